"""The sections that the full booklet and the short ones share."""

from charts._booklet import examples
from charts._booklet.blocks import Block, Heading, Paragraph, Tabulation, figure, row
from charts._booklet.findings import formula_entry
from charts._tables.aids import k_table
from charts._tables.one_step import TOPS
from charts._text.provenance import LEANING_RATIO
from kgrid._formulas.formula import Formula
from kgrid._restraints.frames import G_FRAMES
from kgrid._restraints.measures import notation_named

PAGE_WIDE, SQUARE = 170, 166  # mm


def alignment_charts(name: str) -> list[Block]:
    measure = notation_named(name)
    return [
        Heading("Alignment charts", new_page=True),
        Paragraph(
            f"Mark {measure.symbols[0]} on the left scale and {measure.symbols[1]} on the right, "
            f"lay a ruler between the marks, and read {measure.k_symbol} on the middle scale. Use "
            "{nomograph-braced} for a braced frame and {nomograph-sway} for a sway frame. "
            "Three straight scales cannot represent either equation exactly, so each chart states "
            "its own worst error."
        ),
        *examples.nomograph_example(name),
        *(figure(f"nomograph-{frame}", 158, measure=name) for frame in G_FRAMES),
    ]


def contour_charts(names: tuple[str, ...]) -> list[Block]:
    def chart(frame: str, name: str) -> Block:
        return figure(f"equal-k-{frame}", SQUARE + 6, f"equal-k-{frame}-{name}", measure=name)

    return [
        Heading("Contour charts", new_page=True),
        Paragraph(
            "Find one restraint on each axis, and read between the two curves nearest to the "
            "point where they meet. The bold curves carry their values. These charts have no "
            "error of their own, and a careful reading is good to 1 % wherever the factor is 3 or "
            "less."
        ),
        *examples.contour_example(names[0], SQUARE - 8),
        chart("braced", names[0]),
        *(chart(frame, name) for name in names[1:] for frame in G_FRAMES[::-1]),
    ]


def tables(names: tuple[str, ...]) -> list[Block]:
    blocks: list[Block] = [
        Heading("Tables", new_page=True),
        Paragraph(
            "Find one restraint along the top and the other down the side. Each entry is the "
            "exact value, rounded."
        ),
    ]
    for name in names:
        for frame in G_FRAMES:
            made = f"gb50017-{frame}" if name == "gb" else k_table(frame, name)
            blocks.append(
                Tabulation(f"k-{frame}-{name}", made, fills=0.4 if name in ("gb", "eta") else 1)
            )
    return blocks


def leaning_columns() -> list[Block]:
    return [
        Heading("Leaning columns", new_page=True),
        Paragraph(
            "A column that is pinned at both ends cannot resist sway, so it leans on the columns "
            "that can, and lengthens their effective length. The alignment chart leaves this out. "
            f"Work out {LEANING_RATIO}. If several like columns resist the sway, give each its "
            "share of the leaning load. Then use {leaning-pinned}, {leaning-fixed} or "
            "{leaning-equal}, or {leaning}."
        ),
        examples.leaning_example(),
        figure("leaning-pinned", PAGE_WIDE)._replace(aspect=0.98),
        *(figure(f"leaning-{base}", 164) for base in ("fixed", "equal")),
        Tabulation("leaning", "leaning"),
        row("error-aisc-c-a-7-5", "error-aisc-c-a-7-8", width=76),
    ]


def stepped_columns() -> list[Block]:
    return [
        Heading("Stepped columns"),
        Paragraph(
            "These aids are for a column with a fixed base and one step, in the symbols of GB "
            "50017 ({stepped-symbols}). Choose the chart by the top, go up from η_1 to the "
            "curve for K_1, and read μ_2. If the top is held sideways, the result also depends on "
            "the two heights, so {stepped-pinned} and {stepped-fixed} hold for one ratio of "
            "them only."
        ),
        examples.stepped_example(),
        figure("stepped-symbols", 120),
        *(figure(f"stepped-{top}", PAGE_WIDE)._replace(aspect=0.58) for top in TOPS),
        *(
            Tabulation(f"gb50017-stepped-{top}", f"gb50017-stepped-{top}")
            for top in ("free", "guided")
        ),
    ]


def inelastic_columns() -> list[Block]:
    return [
        Heading("Ideal ends and inelastic columns"),
        Paragraph(
            "Where an end is close to an ideal one, {end-conditions} is enough. A column that "
            "has begun to yield is softer, so its girders restrain it better: multiply G by the "
            "factor in {tau-b} before entering any chart."
        ),
        figure("end-conditions", 150),
        Tabulation("tau-b", "tau-b"),
    ]


def formulas_one_by_one(formulas: list[Formula], notation: str | None) -> list[Block]:
    return [
        Paragraph(
            "Each formula is shown in its own measure, with a map of its error and a table of its "
            "ratio to the exact value. All maps have the same colours, and red is unsafe. "
            "Triangles mark the least and the greatest error in the formula's range. Where that "
            "range is not the whole map it has a heavy outline, and the area outside it is "
            "stippled. A dark corner lies past the limit of stability."
        ),
        *(formula_entry(formula, notation) for formula in formulas),
    ]
