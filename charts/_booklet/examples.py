"""The worked examples. Every number in them is computed."""

import numpy as np

import kgrid
from charts._booklet.blocks import Block, Mathematics, Paragraph, figure
from charts._tables.one_step import lower_shaft_k
from kgrid._formulas.storeys import storey_buckling_k
from kgrid._grids.nomograph import fitted_scales
from kgrid._restraints.frames import FRAMES
from kgrid._restraints.measures import FLEXIBILITY, STIFFNESS, Measure, notation_named

# I in 10⁶ mm⁴ and L in m, at the top and at the foot: the lecture's Example 3.8.
_COLUMNS = (177 / 3.6 + 177 / 3.0, 177 / 3.6 + 177 / 4.5)
_GIRDERS = 301 / 5.4 + 301 / 6.0
_FRAME = (
    "A column of a sway frame has I = 177 × 10⁶ mm⁴ and is 3.6 m long. The same section runs on "
    "for 3.0 m above and 4.5 m below. At each end it meets two girders of I = 301 × 10⁶ mm⁴, with "
    f"spans of 5.4 and 6.0 m. The values of I/L add up to {_COLUMNS[0]:.1f} for the columns at the "
    f"top, {_COLUMNS[1]:.1f} at the foot, and {_GIRDERS:.1f} for the girders at each, in 10³ mm³."
)


def _restraints(measure: Measure) -> tuple[list[float], Mathematics]:
    """In double curvature a girder has the stiffness 6EI/L."""
    ends = (
        kgrid.convert(np.divide(_COLUMNS, _GIRDERS), "g", measure.name, frame="sway")
        .round(3)
        .tolist()
    )
    factor = 6 / measure.scale(FRAMES["sway"])
    girders = f"{factor:g} times " * (factor != 1) + f"{_GIRDERS:.1f}"
    form = {FLEXIBILITY: "frac({c}, {g})", STIFFNESS: "frac({g}, {c})"}.get(
        measure.form, "frac({c}, {c} + {g})"
    )
    lines = [
        f"{symbol} = {form.format(c=f'{columns:.1f}', g=girders)} = {value:.3f}"
        for symbol, columns, value in zip(measure.symbols, _COLUMNS, ends, strict=True)
    ]
    return ends, Mathematics(", quad ".join(lines))


def nomograph_example(name: str) -> list[Block]:
    measure, scales = notation_named(name), fitted_scales("sway")
    (a, b), working = _restraints(measure)
    height = scales.restraint_height(kgrid.convert([a, b], measure.name, "r", frame="sway")).mean()
    exact = kgrid.solve(a, b, frame="sway", measure=measure.name).K
    return [
        Paragraph(_FRAME, "Worked example."),
        working,
        Paragraph(
            "In {worked} a ruler joins these two values. It crosses the middle scale at "
            f"{measure.k_symbol} = {scales.load_at(np.array(height)) ** -0.5:.2f}; the exact value "
            f"is {exact:.4f}."
        ),
        figure("nomograph-sway", 158, "worked", with_note=False, measure=name, a=a, b=b)._replace(
            aspect=1.12
        ),
    ]


def contour_example(name: str, width: float) -> list[Block]:
    measure = notation_named(name)
    (a, b), working = _restraints(measure)
    exact = kgrid.solve(a, b, frame="sway", measure=measure.name).K
    below = np.floor(exact / 0.02) * 0.02
    return [
        Paragraph(
            "For the column of {worked}, whose girders bend in double curvature,", "Worked example."
        ),
        working,
        Paragraph(
            f"In {{equal-k-sway-{name}}} this point lies {(exact - below) / 0.02:.1f} of the way "
            f"from the curve {below:.2f} to the curve {below + 0.02:.2f}. The exact value is "
            f"{exact:.4f}."
        ),
        figure("equal-k-sway", width, f"equal-k-sway-{name}", measure=name, a=a, b=b),
    ]


def leaning_example() -> Paragraph:
    g = 1.3064
    chart, exact = (kgrid.k_factor(g, np.inf, frame="sway", leaning=n) for n in (0, 1))
    formula = storey_buckling_k(np.array([chart]), np.ones(1), np.ones(1), 1.0)[0]
    return Paragraph(
        f"The columns of AISC's Design Example C.1B have a pinned base and G = {g:.2f} at the top, "
        f"so the alignment chart gives K = {chart:.2f}. Gravity columns of the same height carry "
        f"as much load again, so n = 1. In {{leaning-pinned}}, go up from {g:.2f} to the curve "
        f"marked 1 and read K = {exact:.2f}. The buckling load is {100 * (chart / exact) ** 2:.0f} "
        f"% of what the chart alone suggests. AISC's Eq. (C-A-7-8) gives {formula:.2f}.",
        "Worked example.",
    )


def stepped_example() -> Paragraph:
    heights, inertias, forces = (4.0, 10.0), (1.0, 12.5), (400.0, 2000.0)
    ratio = inertias[0] / inertias[1] * heights[1] / heights[0]
    eta = heights[0] / heights[1] * (forces[0] / forces[1] * inertias[1] / inertias[0]) ** 0.5
    mu = float(lower_shaft_k("free", ratio, eta))
    return Paragraph(
        "A crane column is fixed at its base and free at its top. The upper shaft has H_1 = "
        f"{heights[0]:g} m and N_1 = {forces[0]:g} kN. The lower has H_2 = {heights[1]:g} m, N_2 = "
        f"{forces[1]:g} kN and I_2 = {inertias[1]:g} I_1. Then K_1 = {ratio:.2f} and η_1 = "
        f"{eta:.2f}. {{stepped-free}} or {{gb50017-stepped-free}} gives μ_2 = {mu:.2f}, so μ_1 = "
        f"{mu / eta:.2f}. The effective lengths are {mu * heights[1]:.1f} m below the step and "
        f"{mu / eta * heights[0]:.1f} m above it.",
        "Worked example.",
    )
