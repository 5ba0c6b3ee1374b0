"""TOML files as people save them, within limits of size and nesting."""

import difflib
import re
import tomllib
from collections.abc import Collection
from itertools import accumulate
from pathlib import Path
from typing import Any

from kgrid._base.errors import InputError, shown
from kgrid._reading.text import encoding_of, read_limited

MAX_NESTING = 20


def load_toml(path: Path, most_bytes: int, example: str) -> dict[str, Any]:
    content = read_limited(path, most_bytes)
    text = re.sub(r"\r\n?", "\n", content.decode(encoding_of(content, path))).replace("\u00a0", " ")
    bare = re.sub(r""""(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*""", "", text)
    depth = max(accumulate((mark in "[{") - (mark in "]}") for mark in bare), default=0)
    if depth > MAX_NESTING or re.search(
        rf"^[^=\n.]*(\.[^=\n.]*){{{MAX_NESTING}}}", bare, re.MULTILINE
    ):
        raise InputError(
            f"{str(path)!r} is nested more than {MAX_NESTING} deep; its kind of file needs 4 levels at most"
        )
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{str(path)!r} is not valid TOML: {error}; write lines such as {example}"
        ) from None


def unknown_key(prefix: str, key: str, valid: Collection[str]) -> InputError:
    def likeness(option: str) -> float:
        return difflib.SequenceMatcher(None, key[:40].lower(), option.lower()).ratio()

    return InputError(
        f"unknown key {shown(prefix + key)}; did you mean {max(valid, key=likeness)!r}? "
        f"Valid: {', '.join(valid)}"
    )


def table_of(content: Any, place: str, valid: Collection[str] = ()) -> dict[str, Any]:
    """A table, whose keys are among `valid` if that lists any."""
    if not isinstance(content, dict):
        keys = f" with the keys {', '.join(valid)}" * bool(valid)
        raise InputError(f"{place} is {shown(content)}; it must be a table{keys}")
    for key in content if valid else ():
        if key not in valid:
            raise unknown_key(f"{place}." * bool(place), str(key), valid)
    return content
