"""The exact solver. docs/method.md derives its equations and its proofs of enclosure."""
