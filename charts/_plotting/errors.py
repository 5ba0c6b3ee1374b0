"""Maps of error. All errors in K share one scale of colour, which marks the unsafe side."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from scipy.ndimage import distance_transform_edt

from charts._drawing.labels import Labeller
from charts._drawing.style import SMALL, annotate, marked, number, size_of
from charts._plotting.contours import both_axes, label_lines, level_lines, scaled
from charts._tables.table import safe_bound
from kgrid._base.elementwise import Floats
from kgrid._base.errors import InputError
from kgrid._formulas.compare import SAFE
from kgrid._grids.planes import Plane

Extreme = tuple[float, float, float]  # an error, and its place in data coordinates
NO_VALUE = "Where it is cross-hatched, the formula has no real, positive value."
UNSTABLE = "0.3"  # the colour of what lies past the limit
_ROOMY = 210  # points of width; on a smaller map the first levels would tangle with zero's line
_MARKERS = ("v", "^")  # of the least and the greatest


class Scale(NamedTuple):
    steps: tuple[float, ...]  # the levels on each side of zero
    colours: tuple[str, ...]  # from the lowest band up
    below: str
    above: str
    quantity: str

    @property
    def levels(self) -> list[float]:
        return [*(-step for step in self.steps[::-1]), 0, *self.steps]

    def fills(self, bw: bool) -> list[str]:
        """In black and white the negative side is also hatched."""
        greys = [f"{grey:.2f}" for grey in np.linspace(1, 0.72, len(self.steps) + 1)]
        return greys[::-1] + greys if bw else list(self.colours)


K_ERROR = Scale(
    (0.5, 1, 2, 5, 10, 25),
    (
        *("#B93C44", "#CF5F55", "#E2866E", "#F0A98A", "#F8C8AF", "#FCDFCF", "#FEF1E9"),
        *("#F0F6FA", "#DDEBF3", "#C4DDEC", "#A3CCE3", "#80B7D8", "#5D9FCB", "#4587BE"),
    ),
    "unsafe",
    "safe",
    "Error in K, %",
)


def _fill(
    ax: Axes, x: np.ndarray, y: np.ndarray, values: np.ndarray, scale: Scale, bw: bool
) -> None:
    even = ax.transLimits + ax.transAxes
    bands = [-1e4, *scale.levels, 1e4]
    ax.contourf(x, y, values.T, bands, colors=scale.fills(bw), antialiased=False, transform=even)
    if bw and values.min() < 0:
        ax.contourf(x, y, values.T, [-1e4, 0], colors="none", hatches=["//"], transform=even)


def colour_bar(ax: Axes, scale: Scale, bw: bool, below: float, share: float = 1.0) -> None:
    height = size_of(ax)[1]
    bar = ax.inset_axes(((1 - share) / 2, -(below + 7) / height, share, 7 / height))
    levels = scale.levels
    values = np.array([levels[0] - 1, *levels, levels[-1] + 1])
    _fill(bar, np.arange(values.size), np.arange(2), np.column_stack([values, values]), scale, bw)
    bar.set(yticks=[], xlim=(0, values.size - 1), ylim=(0, 1))
    roomy = share * size_of(ax)[0] / len(levels) > 5 * max(len(number(x)) for x in levels)
    bar.set_xticks(
        range(1, len(levels) + 1),
        [number(level) * (roomy or i % 2 == 0) for i, level in enumerate(levels)],
    )
    for text, x, side in (
        (f"← {scale.below}", 0, "left"),
        (marked(scale.quantity), 0.5, "center"),
        (f"{scale.above} →", 1, "right"),
    ):
        annotate(
            bar,
            text,
            (x, 0),
            (0, -22),
            xycoords="axes fraction",
            ha=side,
            va="baseline",
            fontsize=SMALL,
        )


def percent(error: float) -> str:
    if math.isinf(error):
        return "unbounded"
    places = 2 if abs(error) < 100 else 0
    bound = safe_bound(error, places)
    return number(bound, f"+.{places}f") if abs(bound) >= 0.005 else "0"


def error_field(errors: Floats) -> Floats:
    """With rounding moved to the safe side."""
    return np.clip(errors - 100 * SAFE, -1e3, 1e3)


def paint(
    ax: Axes, x: Floats, y: Floats, errors: Floats, no_value: Any, scale: Scale, bw: bool
) -> None:
    x, y = scaled(ax, x, y)
    limits = {"xlim": ax.get_xlim(), "ylim": ax.get_ylim()}
    if not np.isnan(errors).all():
        # Carry the colours on under the masks, whose own edges are then the only ones seen.
        nearest = distance_transform_edt(
            np.isnan(errors), return_distances=False, return_indices=True
        )
        _fill(ax, x, y, error_field(errors)[tuple(nearest)], scale, bw)
    if no_value.any():
        even = ax.transLimits + ax.transAxes
        ax.contourf(
            x, y, no_value.T * 1.0, [0.5, 1.5], colors="white", hatches=["xxxx"], transform=even
        )
    ax.set(**limits)


def mark_extremes(ax: Axes, extremes: Sequence[Extreme], size: float) -> None:
    style: dict[str, Any] = {
        "markerfacecolor": "white",
        "markeredgewidth": 0.8,
        "clip_on": False,
        "zorder": 6,
    }
    for extreme, marker in zip(extremes, _MARKERS, strict=False):
        ax.plot(
            *extreme[1:],
            marker,
            color="black",
            markersize=size,
            scalex=False,
            scaley=False,
            **style,
        )


def label_map(
    ax: Axes,
    x: Floats,
    y: Floats,
    errors: Floats,
    extremes: Sequence[Extreme],
    scale: Scale,
    bw: bool,
    key: bool = True,
) -> None:
    """The contours, the extremes and the key to the colours."""
    labeller, fills, lines = (
        Labeller(ax),
        scale.fills(bw),
        level_lines(ax, x, y, error_field(errors)),
    )
    mark_extremes(ax, extremes, 6)
    for error, across, up in extremes:
        labeller.point(across, up, percent(error) + " %" * math.isfinite(error))
    for count, level in enumerate(scale.levels):
        if abs(level) == scale.steps[0] and size_of(ax)[0] < _ROOMY:
            continue
        label_lines(
            labeller,
            lines(level),
            number(level, "+g") if level else "0",
            paper="white" if bw else fills[count + (level < 0)],
            name=level,
            color="black",
            linewidth=0.9 if level == 0 else 0.45,
            linestyle="--" if level < 0 else "-",
        )
    labeller.place(optional=True)
    if key:
        colour_bar(ax, scale, bw, 32 + 12 * ax.get_xlabel().count("\n"))


def draw_errors(plane: Plane, known: Any, ax: Axes, bw: bool, quantity: str = "Error, %") -> str:
    """The plane holds errors in percent. `known` says where the exact value is finite."""
    x, y, unstable = plane.x.values, plane.by.values, (plane.mode != 1) | (plane.limits != 0)
    errors, scale = np.where(unstable, np.nan, plane.values), K_ERROR._replace(quantity=quantity)
    if np.isnan(errors).all():
        raise InputError("the formula has no real, positive value on this grid; check its signs")
    both_axes(ax, plane)
    no_value = np.isnan(errors) & known & ~unstable
    paint(ax, x, y, errors, no_value, scale, bw)
    if unstable.any():
        even = ax.transLimits + ax.transAxes
        limits = {"xlim": ax.get_xlim(), "ylim": ax.get_ylim()}
        ax.contourf(
            *scaled(ax, x, y), unstable.T * 1.0, [0.5, 1.5], colors=UNSTABLE, transform=even
        )
        ax.set(**limits)
    cells = [np.unravel_index(pick(errors), errors.shape) for pick in (np.nanargmin, np.nanargmax)]
    label_map(ax, x, y, errors, [(errors[i, j], x[i], y[j]) for i, j in cells], scale, bw)
    sentences = {
        "Triangles mark the least and the greatest error at the grid's points.": True,
        "The dark area has no first mode, and is left out.": unstable.any(),
        NO_VALUE: no_value.any(),
    }
    return " ".join(text for text, applies in sentences.items() if applies)
