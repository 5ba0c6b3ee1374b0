"""The public interface as data. At a release: python tests/interface.py > tests/data/interface-X.json"""

import inspect
import json
import sys

import typer.main
from support import EXAMPLES, kgrid_command

import charts
import kgrid
from charts.cli._app import app

JSON_COMMANDS = (
    "k --frame sway 1 1",
    "k --frame partial --as xi --lateral 3 1 1",
    "bracing 1 2",
    "iterate 0 -1 --steps",
    "compare --frame sway --formula french-sway",
    "fit --frame braced --formula a --start a=1",
    *(f"column {path.name}" for path in sorted(EXAMPLES.glob("*.toml"))),
    "frame frames/three-storeys.toml",
    "stepped --frame sway --length 2,1 --stiffness 2,1 --force 2,1",
)


def _arguments(name, function):
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:  # an exception's class
        return
    for place, one in enumerate(p for p in parameters if not p.name.startswith("_")):
        position = "" if one.kind in (one.KEYWORD_ONLY, one.VAR_KEYWORD) else f" at {place}"
        yield f"{name}({one.name}{position})"
        if one.default is not one.empty:
            yield f"{name}({one.name}={one.default!r})"


def _python():
    for module in (kgrid, kgrid.design, charts):
        for short in module.__all__:
            name, item = f"{module.__name__}.{short}", getattr(module, short)
            yield name
            if callable(item):
                yield from _arguments(name, item)
            if isinstance(item, type) and not issubclass(item, Exception):
                for member, value in vars(item).items():
                    if not member.startswith("_") or member == "__call__":
                        yield f"{name}.{member}"
                        if inspect.isfunction(value):
                            yield from _arguments(f"{name}.{member}", value)


def _keys(prefix, value):
    if isinstance(value, list):
        for item in value:
            yield from _keys(prefix, item)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield f"{prefix}.{key}"
            yield from _keys(f"{prefix}.{key}", item)


def _command_line():
    for name, command in typer.main.get_command(app).commands.items():
        yield f"kgrid {name}"
        yield from (
            f"kgrid {name} {flag}" for p in command.params for flag in p.opts if flag[0] == "-"
        )
    yield from (
        f"table {line.split()[0]}" for line in kgrid_command("table", "--list").stdout.splitlines()
    )
    for line in JSON_COMMANDS:
        printed = kgrid_command(*line.split(), "--json", cwd=EXAMPLES).stdout
        yield from _keys(f"JSON of {line.split()[0]}: ", json.loads(printed or "{}"))


def interface():
    names = [f"formula {name}" for name in kgrid.FORMULAS]
    for name, chart in charts.CHARTS.items():
        names += [f"chart {name}", *(f"chart {name} {option}" for option in chart._options)]
    return sorted({*_python(), *_command_line(), *names})


if __name__ == "__main__":
    json.dump(interface(), sys.stdout, indent=0)
