"""Step 3: solve what was checked, and write it back."""
