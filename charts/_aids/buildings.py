"""Frames of storeys on which the hand methods are tried: regular ones, and a made-up family."""

from functools import cache
from itertools import accumulate, product
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from kgrid._plane_frames.buckling import problem_of
from kgrid._plane_frames.hand_methods import METHODS, hand_errors
from kgrid._plane_frames.model import INF, model_of

CASES = (*(("sway", method) for method in METHODS), ("braced", "alignment_chart"))
SEED, EACH, MOST_STOREYS, MOST_BAYS = 2026, 5600, 6, 3
FAMILY = (
    f"The family is made up, and is no survey of buildings. It has {EACH:,} frames, from the seed {SEED}, "
    f"for each of 1 to {MOST_STOREYS} storeys and 1 to {MOST_BAYS} bays, and each is solved as sway and as "
    "braced. Each storey is 3 to 6 high and each bay 5 to 10 wide. Each column's EI is 0.5 to 2, each "
    "girder's 0.5 to 8, and each joint's load 0.25 to 2, all even in their logarithms. The bases of a "
    "frame are all ideal pins or all ideal clamps, and no member shortens."
)


def building(
    heights: Any,
    spans: Any,
    columns: Any,
    girders: Any,
    loads: Any,
    base: Any,
    frame: str,
    stretch: Any = INF,
) -> dict[str, Any]:
    """`columns`, `girders` and `loads` run by storey, and then along it. `stretch` is the columns' EA."""
    xs, ys = [0.0, *accumulate(spans)], [0.0, *accumulate(heights)]
    name = {(f, c): f"{chr(65 + c)}{f}" for f in range(len(ys)) for c in range(len(xs))}
    members = {}
    for f, c in (place for place in name if place[0]):
        ends = (name[f - 1, c], name[f, c])
        members["-".join(ends)] = {"nodes": ends, "EI": columns[f - 1][c], "EA": stretch}
        if c:
            ends = (name[f, c - 1], name[f, c])
            members["-".join(ends)] = {"nodes": ends, "EI": girders[f - 1][c - 1]}
    held = {name[f, 0]: (INF, 0, 0) for f in range(1, len(ys)) if frame == "braced"}
    return {
        "nodes": {own: (xs[c], ys[f]) for (f, c), own in name.items()},
        "members": members,
        "supports": {name[0, c]: (INF, INF, base) for c in range(len(xs))} | held,
        "loads": {own: (0, -loads[f - 1][c]) for (f, c), own in name.items() if f},
    }


def regular(
    frame: str,
    ratio: Any,
    storeys: int = 4,
    bays: int = 2,
    base: Any = INF,
    weak: Any = 1,
    tall: Any = 1,
    heavy: Any = 1,
    slenderness: Any = INF,
) -> dict[str, Any]:
    """Columns of EI = 1 and h = 1, bays of 1.5, and a load of 1 on every joint; or a departure from it."""
    return building(
        [tall, *[1] * (storeys - 1)],
        [1.5] * bays,
        [[weak if f == 1 else 1] * (bays + 1) for f in range(storeys)],
        [[1.5 * ratio] * bays] * storeys,
        [[heavy, *[1] * bays]] * storeys,
        base,
        frame,
        slenderness**2,
    )


def errors_of(model: dict[str, Any]) -> dict[str, Any]:
    checked = model_of(**model)
    return hand_errors(problem_of(checked, checked.numbers))


class Study(NamedTuple):
    """What is varied in a regular frame, besides the girders' stiffness."""

    words: str
    parameter: str
    values: Any
    title: str
    sketched: float
    fixed: tuple[tuple[str, Any], ...] = ()


STUDIES = {
    "storeys": Study("by the number of storeys", "storeys", np.arange(1, 11), "Storeys", 4),
    "bays": Study("by the number of bays", "bays", np.arange(1, 7), "Bays", 2),
    "base": Study(
        "by the fixity of the bases",
        "base",
        np.r_[0, np.geomspace(0.05, 200, 29), INF],
        "Base spring ξ",
        1,
    ),
    "weak": Study(
        "with a weak or stiff second storey",
        "weak",
        np.geomspace(0.1, 10, 41),
        "Its EI over the others'",
        1,
    ),
    "tall": Study(
        "with a tall lowest storey",
        "tall",
        np.linspace(0.5, 3, 41),
        "Its height over the others'",
        1.6,
    ),
    "loads": Study(
        "with unequal loads in a storey",
        "heavy",
        np.geomspace(0.1, 20, 41),
        "Left load over the others",
        1,
    ),
    "shortening": Study(
        "with columns that shorten",
        "slenderness",
        np.geomspace(10, 100, 21),
        "Slenderness h/r of a column",
        30,
        (("storeys", 10), ("bays", 1)),
    ),
}


@cache
def study_grid(name: str) -> xr.Dataset:
    """The error of each method in percent."""
    study, ratio = STUDIES[name], np.geomspace(0.1, 10, 31)
    counts = study.values.dtype.kind == "i"  # each of which has its own topology
    found = {
        frame: [
            errors_of(
                regular(frame, ratio[:, None], **dict(study.fixed), **{study.parameter: value})
            )
            for value in (study.values.tolist() if counts else [study.values])
        ]
        for frame in ("sway", "braced")
    }
    variables = {
        f"{frame} {method}": (("ratio", "by"), np.hstack([own[method] for own in found[frame]]))
        for frame, method in CASES
    }
    coords = {"ratio": ("ratio", ratio, {"long_name": "Girder's EI/L over the column's"})}
    return xr.Dataset(
        variables,
        coords | {"by": ("by", study.values, {"long_name": study.title})},
        {"study": name},
    )


def _drawn_numbers(storeys: int, bays: int) -> list[Any]:
    """Each has a last axis over the frames. They have three decimals, so that a file can hold them."""
    random = np.random.default_rng([SEED, storeys, bays])

    def between(low: float, high: float, *shape: int) -> Any:
        return (low * (high / low) ** random.random((*shape, EACH))).round(3)

    return [
        between(3, 6, storeys),
        between(5, 10, bays),
        between(0.5, 2, storeys, bays + 1),
        between(0.5, 8, storeys, bays),
        between(0.25, 2, storeys, bays + 1),
        np.where(random.random(EACH) < 0.5, 0, INF),
    ]


@cache
def family_errors() -> dict[tuple[str, str], Any]:
    """By frame and method: the errors, over storeys, bays and frames."""
    errors = {case: np.empty((MOST_STOREYS, MOST_BAYS, EACH)) for case in CASES}
    for f, b, frame in product(range(MOST_STOREYS), range(MOST_BAYS), ("sway", "braced")):
        heights, spans, columns, girders, loads, base = _drawn_numbers(f + 1, b + 1)
        for method, own in errors_of(
            building(heights, spans, columns, girders, loads, base, frame)
        ).items():
            errors[frame, method][f, b] = own
    return errors


def worst_frame(frame: str, method: str) -> dict[str, Any]:
    errors = family_errors()[frame, method]
    f, b, index = map(int, np.unravel_index(errors.argmin(), errors.shape))
    heights, spans, columns, girders, loads, base = (
        n[..., index].tolist() for n in _drawn_numbers(f + 1, b + 1)
    )
    return building(heights, spans, columns, girders, loads, base, frame)
