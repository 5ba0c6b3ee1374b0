"""Fit the short formulas of the aids, and write the family's worst frames as model files."""

import json
import math
from pathlib import Path
from typing import Any

import numpy as np

from charts._aids.buildings import CASES, family_errors, worst_frame
from charts._aids.catalogue import AIDS, FITS, aid_grid, formula_of
from kgrid._formulas.on_grids import fit_on
from kgrid._plane_frames.hand_methods import METHODS

FRAMES = Path(__file__).parents[1] / "examples" / "frames"


def fitted(name: str) -> dict[str, list[float]]:
    span = AIDS[name].span  # with 20 points in each of its steps, to be safe between them too
    dense = np.interp(np.arange(0, len(span) - 0.99, 0.05), np.arange(len(span)), span)
    grid, found = aid_grid(name, dense), {}
    for ends in AIDS[name].curves:
        start = {"a": 0.1, "b": 0.5} if AIDS[name].power < 0 else {"a": 0.5, "b": 1}
        fit = fit_on(grid.sel(curve=ends), "K", formula_of(name, ends), start, True, 2)
        a, b = fit.coefficients.values()
        # A tiny a is cut down to three decimals, which is on the safe side.
        found[ends] = [a if abs(a) >= 0.01 else math.floor(1000 * a + 1e-9) / 1000, b]
        print(f"{name}, {ends}: {fit.formula}, up to {fit.max_error_pct:+.1f} %")
    return found


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{k} = {_toml(v)}" for k, v in value.items() if k != "EA") + " }"
    if isinstance(value, tuple):
        return f"[{', '.join(map(_toml, value))}]"
    return json.dumps(value) if isinstance(value, str) else f"{value:.10g}"


def write_worst_frames() -> None:
    for frame, method in (case for case in CASES if family_errors()[case].min() < -0.005):
        lines = [
            "# Written by scripts/fit_aids.py, from the made-up family of `kgrid table hand-methods`.",
            f'title = "The most unsafe frame for: {METHODS[method]}"',
        ]
        for table, entries in worst_frame(frame, method).items():
            lines += [
                "",
                f"[{table}]",
                *(f"{name} = {_toml(value)}" for name, value in entries.items()),
            ]
        (FRAMES / f"worst-{method.replace('_', '-')}.toml").write_text(
            "\n".join(lines) + "\n", "utf-8"
        )


if __name__ == "__main__":
    fits = {name: fitted(name) for name, aid in AIDS.items() if aid.power}
    FITS.write_text(
        "{\n" + ",\n".join(f" {json.dumps(n)}: {json.dumps(f)}" for n, f in fits.items()) + "\n}\n"
    )
    write_worst_frames()
