"""The kind of each row that has no restraints, of each title, and of the sheet's name."""

import re

from kgrid._reading.page import Row, cell_of, text_of
from kgrid._schedule.options import Options
from kgrid._schedule.plan import OPEN, TablePlan
from kgrid._schedule.table import Table
from kgrid._schedule.words.cells import (
    folded,
    is_number,
    looks_like_restraint,
    rough_number,
    says_nothing,
)
from kgrid._schedule.words.frames import is_a_try, legend, statement
from kgrid._schedule.words.quantities import LEANING, LEANING_VALUE, TOTAL

_NOTE = re.compile(r"(?i)(notes?|remarks?|n\.?b)\b|\*")
_LEVEL = re.compile(r"(?i)(level|stor(e?y)|floor)\W*\w{1,3}|\w+ (level|stor(e?y)|floor)|roof")
_MARK = re.compile(r"[^\W\d]{1,3}[-_ ]?\d+[a-z]?|[A-Z]{1,2}")


def propose_rows(table: Table, plan: TablePlan, options: Options) -> None:
    """Rows that the plan already lists keep their kind."""
    stated = {plan.columns[place].frame for place in plan.having("end_a")}
    stated |= {word for c in plan.having("frame") for word in plan.columns[c].words.values()}
    stated -= {"", OPEN}
    last = max((i for i in range(len(table.body)) if i not in table.loose), default=-1)

    def says(text: str, general: bool) -> str:
        frame, plain = statement(text)
        if frame and options.frame_columns:
            return "ignored"
        # A title that only mentions sway cannot mean every row, where the rows differ.
        return "note" if frame and general and not plain and len(stated) > 1 else frame

    if table.page.title and (kind := says(table.page.title, general=True)):
        plan.rows.setdefault(table.sheet_key, kind)
    sub_bands, above = set[str](), ""
    for index, key in table.loose.items():
        if index - 1 not in table.loose or not index:
            above = ""
        if not key:
            continue
        text = " | ".join(filter(None, map(text_of, table.row(index)[table.span])))
        kind = _member_or_load(table, plan, index, key) if index >= 0 else ""
        if not kind and _gives_leaning(text) and not plan.having("leaning", "leaning_load"):
            kind = OPEN if stated | {options.frame} != {"braced", None} else ""
        if not kind and ("=" in text and legend(text, None)):
            kind = "note"
        kind = kind or says(key, general=index < 0 or index > last)
        if index > last and stated and not statement(key).plain and kind in ("sway", "braced"):
            kind = "note"
        if not kind and 0 <= index < last and _may_be_a_band(table, index, key):
            # Right under a band, it is a part of that band; and so are its like further down.
            form = re.sub(r"\b(?:\w|\w*\d\w*)\b", "", key)
            if above in ("braced", "sway", "partial"):
                sub_bands.add(form)
            kind = "note" if form in sub_bands else "band"
        above = plan.rows.setdefault(key, kind or "note")


def _has(row: Row, plan: TablePlan, *roles: str) -> bool:
    """Whether the row has a number other than 0 in such a column."""
    cells = (cell_of(row, place) for place in plan.having(*roles))
    return any(any(map(str.isdigit, text_of(cell))) and rough_number(cell) for cell in cells)


def _gives_leaning(text: str) -> bool:
    return bool(LEANING.search(text := folded(text, 2000)) and LEANING_VALUE.search(text))


def _may_be_a_band(table: Table, index: int, key: str) -> bool:
    cells = [cell for cell in key.split(" | ") if not says_nothing(cell)]
    numbers = sum(map(is_number, table.row(index)[table.span]))
    if not cells or numbers > 1 or key == "(numbers)" or TOTAL.search(folded(key)):
        return False
    return not (_NOTE.match(key) or _LEVEL.fullmatch(key) or _MARK.fullmatch(cells[0]))


def _member_or_load(table: Table, plan: TablePlan, index: int, key: str) -> str:
    row, cells = table.row(index), key.split(" | ")
    loaded = _has(row, plan, "P", "leaning_load")
    if loaded and (LEANING.search(folded(key, 2000)) or TOTAL.search(folded(key))):
        return "leaning" if LEANING.search(folded(cells[0])) else "total"
    frames = [text_of(cell_of(row, place)) for place in plan.having("frame")]
    framed = any(
        len(text.split()) < 4 and (is_a_try(text) or plan.columns[c].words.get(text, OPEN) != OPEN)
        for c, text in zip(plan.having("frame"), frames, strict=True)
    )
    ends = [text_of(cell_of(row, place)) for place in plan.having("end_a", "end_b")]
    if any(looks_like_restraint(cell_of(row, place)) for place in plan.having("end_a", "end_b")):
        return "total"  # or it would not be among these rows
    # Text where the restraints should be may be a second line of headings, or part of a note.
    excused = (index == 0 and not text_of(row[0])) or len(cells[0].split()) > 2 or _NOTE.match(key)
    if framed or not (all(map(says_nothing, ends)) or excused or statement(key).plain):
        return "member"
    if loaded:
        return "member" if any(map(_MARK.fullmatch, cells)) or _has(row, plan, "I") else "total"
    return ""
