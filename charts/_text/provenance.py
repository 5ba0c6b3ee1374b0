"""What each design aid says of where it comes from, and of its terms."""

from kgrid._restraints.measures import Measure

LEANING_RATIO = (
    "n = Σ(Q/h) ÷ (P/L), for leaning members of load Q and height h, and a column of load P and "
    "length L"
)


def provenance(measure: Measure) -> str:
    return (
        f"It follows {measure.used_by}; {measure.source}. "
        "It is computed here from the exact equation, and is not a code's own publication."
    )
