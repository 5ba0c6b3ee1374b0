"""Look over the columns that are not read. One that could change K gets an open role."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from kgrid._reading.page import text_of
from kgrid._schedule.options import Options
from kgrid._schedule.plan import OPEN, Column, TablePlan
from kgrid._schedule.propose.columns import own_columns
from kgrid._schedule.propose.storeys import storeys_of
from kgrid._schedule.table import Table
from kgrid._schedule.words import quantities as hints
from kgrid._schedule.words.cells import (
    bare,
    folded,
    kind_of,
    rough_number,
    says_nothing,
    split_quantity,
    unit_in,
)
from kgrid._schedule.words.counts import count_in_mark, count_in_remark
from kgrid._schedule.words.frames import ANSWERS, SHORT_FORMS, mentioned, statement
from kgrid._schedule.words.restraints import Heading

_SAMPLE = 5000  # different cells, by which a column's kind is judged
_SMALL_LETTERS = {"e": "an eccentricity", "n": "the leaning ratio"}
_SEVERAL = 'may stand for several like columns in a row; add a column count, or set "ignored" at'
_WORDY = re.compile(r"[^\W\d_]{3}|侧移|MF")


def look_over(table: Table, plan: TablePlan, options: Options) -> None:
    frames = {options.frame, *plan.rows.values(), *(c.frame for c in plan.columns.values())}
    frames |= {word for c in plan.having("frame") for word in plan.columns[c].words.values()}
    sways, axes = bool(frames & {"sway", "partial"}), {pair.axis for pair in plan.pairs()}
    unframed = any(plan.column("frame", axis) is None for axis in axes)
    storeys = storeys_of(table, plan) if options.by_storey and sways else []
    for place in set(plan.having("unread")) - set(own_columns(table, plan)):
        column, cells = plan.columns[place], table.members(place)
        axis = split_quantity(column.heading)[1]
        if axis and axis not in axes and "" not in axes:
            continue
        words = [cell for cell in cells if type(cell) is str]
        wordy = filter(_WORDY.search, words) if _WORDY.search(" ".join(words)) else ()
        remarks = list(dict.fromkeys(map(str.strip, wordy)))
        texts = _some_different(cells)
        doubt = _may_lean(column, texts, remarks) if sways else ""
        if _names_other_measures(texts, plan):
            doubt = 'names another measure than is read; solve each on its own, or set "ignored" at'
        if storeys and not doubt:
            doubt = _may_change_a_storey(plan, column, cells, storeys, texts)
        if not options.frame_columns:
            said = {text: statement(text) for text in remarks if mentioned(text)}
            # Beside a frame column, only a bare "sway" is more than a remark.
            column.words = {
                text: frame
                for text, (frame, plain) in said.items()
                if (frame == "sway" and (plain or unframed)) or (plain and unframed)
            } | column.words
            if unframed and "braced" in frames and not doubt and _is_two_way(column, texts):
                doubt = "may say which rows sway; name it with --frame-column, or give none; or set"
        if doubt:
            column.role, column.question = OPEN, doubt
    for place in plan.having("mark") if storeys and not plan.having("count") else ():
        if _varied(storeys, (count_in_mark(text_of(cell)) for cell in table.members(place))):
            plan.columns[place].role, plan.columns[place].question = OPEN, _SEVERAL
    capitals = any(plan.columns[c].heading[:1].isupper() for c in plan.having("I", "L"))
    for place in plan.having("E", "P") if storeys and capitals and not options.plan else ():
        column = plan.columns[place]
        if (other := _SMALL_LETTERS.get(column.heading)) and not column.unit:
            column.question = f"may be {column.role} or {other}; give its unit, or set"
            column.role = OPEN


def _some_different(cells: list[Any]) -> list[str]:
    found: dict[Any, None] = {}
    for first in range(0, len(cells), _SAMPLE):
        if len(found) < _SAMPLE:
            found |= dict.fromkeys(cells[first : first + _SAMPLE])
    return list(filter(None, map(text_of, found)))


def _is_two_way(column: Column, texts: list[str]) -> bool:
    """Yes and no, S and NS, or a word and its denial, in any language."""
    words = sorted(
        {folded(text) for text in texts if not says_nothing(text) or text in "Nn"}, key=len
    )
    if len(words) != 2 or hints.CHECKLIST.search(folded(column.heading)):
        return False
    denial = len(words[0]) > 3 and words[1].endswith(words[0]) and words[0][0].isalpha()
    by_ending = "".join(words).isalpha() and words[0][:8] == words[1][:8]
    short = set(words) <= {*SHORT_FORMS, "b"}
    return denial or by_ending or short or {ANSWERS.get(word) for word in words} == {True, False}


def _names_other_measures(texts: list[str], plan: TablePlan) -> bool:
    """Single Latin letters are more often grid lines."""
    named = {text: Heading(folded(text)).measure for text in texts[:20]}
    read = {pair.measure for pair in plan.pairs()}
    others = [text for text, measure in named.items() if measure not in read]
    return all(named.values()) and any(len(text) > 1 or not text.isascii() for text in others)


def _may_lean(column: Column, texts: list[str], remarks: list[str]) -> str:
    heading = folded(column.heading)
    numbers = [number for number in map(rough_number, texts) if abs(number) > 0]
    named = hints.LEANING.search(heading) or re.fullmatch(r"(?:[σ∑]|sum ?)[pq] ?/ ?p", heading)
    small_n = re.fullmatch(r"n(?:[ _]?[xyz])?(?: ?[(\[]-[)\]])?", column.heading)
    if named and (numbers or any(text[0].isdigit() and text.strip("0.,") for text in texts)):
        ratio = "has a unit, but leaning is a ratio; it " * bool(column.unit)
        return f'{ratio}may be a leaning load; set "leaning", "leaning_load" or "ignored" at'
    if small_n and numbers and max(numbers) <= 10:
        return (
            'may be the leaning ratio; name it leaning, or set "leaning", "count" or "ignored" at'
        )
    for text in (folded(remark, 2000) for remark in remarks):
        if hints.LEANING.search(text) and hints.LEANING_VALUE.search(text):
            return (
                'speaks of a leaning load; give that a column named leaning, and set "ignored" at'
            )
    return ""


def _varied(storeys: list[Any], values: Iterable[Any]) -> list[set[Any]]:
    """The values of each storey that has several. What is the same throughout one cancels."""
    held = defaultdict[Any, set[Any]](set)
    for storey, value in zip(storeys, values, strict=True):
        held[storey].add(value)
    return [found for found in held.values() if len(found) > 1]


def _may_change_a_storey(
    plan: TablePlan, column: Column, cells: list[Any], storeys: list[Any], texts: list[str]
) -> str:
    heading, kind = folded(column.heading), kind_of(column.unit)
    numbers = [number for number in map(rough_number, texts) if not math.isnan(number)]
    numeric = any(numbers) and 2 * len(numbers) >= len(texts)
    loadlike = kind == "force" or (not kind and hints.LOAD.search(heading))
    harmless = hints.NO_LOAD.search(heading) or hints.MASS.search(heading) or column.unit == "kg"
    if numeric and loadlike and not harmless:
        return 'may be a load on the storey; set "leaning_load", "count" or "ignored" at'
    varied = _varied(storeys, (folded(text_of(cell)) for cell in cells))
    if not varied:
        return ""
    name = bare(column.heading)
    parts = hints.CASE.search(name) or hints.STOREY.fullmatch(name)
    apart = hints.BUILDING.fullmatch(name) or (hints.DIRECTION.match(name) and not numeric)
    if apart or (parts and not plan.having("mark")):
        return "may part a storey's rows into several; name it in --storey-columns, or set"
    if numeric and hints.MODIFIER.search(heading) and not kind and max(numbers) <= 1:
        return (
            'may be a factor on I that differs within a storey; put it into I, and set "ignored" at'
        )
    if not plan.having("E") and (
        hints.CONCRETE.fullmatch(name)
        or (
            _may_be_moduli(heading, kind, numbers)
            if numeric
            else any(map(_mixes_materials, varied))
        )
    ):
        return 'may mean that the modulus differs within a storey; add a column E, or set "E" or "ignored" at'
    if (
        not numeric
        and all(unit_in(text) and says_nothing(text) for text in texts)
        and len(texts) > 1
    ):
        return "holds units that differ within a storey; use one unit down each column, and set"
    if not (numeric or plan.having("count") or hints.FITTINGS.search(heading)) and any(
        len(set(map(count_in_remark, found))) > 1 for found in varied
    ):
        return _SEVERAL
    whole = numeric and all(number in range(1, 100) for number in numbers)
    if whole and not (kind or harmless or plan.having("count") or hints.LABEL.search(heading)):
        running = len(set(cells)) == len(cells) > 2 and max(numbers) - min(numbers) < len(cells)
        if not running and min(numbers) <= 8 and not re.fullmatch("[abdhrt][xyzwf]?|k?l", name):
            return 'may be a count of like columns; set "count" or "ignored" at'
    return ""


def _mixes_materials(texts: set[str]) -> bool:
    return sum(any(re.search(kind, text) for text in texts) for kind in hints.MATERIALS) > 1


def _may_be_moduli(heading: str, kind: str, numbers: list[float]) -> bool:
    if kind or hints.STRENGTH.search(heading) or hints.MASS.search(heading):
        return kind == "stress" and not hints.STRENGTH.search(heading)
    steel = {200, 205, 206, 210, 29}
    stiffest = max(numbers)
    scaled = any(stiffest / scale in steel for scale in (1e3, 1e6, 1e9))
    in_gigapascals = stiffest in steel - {29} and 5 <= min(numbers) <= 75
    concrete = min(numbers) >= 24e3 and stiffest <= 45e3 and not hints.LABEL.search(heading)
    few = len(numbers) <= 4
    return bool(hints.MODULUS.search(heading)) or (few and (scaled or in_gigapascals or concrete))
