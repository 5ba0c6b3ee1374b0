"""A computed table, and its text as CSV, Markdown, LaTeX or for a terminal."""

import csv
import io
import math
import re
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple


class Cell(NamedTuple):
    text: str
    marks: str = ""  # of footnotes


@dataclass
class Table:
    """`header` and `rows` are the layout for people; `records` is the CSV, with its header first."""

    title: str
    header: list[str]
    align: str  # "l" or "r" for each column; "p" is left, and wraps
    records: list[Sequence[Any]]
    rows: list[list[Cell]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    footnotes: list[str] = field(default_factory=list)

    def add(self, *cells: str | Cell) -> None:
        self.rows.append([Cell(cell) if isinstance(cell, str) else cell for cell in cells])

    def mark(self, footnote: str) -> str:
        """The letter of a footnote, which is added if it is new."""
        if footnote not in self.footnotes:
            self.footnotes.append(footnote)
        return chr(ord("a") + self.footnotes.index(footnote))

    def all_notes(self) -> list[Cell]:
        return [*map(Cell, self.notes), *(Cell(text, self.mark(text)) for text in self.footnotes)]


def figure(value: float, form: str = "g") -> str:
    """A number as it is printed: with a true minus, ∞, and a dash for no value."""
    if math.isnan(value):
        return "–"
    text = f"{value:{form}}"
    text = f"{0:{form.lstrip('+')}}" if float(text) == 0 else text
    return text.replace("inf", "∞").replace("-", "−").replace("e−", "e-")


def as_csv(table: Table) -> str:
    def safe(value: Any) -> Any:
        if isinstance(value, float):
            return "" if math.isnan(value) else repr(float(value))
        # A spreadsheet would run such a cell as a formula.
        runs = isinstance(value, str) and re.match(r"[=@]|[-+].*[A-Za-z(]", value)
        return f"'{value}" if runs else value

    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows(map(safe, record) for record in table.records)
    return stream.getvalue()


def _padded(table: Table, text: Callable[[Cell], str]) -> list[list[str]]:
    lines = [
        [text(Cell(name)) for name in table.header],
        *([text(cell) for cell in row] for row in table.rows),
    ]
    widths = [max(3, *map(len, column)) for column in zip(*lines, strict=True)]
    return [
        [
            cell.rjust(width) if side == "r" else cell.ljust(width)
            for cell, width, side in zip(line, widths, table.align, strict=True)
        ]
        for line in lines
    ]


def as_markdown(table: Table) -> str:
    def text(cell: Cell) -> str:
        escaped = re.sub(
            r"[\\`*|\[\]$~^]|<(?=[\w/])|(?<!\w)_|_(?!\w)", lambda mark: "\\" + mark[0], cell.text
        )
        return escaped + (f"<sup>{','.join(cell.marks)}</sup>" if cell.marks else "")

    header, *rows = _padded(table, text)
    rule = [
        "-" * (len(name) - 1) + (":" if side == "r" else "-")
        for name, side in zip(header, table.align, strict=True)
    ]
    grid = "\n".join(f"| {' | '.join(line)} |" for line in (header, rule, *rows))
    notes = [
        f"{text(Cell('', note.marks))} {text(Cell(note.text))}".strip()
        for note in table.all_notes()
    ]
    return "\n\n".join([f"**{text(Cell(table.title))}**", grid, *notes]) + "\n"


def as_text(table: Table) -> str:
    header, *rows = _padded(
        table, lambda cell: cell.text + "".join(f"({mark})" for mark in cell.marks)
    )
    grid = [
        "  ".join(line).rstrip() for line in (header, ["-" * len(name) for name in header], *rows)
    ]
    notes = [
        textwrap.fill(f"({note.marks}) " * bool(note.marks) + note.text, 100)
        for note in table.all_notes()
    ]
    return "\n".join([table.title, "", *grid, "", *notes]).rstrip() + "\n"


_TEX = {
    **{mark: "\\" + mark for mark in "#$%&_{}"},
    **{
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "–": "--",
        "§": r"\S{}",
        "[": "{[}",
        "]": "{]}",
        "*": "{*}",
    },
    **{mark: f"${mark}$" for mark in "<>|"},
    **{
        "−": "$-$",
        "∞": r"$\infty$",
        "≤": r"$\le$",
        "≥": r"$\ge$",
        "±": r"$\pm$",
        "×": r"$\times$",
        "·": r"$\cdot$",
    },
    **{
        "ξ": r"$\xi$",
        "Ξ": r"$\Xi$",
        "π": r"$\pi$",
        "Π": r"$\Pi$",
        "φ": r"$\phi$",
        "√": r"$\surd$",
        "′": "$'$",
        "²": "$^2$",
        "⁴": "$^4$",
    },
}


def _tex(cell: Cell) -> str:
    def escaped(found: re.Match[str]) -> str:
        return (
            f"${_TEX.get(found[1], found[1]).strip('$')}_{{{found[2]}}}$"
            if found[1]
            else _TEX.get(found[0], found[0])
        )

    text = re.sub(r"\b([A-Za-zξ])_([A-Za-z]{1,3})\b|.", escaped, cell.text)
    return text + (rf"\textsuperscript{{{','.join(cell.marks)}}}" if cell.marks else "")


def as_tex(table: Table) -> str:
    """A `table` environment that needs no package."""
    wrapping = table.align.count("p")
    columns = "".join(
        rf"p{{{0.9 / len(table.align):.3f}\linewidth}}" if side == "p" else side
        for side in table.align
    )
    header, *rows = (
        " & ".join(map(_tex, row)) + r" \\" for row in [list(map(Cell, table.header)), *table.rows]
    )
    notes = [
        rf"\par {_tex(Cell('', note.marks))}{_tex(Cell(note.text))}" for note in table.all_notes()
    ]
    size = r"\scriptsize" if len(table.align) > 11 or wrapping else r"\footnotesize"
    lines = [
        r"\begin{table}[htbp]",
        rf"\caption{{{_tex(Cell(table.title))}}}",
        rf"{size}\centering\setlength{{\tabcolsep}}{{3pt}}",
        r"\renewcommand{\arraystretch}{1.2}\smallskip",
        rf"\begin{{tabular}}{{{columns}}}",
        r"\hline",
        header,
        r"\hline",
        *rows,
        r"\hline",
        r"\end{tabular}",
        r"\par\smallskip\raggedright",
        *notes,
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"


FORMATS = {"md": as_markdown, "tex": as_tex, "csv": as_csv, "text": as_text}
