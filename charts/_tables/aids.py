"""Tables to design from: dense K for both frames, and Smith's E_T/E for common steels."""

import numpy as np

import kgrid
from charts._tables.table import Table, figure
from kgrid import design

_G = {
    "braced": (0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.5, 2, 3, 5, 10, np.inf),
    "sway": (0, 0.25, 0.5, 1, 1.5, 2, 3, 4, 5, 7, 10, 20, 50, 100, np.inf),
}
_MORE_ROWS = {
    "braced": (
        0.025,
        0.05,
        0.075,
        0.125,
        0.15,
        0.175,
        0.25,
        0.35,
        0.45,
        0.7,
        0.9,
        1.1,
        1.2,
        1.3,
        1.4,
        1.75,
        2.5,
        3.5,
        4,
        6,
        7,
        8,
        15,
        20,
        50,
    ),
    "sway": (
        0.1,
        0.2,
        0.3,
        0.4,
        0.6,
        0.7,
        0.8,
        0.9,
        1.2,
        1.4,
        1.6,
        1.8,
        2.25,
        2.5,
        2.75,
        3.5,
        4.5,
        6,
        8,
        9,
        12,
        15,
        25,
        30,
        40,
    ),
}
_YIELD_KSI = (36, 42, 46, 50, 60, 65)
_E_KSI, _MPA_PER_KSI = 29000, 6.894757


def k_table(frame: str) -> Table:
    grid = kgrid.sweep(frame, g_a=_G[frame], g_b=sorted(_G[frame] + _MORE_ROWS[frame]))
    table = Table(
        f"Exact K, {frame} frame",
        ["G_B \\ G_A", *map(figure, _G[frame])],
        "l" + "r" * len(_G[frame]),
        [("g_a", "g_b", "value")],
    )
    for g_b, row in zip(grid.g_b.values.tolist(), grid.K.values.T.tolist(), strict=True):
        table.add(figure(g_b), *(figure(k, ".2f" if k >= 10 else ".3f") for k in row))
        table.records += [(float(g_a), g_b, k) for g_a, k in zip(_G[frame], row, strict=True)]
    table.notes.append(
        "The two ends may be exchanged. K rises with G, so the next larger G is on the safe side."
    )
    return table


def tangent_modulus_table() -> Table:
    header = ["f_a, ksi", "f_a, MPa", *(f"F_y = {ksi} ksi" for ksi in _YIELD_KSI)]
    table = Table(
        "Smith's E_T/E against the working stress f_a = P/A",
        header,
        "r" * len(header),
        [("stress_ksi", "yield_stress_ksi", "value")],
    )
    for stress in range(9, 40):
        ratios = design.smith_ratio(stress, _E_KSI, _YIELD_KSI).tolist()
        table.add(
            str(stress), f"{stress * _MPA_PER_KSI:.0f}", *(figure(ratio, ".3f") for ratio in ratios)
        )
        table.records += [
            (stress, ksi, ratio) for ksi, ratio in zip(_YIELD_KSI, ratios, strict=True)
        ]
    in_mpa = ", ".join(f"{ksi * _MPA_PER_KSI:.0f}" for ksi in _YIELD_KSI)
    table.notes.append(
        "Multiply the G of members by E_T/E; leave a footing's G as it is. "
        "A dash is a stress above 0.6 F_y, which no column carries. "
        f"The yield stresses are {in_mpa} MPa."
    )
    return table
