"""The short booklets, each for one code, in that code's measure and symbols."""

from charts._booklet import sections
from charts._booklet.basis import basis
from charts._booklet.blocks import Block, Contents, Heading, Paragraph
from charts._booklet.findings import findings
from charts._booklet.full import SCOPE
from charts._booklet.references import references
from kgrid._design.codes import Code

# The further sections that a code may ask for, and the summary's words for each.
_AIDS = {
    "leaning": (
        sections.leaning_columns,
        " If gravity columns lean on a sway frame, use {leaning-pinned} to {leaning-equal} instead.",
    ),
    "inelastic": (sections.inelastic_columns, ""),
    "stepped": (
        sections.stepped_columns,
        " For a crane column, use {stepped-free} to {stepped-fixed}.",
    ),
}


def code_booklet(code: Code) -> list[Block]:
    name, formulas = code.notation, list(code.formulas)
    more = [_AIDS[aid] for aid in code.aids if aid in _AIDS]
    return [
        Heading("Summary", 0, new_page=True),
        Paragraph(
            f"This booklet gives the effective length factor {code.measure.k_symbol} of columns, in the "
            f"symbols of {code.title}. {SCOPE}",
            "Scope.",
        ),
        Paragraph(
            "First work out the restraint at each end, as in {example}. Then the alignment charts "
            "({nomograph-braced}, {nomograph-sway}) are the quickest, "
            f"and the tables ({{k-braced-{name}}}, {{k-sway-{name}}}) the most exact. The contour charts "
            f"({{equal-k-braced-{name}}}, {{equal-k-sway-{name}}}) need no ruler. All assume that no other "
            f"column leans on this one.{''.join(words for _, words in more)}",
            "Which aid to use.",
        ),
        *findings(formulas, name),
        Contents(),
        *basis([code]),
        *sections.alignment_charts(name),
        *sections.contour_charts((name,)),
        *sections.tables([code]),
        *(block for section, _ in more for block in section()),
        Heading("The formulas"),
        *sections.formulas_one_by_one(formulas, name),
        *(sections.remedy() if "remedy" in code.aids else ()),
        *references(code),
    ]
