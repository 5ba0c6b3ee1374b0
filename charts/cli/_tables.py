"""`kgrid table`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from charts.cli._common import (
    COption,
    DecimalOption,
    EncodingOption,
    FormatOption,
    FormulaFrame,
    FormulaOption,
    ListOption,
    Name,
    NotationOption,
    OutOption,
    SheetOption,
    decimal_of,
    emit,
    frame_of,
    option,
    optional_number,
    say,
)
from kgrid._base.errors import InputError, unknown

if TYPE_CHECKING:
    from charts._tables.table import Table


def table(
    name: Name = None,
    form: FormatOption = None,
    out: OutOption = None,
    listing: ListOption = False,
    formula: FormulaOption = None,
    frame: FormulaFrame = None,
    c: COption = None,
    measure: NotationOption = None,
    against: Annotated[
        Path | None,
        option("--against", metavar="FILE", help="Proof-read this matrix, in CSV or XLSX."),
    ] = None,
    decimal: DecimalOption = None,
    encoding: EncodingOption = None,
    sheet: SheetOption = None,
) -> None:
    """Print one table, or proof-read a printed one. "ratio" takes any --formula."""
    from charts._tables.ratios import ratio_table
    from charts._tables.registry import IN_ANY_MEASURE, TABLES

    names = {known.lower(): known for known in (*TABLES, "ratio")}
    if listing:
        print("\n".join(names.values()))
        return
    if name is None and formula is None:
        raise InputError(f"the table's name is missing; use one of: {', '.join(names.values())}")
    chosen = names.get((name or "ratio").lower())
    if chosen is None:
        raise unknown("table", name, names.values())
    strays = {} if chosen == "ratio" else {"--formula": formula, "--frame": frame, "--c": c}
    strays |= {} if chosen in (*IN_ANY_MEASURE, "ratio") else {"--as": measure}
    for flag in (flag for flag, value in strays.items() if value is not None):
        raise InputError(
            f"{flag} does not apply to the table {chosen}; leave it out, or use the table ratio"
        )
    if against is None and (decimal or encoding or sheet):
        raise InputError(
            "--decimal, --encoding and --sheet say how to read the file of --against; leave them out"
        )
    options = {} if measure is None else {"measure": measure.lower()}
    if chosen != "ratio":
        made = TABLES[chosen](**options)
    elif formula is None:
        raise InputError("the table ratio needs --formula, a name or an expression in GA and GB")
    else:
        made = ratio_table(formula, frame and frame_of(frame), optional_number(c, "--c"), **options)
    if against is None:
        emit_table(made, form, out, "md")
    elif made.matrix is None or form is not None:
        raise InputError(
            "--against lists differences from a table of exact K over two axes; use one such as "
            "k-sway, with no --format"
        )
    else:
        _proofread(made, against, out, (sheet, decimal_of(decimal), encoding))


def _proofread(
    made: "Table", path: Path, out: Path | None, reading: tuple[str | None, ...]
) -> None:
    from charts._tables.proofread import proofread

    assert made.matrix
    found = proofread(made.matrix, path, *reading)
    emit("".join(f"{line}\n" for line in found.differing), out)
    if found.notice:
        say(found.notice)
    blank = f"; {found.blank} more are blank or left out" * bool(found.blank)
    say(
        f"{len(found.differing)} of {found.checked} cells differ from exact at their printed digits{blank}"
    )
    if found.differing:
        raise typer.Exit(1)


def emit_table(made: "Table", form: str | None, out: Path | None, default: str) -> None:
    from charts._tables.formats import FORMATS

    chosen = (form or (out.suffix[1:] or out.name if out else default)).lower()
    chosen = {"markdown": "md", "latex": "tex", "txt": "text"}.get(chosen, chosen)
    if chosen not in FORMATS:
        raise unknown("table format", chosen, FORMATS)
    emit(FORMATS[chosen](made), out)
