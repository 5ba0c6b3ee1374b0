"""What the user has settled on the command line."""

from typing import NamedTuple

from kgrid._schedule.plan import Plan


class Options(NamedTuple):
    frame: str | None = None
    measure: str | None = None
    columns: tuple[str, ...] = ()  # names or letters, in pairs
    frame_columns: tuple[str, ...] = ()  # one, or one for each pair
    decimal: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    by_storey: bool = False
    storey_columns: tuple[str, ...] = ()
    plan: Plan | None = None
