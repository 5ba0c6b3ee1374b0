"""Number a booklet's blocks, turn them into data, and have Typst set them."""

import json
import re
import shutil
import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import typst
from matplotlib.axes import Axes

import kgrid
from charts._booklet.blocks import Block, Figure, FormulaEntry, Paragraph, Row, Tabulation, parts_of
from charts._drawing.canvas import MAX_TITLE, PAGES, crop_to_artwork, figure_bytes
from charts._drawing.record import record_of
from charts._registry import CHARTS
from charts._tables.registry import TABLES
from charts._tables.table import Cell, Table
from charts._text.equations import TYPST, equations
from charts._text.symbols import with_symbols
from kgrid._base.errors import InputError, chosen, shown

TITLE = "Design aids for the effective length of columns"
_ON_LETTER = 0.925  # its page is that much lower, so figures that fill one are drawn smaller
_MOST_LINES = 8
_UNBROKEN = re.compile(r"(?<=\d) (?=%|m\b|kN|mm)|(?<=Eq\.) | (?== )|(?<==) (?=\d)")
_REFERENCE = re.compile(r"\{([\w.-]+)\}")


class Cover(NamedTuple):
    paper: str = "a4"
    title: str = TITLE
    issuer: str = ""
    date: str = ""
    subject: str = ""  # the code of a short booklet


class Drawing(NamedTuple):
    pdf: bytes
    title: str
    note: str


def check_cover(cover: Cover) -> None:
    chosen("paper size", cover.paper, PAGES)
    if not cover.title.strip():
        raise InputError("the title is empty; give one, or leave the option out")
    for name in ("title", "issuer", "date"):
        text = getattr(cover, name)
        if len(text) > MAX_TITLE or text.count("\n") >= _MOST_LINES:
            raise InputError(
                f"the {name} is too long; the limit is {MAX_TITLE} characters, in {_MOST_LINES} lines"
            )
        if not _can_set(text):
            lacking = next((character for character in text if not _can_set(character)), text)
            raise InputError(
                f"the {name} holds {shown(lacking)}, which the booklet's fonts lack; use Latin, "
                "Greek or Cyrillic text"
            )


def _can_set(text: str) -> bool:
    """An archival PDF may not have a missing glyph, so Typst itself says."""
    if not all(character.isprintable() or character in "\n\u00a0" for character in text):
        return False
    source = b"#set document(date: datetime.today())\n#sys.inputs.text #strong(sys.inputs.text)"
    try:
        if not text.isascii():
            typst.compile(
                source, sys_inputs={"text": text}, ignore_system_fonts=True, pdf_standards=["a-2b"]
            )
    except typst.TypstError:
        return False
    return True


def laid_out(figure: Figure, paper: str, whole: bool = False) -> Axes:
    """At the size that it has in the booklet; and if `whole`, with its title and its note."""
    chart = CHARTS[figure.chart]
    width = figure.width * (_ON_LETTER if paper == "letter" and 120 < figure.width < 170 else 1)
    data = chart.data(**dict(figure.options))
    if figure.aspect:
        chart = replace(chart, _layout=replace(chart._layout, aspect=figure.aspect))
    return chart.draw(data, width=width, title=None if whole else "", note=whole)


def drawing(ax: Axes) -> Drawing:
    """Its title and note become the caption."""
    crop_to_artwork(ax)
    return Drawing(figure_bytes(ax.figure.figure, "pdf"), record_of(ax).title, record_of(ax).note)


class _Setter:
    """Turns blocks into the data that booklet.typ reads."""

    def __init__(self, blocks: list[Block], drawings: dict[str, Drawing]) -> None:
        self.drawings, self.names, counts = drawings, dict[str, str](), Counter[str]()
        for block in blocks:
            for part in parts_of(block):
                if isinstance(part, Figure | Tabulation):
                    kind = "Figure" if isinstance(part, Figure) else "Table"
                    counts[kind] += 1
                    self.names[part.key] = f"{kind}\u00a0{counts[kind]}"

    def runs(self, text: str) -> Any:
        """Plain strings, {symbol, index} and {link, text}. Nothing in them is read as markup."""
        found: list[Any] = []

        def symbol(base: str, index: str) -> str:
            found.append({"symbol": base, "index": index})
            return ""

        def plain(part: str) -> str:
            found.append(_UNBROKEN.sub("\u00a0", part))
            return ""

        for count, part in enumerate(_REFERENCE.split(text)):
            if count % 2:
                found.append({"link": part, "text": self.names[part]})
            else:
                with_symbols(part, symbol, plain)
        return [run for run in found if run]

    def figure(self, figure: Figure) -> dict[str, Any]:
        made = self.drawings[figure.key]
        title = made.title + ", with the worked reading" * ("a" in dict(figure.options))
        caption = {"title": self.runs(title), "note": self.runs(made.note * figure.with_note)}
        return {
            "kind": "figure",
            "key": figure.key,
            "number": self.names[figure.key],
            "heading": self.runs(figure.heading),
            **caption,
        }

    def table(self, block: Tabulation) -> dict[str, Any]:
        table: Table = TABLES[block.table]() if isinstance(block.table, str) else block.table

        def cells(row: list[Cell]) -> list[Any]:
            return [[self.runs(cell.formal or cell.text), cell.marks] for cell in row]

        return {
            "kind": "table",
            "key": block.key,
            "number": self.names[block.key],
            "title": self.runs(table.title),
            "align": table.align,
            "head": list(map(cells, table.head)),
            "rows": list(map(cells, table.rows)),
            "notes": cells(table.all_notes()),
            "equations": equations(table.formula, TYPST) if table.formula else [],
            "fills": block.fills,
            "heading": self.runs(block.heading),
            "has_row_headings": "\\" in "".join(table.header[:2]),
        }

    def block(self, block: Block) -> dict[str, Any]:
        if isinstance(block, Figure):
            return self.figure(block)
        if isinstance(block, Tabulation):
            return self.table(block)
        data = {"kind": type(block).__name__.lower(), **block._asdict()}
        if isinstance(block, Row):
            data["figures"] = list(map(self.figure, block.figures))
        elif isinstance(block, FormulaEntry):
            data |= {
                "about": self.runs(block.about),
                "figure": self.figure(block.figure),
                "table": self.table(block.table),
            }
        elif isinstance(block, Paragraph):
            data["text"] = self.runs(block.text)
        return data


def typeset(blocks: list[Block], drawings: dict[str, Drawing], cover: Cover) -> bytes:
    setter = _Setter(blocks, drawings)
    data = {
        **cover._asdict(),
        "paper": {"a4": "a4", "letter": "us-letter"}[cover.paper],
        "version": kgrid.__version__,
        "blocks": list(map(setter.block, blocks)),
    }
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "data.json").write_text(json.dumps(data), encoding="utf-8")
        for key, made in drawings.items():
            (folder / f"{key}.pdf").write_bytes(made.pdf)
        source = shutil.copyfile(Path(__file__).with_name("booklet.typ"), folder / "booklet.typ")
        return typst.compile(str(source), ignore_system_fonts=True)
