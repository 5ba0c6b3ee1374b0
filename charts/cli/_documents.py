"""Commands that make things to look at: `build`, `chart`, `booklet` and `export`."""

from pathlib import Path
from typing import Annotated

from charts.cli._common import (
    COption,
    FormulaFrame,
    FormulaOption,
    ListOption,
    MeasureOption,
    Name,
    NotationOption,
    RRangeOption,
    frame_of,
    measure_of,
    option,
    optional_number,
    progress,
    restraint_of,
    span_of,
)
from kgrid._base.errors import InputError

TitleOption = Annotated[str | None, option("--title", metavar="TEXT", help="Printed as typed.")]


def build(
    out: Annotated[Path, option("-o", "--out", metavar="DIR", help="Default: output.")] = Path(
        "output"
    ),
) -> None:
    """Write every grid, figure, table and export, and the booklet."""
    from charts import _build

    with progress("Building", 100) as advance:
        _build.build(out, advance)
    print(f"{out}: grids, figures, tables, code, k-chart.html and design-aids.pdf")


def booklet(
    out: Annotated[Path, option("-o", "--out", metavar="FILE", help="The PDF to write.")],
    paper: Annotated[
        str, option("--paper", "--page", metavar="a4|letter", help="Default: a4.")
    ] = "a4",
    title: TitleOption = None,
    code: Annotated[
        str | None,
        option("--code", metavar="aisc|aci|ec2|wood|gb50017", help="A short booklet for one code."),
    ] = None,
    issuer: Annotated[str, option("--issuer", metavar="TEXT", help="For the title page.")] = "",
    date: Annotated[
        str, option("--date", metavar="TEXT", help="For the title page, as typed.")
    ] = "",
) -> None:
    """Typeset the booklet of design aids."""
    if out.suffix.lower() != ".pdf":
        raise InputError(f"the booklet is a PDF, not {out.name!r}; end the name in .pdf")
    from charts import _build
    from charts._booklet.booklet import TITLE, Cover

    cover = Cover(paper.lower(), TITLE if title is None else title, issuer, date)
    with progress("Typesetting", 100) as advance:
        _build.write_booklet(out, cover, code, advance)


def export(
    out: Annotated[
        Path,
        option("-o", "--out", metavar="FILE", help=".h, .mjs, .py, .m, .bas, .xlsx or .html."),
    ],
    measure: MeasureOption = None,
) -> None:
    """Write the exact K as source code, a spreadsheet formula or an interactive chart."""
    from charts import _export

    _export.export(out, measure_of(measure))


def chart(
    name: Name = None,
    out: Annotated[
        Path | None, option("-o", "--out", metavar="FILE", help=".pdf, .svg, .eps or .png.")
    ] = None,
    listing: ListOption = False,
    width: Annotated[
        float | None, option("--width", metavar="MM", help="Such as 90, 140 or 190.")
    ] = None,
    page: Annotated[
        str | None,
        option("--page", "--paper", metavar="a4|letter", help="Set the chart on a page."),
    ] = None,
    bw: Annotated[bool, option("--bw", help="Black and white.")] = False,
    title: TitleOption = None,
    dpi: Annotated[
        float | None, option("--dpi", metavar="DPI", help="For .png. Default: 300.")
    ] = None,
    g_a: Annotated[
        str | None,
        option("--g-a", metavar="G", help="For a nomograph's reading line, or for shape."),
    ] = None,
    g_b: Annotated[str | None, option("--g-b", metavar="G", help="Likewise.")] = None,
    frame: FormulaFrame = None,
    formula: FormulaOption = None,
    c: COption = None,
    r_range: RRangeOption = None,
    measure: NotationOption = None,
    a: Annotated[
        str | None, option("--a", metavar="A", help="A reading, in the chart's own measure.")
    ] = None,
    b: Annotated[str | None, option("--b", metavar="B", help="Likewise.")] = None,
    leaning: Annotated[
        str | None, option("--leaning", metavar="N", help="For AISC's error maps.")
    ] = None,
    height_ratio: Annotated[
        str | None,
        option("--height-ratio", metavar="H1/H2", help="For a stepped column with a held top."),
    ] = None,
    no_note: Annotated[
        bool, option("--no-note", help="Leave the footnote out of the artwork.")
    ] = False,
    caption: Annotated[
        bool, option("--caption", help="Print the title and the footnote as text.")
    ] = False,
) -> None:
    """Draw one chart."""
    from charts import _registry
    from charts._registry import CHARTS, chart_named, figure_format, save

    if listing:
        if name is not None or out is not None:
            raise InputError("--list only lists the charts; leave out the name and -o")
        for entry in CHARTS.values():
            options = " ".join(f"--{key.replace('_', '-')}" for key in entry._options)
            print(
                f"{entry.name:<27}{entry.title:<62}{options.replace('--measure', '--as')}".rstrip()
            )
        return
    if name is None:
        raise InputError(f"the chart's name is missing; use one of: {', '.join(CHARTS)}")
    chosen = chart_named(name.lower())
    if out is not None:
        figure_format(out, dpi)
    elif not caption:
        raise InputError(f"the output file is missing; add -o {chosen.name}.pdf")
    data = chosen.data(
        g_a=g_a and restraint_of(g_a, "--g-a"),
        g_b=g_b and restraint_of(g_b, "--g-b"),
        frame=frame and frame_of(frame),
        formula=formula,
        c=optional_number(c, "--c"),
        r_range=span_of(r_range, "--r-range"),
        measure=measure and measure.lower(),
        a=optional_number(a, "--a"),
        b=optional_number(b, "--b"),
        leaning=optional_number(leaning, "--leaning"),
        height_ratio=optional_number(height_ratio, "--height-ratio"),
    )
    ax = chosen.draw(data, title=title, bw=bw, width=width, page=page, note=not no_note)
    if out is not None:
        save(ax, out, dpi=dpi)
    if caption:
        print(_registry.caption(ax))
