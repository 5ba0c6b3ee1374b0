"""How many like columns a mark or a remark may stand for. This is never read, only asked about."""

import re

from kgrid._schedule.words.cells import folded

_SAID = re.compile(
    r"(?:^|\()[x×] ?(\d\d?)(?:\)|$)|(?:^|\()(\d\d?) ?(?:[x×]|off|no\.?|nr\.?|pcs|stk\.?)(?:\)|$)"
    r"|\btyp(?:ical)?\.? (?:of|for) (\d\d?)\b|\b(\d\d?) (?:[a-z]+ )?col(?:umn)?s\b"
)
_AFTER_A_MARK = re.compile(r"\s[x×] ?(\d\d?)$|\s(\d\d?) ?(?:off|no\.?)$|^(\d\d?) ?[x×] ?[a-z]")
_RANGE = re.compile(r"\b([a-z]+)(\d{1,4}) ?(?:[-–—~]|\.\.\.?|to|thru|through|bis) ?\1(\d{1,4})\b")
_LISTED = re.compile(r"([a-z]+)-?\d+")


def count_in_remark(text: str) -> int:
    return _number(_SAID.search(folded(text).strip()))


def count_in_mark(text: str) -> int:
    text = folded(text).strip()
    if span := _RANGE.search(text):
        return abs(int(span[3]) - int(span[2])) + 1
    marks = [_LISTED.fullmatch(part.strip()) for part in re.split(r"[,;&+]|\band\b", text)]
    letters = [mark[1] for mark in marks if mark]
    # "C1, L2" is one column and its level.
    if len(letters) > 2 or (len(letters) == 2 and (letters[0] == letters[1] or "," not in text)):
        return len(letters)
    return _number(_SAID.search(text) or _AFTER_A_MARK.search(text))


def _number(found: re.Match[str] | None) -> int:
    return int(found[found.lastindex or 0]) if found else 1
