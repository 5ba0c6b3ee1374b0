"""A model file: a plane frame in TOML, whose numbers may be expressions in its parameters."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from kgrid._base.errors import InputError, at, printable, shown
from kgrid._base.replace import AnyPath, as_path
from kgrid._formulas.evaluate import arithmetic
from kgrid._formulas.parser import RESERVED, Node, parse, variables_named, walk
from kgrid._plane_frames.model import Model, model_of
from kgrid._reading.toml import load_toml, table_of
from kgrid._reading.words import name_key

FORMAT, MAX_BYTES, MAX_PARAMETERS = 1, 2 << 20, 500
_KEYS = ("title", "parameters", "nodes", "members", "supports", "loads", "format")
_LABELS = ("long_name", "symbol", "units")
_CONSTANTS = {"pi": Node("number", text=repr(math.pi)), "inf": Node("number", text="inf")}
_TAKEN = (*RESERVED, *_CONSTANTS)


@dataclass(frozen=True)
class ModelFile:
    """In the model and the parameters, each number is a float or a parsed expression."""

    name: str
    title: str
    model: Model
    parameters: dict[str, Any]
    labels: dict[str, dict[str, str]]

    def check_names(self, names: Any) -> None:
        for name in (name for name in names if name not in self.parameters):
            known = (
                f"use one of: {', '.join(self.parameters)}"
                if self.parameters
                else "add it to [parameters]"
            )
            raise InputError(f"{self.name} has no parameter {shown(name)}; {known}")

    def numbers(self, given: Mapping[str, Any]) -> list[Any]:
        """The model's, with these values in place of the parameters' own."""
        self.check_names(given)
        known: dict[str, Any] = {}
        for name, value in self.parameters.items():
            known[name] = given[name] if name in given else _value(value, known)
        values = {id(n): _value(n, known) for n in {id(n): n for n in self.model.numbers}.values()}
        for number, (place, _) in zip(self.model.numbers, self.model.described(), strict=True):
            if isinstance(number, Node) and np.isnan(values[id(number)]).all():
                raise InputError(
                    f"{place} has no value with these parameters; check its expression"
                )
        return [values[id(number)] for number in self.model.numbers]


def _used(value: Any) -> set[str]:
    nodes = walk(value) if isinstance(value, Node) else ()
    return {node.text for node in nodes if node.kind == "variable"}


def _value(number: Any, known: dict[str, Any]) -> Any:
    if not isinstance(number, Node):
        return number
    variables = {name: known[name] for name in _used(number)}
    found = arithmetic(number, variables)
    return found if any(map(np.ndim, variables.values())) else float(found[0])


def _parsed(value: Any, place: str, names: dict[str, Node], parsed: dict[str, Node]) -> Any:
    if isinstance(value, str):
        with at(place):
            return parsed.get(value) or parsed.setdefault(
                value, parse(value.replace("∞", "inf"), names)
            )
    if type(value) not in (int, float) or (
        not abs(value) < 1e308 and value not in (math.inf, -math.inf)
    ):
        raise InputError(
            f"{place} is {shown(value)}; give a number, or an expression in quotation marks"
        )
    return float(value)


def _parameters(content: Any) -> tuple[dict[str, Any], dict[str, dict[str, str]]]:
    parameters, labels = dict[str, Any](), {}
    if len(table_of(content, "parameters")) > MAX_PARAMETERS:
        raise InputError(f"there are {len(content)} parameters; the limit is {MAX_PARAMETERS}")
    for name, value in content.items():
        place = f"parameters.{name}"
        if not re.fullmatch(r"[^\W\d]\w*", name) or name_key(name) in _TAKEN:
            raise InputError(
                f"{shown(name)} cannot name a parameter; use a word such as rise or h_1"
            )
        entry = (
            table_of(value, place, ("value", *_LABELS))
            if isinstance(value, dict)
            else {"value": value}
        )
        labels[name] = {key: printable(str(entry[key])) for key in _LABELS if key in entry}
        parameters[name] = _parsed(
            entry.get("value"), place, _CONSTANTS | variables_named(parameters), {}
        )
    return parameters, labels


def read_model(path: AnyPath) -> ModelFile:
    file = as_path(path)
    return model_from(load_toml(file, MAX_BYTES, "a = [0, 0]"), file)


def model_from(content: dict[str, Any], file: Path) -> ModelFile:
    if content.get("format", FORMAT) != FORMAT:
        raise InputError(
            f"the model has format {shown(content['format'])}, and this kgrid reads {FORMAT}; upgrade it"
        )
    table_of(content, "", _KEYS)
    if not isinstance(title := content.get("title", ""), str):
        raise InputError(f"title is {shown(title)}; give text in quotation marks")
    parameters, labels = _parameters(content.get("parameters", {}))
    model = model_of(*(content.get(key, {}) for key in ("nodes", "members", "supports", "loads")))
    names, parsed = _CONSTANTS | variables_named(parameters), dict[str, Node]()
    for index, (place, _) in enumerate(model.described()):
        model.numbers[index] = _parsed(model.numbers[index], place, names, parsed)
    _refuse_unused(parameters, parsed)
    return ModelFile(file.name, printable(title), model, parameters, labels)


def _refuse_unused(parameters: dict[str, Any], parsed: dict[str, Node]) -> None:
    used = set[str]().union(*map(_used, parsed.values()))
    for name in reversed(parameters):
        if name not in used:
            raise InputError(f"the parameter {name} is never used; use it, or leave it out")
        used |= _used(parameters[name])
