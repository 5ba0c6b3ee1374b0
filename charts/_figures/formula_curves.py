"""Hellesland's Figs. 5, 6 and 9: the a-coefficient, and his formulas dashed against the exact K."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

import kgrid
from charts._figures.axes import grid_lines, legend_below, linear_axis
from charts._figures.fixity_plane import fixity_axis, frame_of
from charts._figures.labels import Labeller
from charts._figures.style import annotate, inks, note, number
from kgrid._formulas.compare import with_errors
from kgrid._formulas.hellesland import a_coefficient

# For each frame: the equations, the span of R_A, the curves' R_B, and the range of K.
_COMPARISONS = {
    "sway": ((25,), (-0.5, 1.25), (-0.3, 0, 0.2, 0.5, 1, 1.25), (0.5, 4.0, 0.5)),
    "braced": ((30, 32), (-0.6, 1.0), (-0.5, -0.25, 0, 0.4, 1), (0.4, 1.8, 0.2)),
}


def a_coefficient_data() -> xr.Dataset:
    ratio = np.linspace(1.001, 8, 500)
    return xr.Dataset({"a": ("ratio", a_coefficient(ratio))}, {"ratio": ratio})


def draw_a_coefficient(data: xr.Dataset, ax: Axes, bw: bool) -> None:
    ink = inks(bw)
    linear_axis(ax.xaxis, 1, 8, 1, 2, "$L_e/L_i$")
    linear_axis(ax.yaxis, 0, 3.5, 0.5, 2, "Coefficient $a$", ".1f")
    ax.axvspan(2, 8, color=ink.shade, linewidth=0, zorder=0)
    ax.grid(True)
    labeller = Labeller(ax)
    for text, at in (("positive restraint", (5, 0.75)), ("negative", (1.62, 0.75))):
        labeller.reserve(annotate(ax, text, at, rotation=90 * (at[0] < 2)))
    labeller.curve(
        data.ratio,
        data.a,
        "Eq. 17",
        0.62,
        lambda x, _: ink.shade if x > 2 else "white",
        color=ink.first,
        linewidth=1.3,
    )
    labeller.curve(
        [1, 8],
        [3, 3],
        "first order",
        0.27,
        ink.shade,
        color="black",
        linewidth=0.6,
        linestyle=":",
    )
    labeller.curve(
        [1, 8],
        [2.4, 2.4],
        "$c=2.4$",
        0.8,
        ink.shade,
        color=ink.second,
        linewidth=0.8,
        linestyle="--",
    )
    fixed = np.interp(2, data.ratio, data.a)
    ax.plot(2, fixed, "o", color="black", markersize=3)
    labeller.place()
    note(ax, f"A cantilever segment. The dot is a fixed base, where $a={fixed:.2f}$.", 32)


def comparison_data(frame: str) -> xr.Dataset:
    equations, span, r_b, _ = _COMPARISONS[frame]
    grid = kgrid.sweep(frame, r_a=np.round(np.linspace(*span, 561), 12), r_b=r_b)
    for equation in equations:
        compared = with_errors(grid, kgrid.FORMULAS[f"hellesland-{equation}"])
        grid[f"eq{equation}"] = compared.approximate.where(~compared.past_limit)
    return grid.assign(K=grid.K.where(~compared.past_limit))


def draw_comparison(grid: xr.Dataset, ax: Axes, bw: bool) -> None:
    frame, ink = frame_of(grid), inks(bw)
    equations, span, _, (low, high, step) = _COMPARISONS[frame.name]
    ax.set_xlim(span)
    fixity_axis(ax, "x", frame, "A")
    linear_axis(ax.yaxis, low, high, step, 2, "Effective length factor $K$", ".1f")
    grid_lines(ax)
    positive = grid.K.sel(r_a=slice(0, 1))
    ax.fill_between(
        positive.r_a,
        positive.sel(r_b=1),
        positive.sel(r_b=0).clip(max=99),
        color=ink.shade,
        linewidth=0,
        zorder=0,
    )
    dashes: list[dict[str, Any]] = [
        {"color": ink.second, "linestyle": (0, (4, 2))},
        {"color": ink.third, "linestyle": (0, (1, 1.2))},
    ]
    labeller = Labeller(ax)
    for index, r_b in enumerate(grid.r_b.values):
        curve = grid.sel(r_b=r_b)
        labeller.curve(
            grid.r_a,
            curve.K,
            f"$R_B$ = {number(r_b)}" if index == 0 else number(r_b),
            0.6 if frame.name == "sway" else 0.4,
            color="black",
            linewidth=0.7,
        )
        for equation, style in zip(equations, dashes, strict=False):
            ax.plot(
                grid.r_a, curve[f"eq{equation}"], linewidth=0.9, scalex=False, scaley=False, **style
            )
    labeller.place()
    keys = [
        Line2D([], [], color="black", linewidth=0.7),
        *(Line2D([], [], **style) for style in dashes[: len(equations)]),
    ]
    legend_below(ax, keys, ["exact", *(f"Eq. {equation}" for equation in equations)], 3)
    note(
        ax,
        "Both restraints are positive in the shaded area."
        + " An $R$ above 1 gives a mode above 1." * (span[1] > 1),
        46,
    )
