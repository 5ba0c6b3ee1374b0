"""Commands that make things to look at: `build`, `booklet` and `export`."""

from pathlib import Path
from typing import Annotated

from charts.cli._common import (
    MeasureOption,
    TitleOption,
    measure_of,
    option,
    progress,
)
from kgrid._base.errors import InputError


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
        option(
            "--code", metavar="CODE", help="A short booklet for one code; see kgrid table codes."
        ),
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
