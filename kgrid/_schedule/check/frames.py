"""Each row's frame. Its column, band, title, sheet, heading, remarks and the option must all agree."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from kgrid._base.errors import InputError, shown
from kgrid._reading.numbers import UNCALCULATED
from kgrid._reading.page import text_of
from kgrid._schedule.check.checked import FRAME_CODES, Axis, Checked
from kgrid._schedule.plan import column_line, in_the_plan

_NAMES = ("", *FRAME_CODES)
_BRACED = FRAME_CODES["braced"]


class Statement(NamedTuple):
    """A row, or the sheet's name, that holds for the body rows from `first` up to `end`."""

    kind: str
    source: str
    key: str
    first: int
    end: int


def statements(checked: Checked) -> list[Statement]:
    table, kinds, size = checked.table, checked.plan.rows, len(checked.table.body)
    members = (index for index in range(size) if index not in table.loose)
    first = next(members, size)
    last = next((index for index in reversed(range(size)) if index not in table.loose), -1)
    rows = [
        Statement(kinds[key], f"row {table.page.numbers[table.start + index]}", key, index, size)
        for index, key in table.loose.items()
        if kinds.get(key) in (*FRAME_CODES, "unclear", "band")
    ]
    titles = [row for row in rows if row.first < 0]
    bands = [row for row in rows if 0 <= row.first < last]
    if all(band.kind == "band" for band in bands) and table.end == len(table.page.rows):
        titles += [row for row in rows if row.first > last]  # a closing note
    # With rows of its own before the first band, a title is itself a band.
    reach = bands[0].first if bands and bands[0].first > first else size
    found = [title._replace(first=0, end=reach if title.first < 0 else size) for title in titles]
    if kind := kinds.get(table.sheet_key):
        found.append(Statement(kind, "the sheet's name", table.sheet_key, 0, size))
    ends = [*(below.first for _, below in pairwise(bands)), size]
    return found + [band._replace(end=end) for band, end in zip(bands, ends, strict=False)]


def frames_of(checked: Checked, axis: Axis) -> Any:
    plan, pair, stated = checked.plan, axis.pair, statements(checked)
    column, heading = plan.column("frame", pair.axis), plan.columns[pair.columns[0]].frame
    if column is None and not (
        heading or checked.frame or any(s.kind in FRAME_CODES for s in stated)
    ):
        raise InputError(
            f"no column holds the frame for {checked.table.header.about(*pair.columns)}; "
            "add one of braced and sway, or give --frame or --frame-column"
        )
    size = len(checked.table.body)
    frames = np.zeros(size, np.int8) if column is None else _in_column(checked, axis, column)
    if heading:
        stated.insert(0, Statement(heading, "the heading", "", 0, size))
    for kind, source, key, first, end in (s for s in stated if s.kind in FRAME_CODES):
        part = frames[first:end]
        for index in np.flatnonzero((part > 0) & (part != FRAME_CODES[kind])).tolist():
            line = in_the_plan("rows", key) if key else in_the_plan(column_line(pair.columns[0]))
            reason = (
                f"frame: {source} says {kind}, but the row is {_NAMES[part[index]]} by another "
                f"statement; correct one, or settle it with --frame-column, or at {line}"
            )
            checked.fault(axis, first + index, None, reason)
        if checked.frame not in ("", kind) and column is None:
            reason = f"frame: {source} says {kind}, which contradicts --frame; drop the option"
            checked.fault(axis, np.arange(first, end), None, reason)
        if column is None:
            part[part == 0] = FRAME_CODES[kind]
    if column is None:
        frames[frames == 0] = FRAME_CODES.get(checked.frame, 0)
        for doubt in (s for s in stated if s.kind in ("band", "unclear") and not heading):
            _under_a_doubt(checked, axis, frames, doubt, stated)
        for index in np.flatnonzero(frames == 0).tolist():
            if index not in axis.faults:
                reason = "frame: none is stated above this row; add a frame column, or give --frame"
                checked.fault(axis, index, None, reason)
    for index, place, text, frame in _remarks(checked):
        if frames[index] not in (0, FRAME_CODES[frame]):
            reason = f"{shown(text)} contradicts the frame {_NAMES[frames[index]]}; "
            reason += "settle it with --frame-column"
            checked.fault(axis, index, place, reason)
    return frames


def _under_a_doubt(
    checked: Checked, axis: Axis, frames: Any, doubt: Statement, stated: list[Statement]
) -> None:
    """No row is braced in silence under words that may say otherwise."""
    rows = np.arange(doubt.first, doubt.end)
    refused = frames[rows] == 0
    if doubt.kind == "unclear":
        braced = frames[rows] == _BRACED
        for own in stated:  # a band of its own is clear enough
            if own.kind == "braced" and own.first > doubt.first:
                braced &= (rows < own.first) | (rows >= own.end)
        refused |= braced
    line = in_the_plan("rows", doubt.key)
    checked.fault(
        axis,
        rows[refused],
        None,
        f"frame: {doubt.source}, {shown(doubt.key)}, is not understood, and may change the frame; "
        f'add a frame column, or set "braced", "sway" or "note" at {line}',
    )
    if doubt.kind == "band" and (frames[rows] == _BRACED).any():
        checked.warnings.append(
            f"{doubt.source}, {shown(doubt.key)}, is not understood, and the rows under it are taken "
            f"as braced; if they sway, say so in that row, or at {line}"
        )


def _in_column(checked: Checked, axis: Axis, column: int) -> Any:
    table, given, words = checked.table, checked.frame, checked.plan.columns[column].words
    cells = table.column(column)
    meaning = {cell: FRAME_CODES.get(words.get(text_of(cell), ""), 0) for cell in set(cells)}
    frames = np.fromiter(map(meaning.__getitem__, cells), np.int8, len(cells))
    above = frames[np.maximum.accumulate(np.where(frames > 0, np.arange(len(cells)), 0))]
    # Where "as above" is shown by merging, an empty cell does not mean it.
    merged = any(merge.left == column for merge in table.page.merges)
    wanted = FRAME_CODES.get(given, 0)
    for index in np.flatnonzero(frames != wanted if given else frames == 0).tolist():
        cell, text = cells[index], text_of(cells[index])
        if frames[index]:
            reason = f"{shown(cell)} contradicts --frame {given}; drop the option"
        elif cell is UNCALCULATED:
            reason = "the formula has no calculated value; write braced or sway"
        elif text:
            line = in_the_plan(f"{column_line(column)}.words", text)
            reason = f"{shown(cell)} is not a frame; write braced or sway, or set {line}"
        elif given and (merged or above[index] in (0, wanted)):
            frames[index] = wanted
            continue
        else:  # it may stand for "as above", as a merged cell does once it is saved as text
            under = (
                f" under {_NAMES[above[index]]}, which contradicts --frame {given}" if given else ""
            )
            reason = f"the cell is empty{under}; write braced or sway"
        checked.fault(axis, index, column, reason)
    return frames


def _remarks(checked: Checked) -> Iterator[tuple[int, int, str, str]]:
    for place in checked.plan.having("unread"):
        words = checked.plan.columns[place].words
        for index, text in enumerate(map(text_of, checked.table.column(place)) if words else ()):
            if words.get(text) in FRAME_CODES:
                yield index, place, text, words[text]
