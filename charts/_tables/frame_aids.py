"""Tables from plane frames: each aid's values and formula, and the hand methods over a family."""

import numpy as np

from charts._aids.buildings import CASES, FAMILY, family_errors
from charts._aids.catalogue import AIDS, ENDS, aid_grid, coefficients_of
from charts._tables.frames import ERROR_IN_WORDS
from charts._tables.scores import band, percent, unsafe_percent
from charts._tables.table import Matrix, Table, figure, matrix_table
from kgrid._plane_frames.hand_methods import METHODS


def aid_table(name: str) -> Table:
    aid = AIDS[name]
    grid = aid_grid(name, aid.tabulated)
    matrix = Matrix(aid.curves, aid.tabulated, grid.K.values, (aid.by[0], aid.x[0]))
    table = matrix_table(f"{aid.title}: exact K", matrix, ("x", "curve"))
    for row, flags in zip(table.rows, grid.symmetric.values, strict=True):
        for place in np.flatnonzero(flags) + 1:
            row[place] = row[place]._replace(marks=table.mark("The symmetric mode governs."))
    table.notes.append(
        f"Across: {aid.x[1][0].lower()}{aid.x[1][1:]}. {aid.note.replace('Each curve', 'Each row')}"
    )
    return table


def formulas_table() -> Table:
    names = [name for name, aid in AIDS.items() if aid.power]
    header = [
        "Ends",
        "K_0",
        *(name.replace("tapered-", "Taper ").replace("varying-f", "Varying f") for name in names),
    ]
    fields = ("aid", "ends", "k0", "a", "b", "power", "min_error_pct", "max_error_pct")
    table = Table(
        "Short formulas that are never unsafe: a, b (greatest error, %)",
        header,
        "lr" + "p" * len(names),
        [fields],
    )
    cells = {}
    for name in names:
        grid, power = aid_grid(name), AIDS[name].power
        for ends, (a, b) in coefficients_of(name).items():
            k = ENDS[ends][3] * (a + (1 - a) * grid.x**b) ** power
            errors = 100 * (k / grid.K.sel(curve=ends) - 1).values
            cells[name, ends] = f"{figure(a)}, {figure(b)} ({errors.max():+.1f})"
            table.records.append(
                (name, ends, ENDS[ends][3], a, b, power, errors.min(), errors.max())
            )
    for ends, (*_, k) in ENDS.items():
        table.add(ends, figure(k), *(cells.get((name, ends), "–") for name in names))
    table.notes.append(
        "For a tapered column, K = K_0 ÷ √(a + (1 − a) × t to the power "
        "b), for t from 0.01 to 1. The taper is 1 for a "
        "width that varies, 2 for an I-section, 3 for a solid depth "
        "and 4 for a cone. For a varying force, multiply "
        "K_0 by that root instead; t is then from 0 to 1. Each t is that of its own chart."
    )
    return table


def family_table() -> Table:
    count = family_errors()[CASES[0]].size
    header = ["Method", "Frame", "Most", "Most on the", "Middle 90 %", "Share"]
    fields = (
        "method",
        "frame",
        "frames",
        "min_error_pct",
        "max_error_pct",
        "p05_pct",
        "p95_pct",
        "unsafe_share_pct",
    )
    subheader = ["", "", "unsafe, %", "safe side, %", "of frames, %", "unsafe, %"]
    table = Table(
        f"Error of the hand methods over {count:,} irregular frames",
        header,
        "plrrrr",
        [fields],
        subheader,
    )
    for frame, method in CASES:
        errors = family_errors()[frame, method]
        low, high = np.percentile(errors, [5, 95]).tolist()
        unsafe = 100 * float(np.mean(errors < -1e-6))
        table.add(
            METHODS[method],
            frame,
            unsafe_percent(errors.min()),
            percent(errors.max()),
            band(low, high),
            f"{unsafe:.1f}",
        )
        table.records.append((method, frame, count, errors.min(), errors.max(), low, high, unsafe))
    table.notes += [
        ERROR_IN_WORDS,
        FAMILY,
        "Horne's equation is taken at second hand, and GB 50017's from a draft.",
    ]
    table.hint = "Each method's most unsafe frame is a model file in examples/frames/."
    return table
