"""Charts beyond the prismatic column. Each is a model, a sweep and a few settings."""

import json
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

import kgrid
from kgrid._grids.sweep import ATTRIBUTES
from kgrid._plane_frames.model import INF

FITS = Path(__file__).with_name("fits.json")  # written by scripts/fit_aids.py
FORMULA = "{k}*(a + (1 - a)*{x}^b)^({power})"
Model = dict[str, Any]


class Sketched(NamedTuple):
    """The case that is drawn, and its labels."""

    x: float
    curve: Any
    loads: Mapping[str, str]  # by node or member
    dimensions: tuple[tuple[str, str, str], ...]  # between two nodes
    members: tuple[tuple[str, str, float], ...] = ()  # a member, its label, and how far along


class Aid(NamedTuple):
    title: str
    model: Callable[[Any, Any], Model]  # of the values along x, and a curve's
    x: tuple[str, str]  # its symbol, and its name
    span: Any
    tabulated: tuple[float, ...]
    by: tuple[str, str]
    curves: tuple[Any, ...]
    note: str
    sketch: Sketched
    length: float | None = None  # that K refers to, if not its first member's own
    along: float = 0.5
    power: float = 0  # of its formula, if it has one
    symmetric: Callable[[Any, Any], Model] | None = None  # the model, held to its symmetric modes


# The base's spring against turning, and the top's against sway and turning; and K of a prismatic column.
ENDS = {
    "fixed–free": (INF, 0, 0, 2),
    "pinned–guided": (0, 0, INF, 2),
    "fixed–guided": (INF, 0, INF, 1),
    "pinned–pinned": (0, INF, 0, 1),
    "fixed–pinned": (INF, INF, 0, 0.7),
    "fixed–fixed": (INF, INF, INF, 0.5),
}
CLOSE_TO_PINNED = "fixed–guided"  # too close for a curve of its own
_ENDS_NOTE = "Each curve names the base and then the top, as ideal ends; a guided end slides without turning."
TAPERS = {
    1: "a width that varies",
    2: "an I-section whose depth varies",
    3: "a solid depth that varies",
    4: "a cone",
}


def _column(ends: str, on_top: Any = 1, **member: Any) -> Model:
    base, sway, turn, _ = ENDS[ends]
    return {
        "nodes": {"base": (0, 0), "top": (0, 1)},
        "members": {"column": {"nodes": ("base", "top"), "EI": 1, **member}},
        "supports": {"base": (INF, INF, base), "top": (sway, 0, turn)},
        "loads": {"top": (0, -on_top)},
    }


def _tapered(taper: int, ratio: Any, ends: str) -> Model:
    return _column(ends, EI=(1, ratio), taper=taper)


def _under_weight(share: Any, ends: str) -> Model:
    return _column(ends, share, load=(0, share - 1))


def _supported(height: Any, ends: str, spring: Any = INF) -> Model:
    whole = _column(ends)
    return whole | {
        "nodes": whole["nodes"] | {"support": (0, height)},
        "members": {n: {"nodes": (n, "support"), "EI": 1} for n in ("base", "top")},
        "supports": whole["supports"] | {"support": (spring, 0, 0)},
    }


def _portal(base: str, slope: float, ratio: Any, span: float, symmetric: bool = False) -> Model:
    rafter = {"EI": ratio * span, "load": (0, -1)}
    return {
        "nodes": {
            "a": (0, 0),
            "b": (0, 1),
            "c": (span / 2, 1 + slope * span / 2),
            "d": (span, 1),
            "e": (span, 0),
        },
        "members": {
            "left": {"nodes": ("a", "b"), "EI": 1},
            "up": {"nodes": ("b", "c"), **rafter},
            "down": {"nodes": ("c", "d"), **rafter},
            "right": {"nodes": ("e", "d"), "EI": 1},
        },
        "supports": {"a": base, "e": base, "c": (INF, 0, INF) if symmetric else (0, 0, 0)},
        "loads": {},
    }


def _crane_pair(ratio: Any, other: float) -> Model:
    shafts = {"ab": 1, "bc": ratio, "fe": 1, "ed": ratio}
    return {
        "nodes": {"a": (0, 0), "b": (0, 1), "c": (0, 1.5), "d": (1, 1.5), "e": (1, 1), "f": (1, 0)},
        "members": {ends: {"nodes": tuple(ends), "EI": own} for ends, own in shafts.items()}
        | {"roof": {"nodes": ("c", "d"), "EI": 1, "connections": (0, 0)}},
        "supports": {"a": "fixed", "f": "fixed"},
        "loads": {"b": (0, -1), "c": (0, -0.25), "d": (0, -0.25), "e": (0, -other)},
    }


_LENGTH, _TENTHS = (("base", "top", "L"),), tuple(np.round(np.arange(0, 1.05, 0.1), 1).tolist())
AIDS = {
    **{
        f"tapered-{taper}": Aid(
            f"Tapered column: {words}",
            partial(_tapered, taper),
            ("t", "Ratio t of I at the top to I at the base"),
            np.geomspace(0.01, 1, 121),
            (0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1),
            ("Ends", "ends"),
            tuple(name for name in ENDS if name != "pinned–guided"),
            f"K refers to the length L, the load P and EI at the base, which is the larger end. "
            f"{('I', 'The square root of I', 'The cube root of I', 'The fourth root of I')[taper - 1]} "
            "varies "
            f"linearly. {_ENDS_NOTE} The leg of a portal, on a pin, is the fixed–free case upside down.",
            Sketched(
                0.2,
                "fixed–free",
                {"top": "P"},
                _LENGTH,
                (("column", "I", 0.1), ("column", "tI", 0.9)),
            ),
            along=0.25,
            power=-0.5,
        )
        for taper, words in TAPERS.items()
    },
    "varying-force": Aid(
        "Column whose force varies along it",
        _under_weight,
        ("t", "Ratio t of the force at the top to that at the base"),
        np.linspace(0, 1, 101),
        _TENTHS,
        ("Ends", "ends"),
        tuple(ENDS),
        "K refers to the length L and to the force N at the base. The force falls linearly to tN at the top, "
        f"so t = 0 is a column under its own weight alone. {_ENDS_NOTE}",
        Sketched(0.5, "fixed–free", {"top": "tN", "column": "(1 − t)N/L"}, _LENGTH),
        along=0.2,
        power=0.5,
    ),
    "support-rigid": Aid(
        "Column with a rigid support between its ends",
        _supported,
        ("a/L", "Height a/L of the support"),
        np.linspace(0.01, 0.99, 197),
        (0.05, *_TENTHS[1:-1], 0.95),
        ("Ends", "ends"),
        ("fixed–free", "pinned–pinned", "fixed–pinned", "fixed–fixed"),
        f"K refers to the whole length L, the load P and the column's EI. {_ENDS_NOTE}",
        Sketched(0.4, "pinned–pinned", {"top": "P"}, (("base", "support", "a"), *_LENGTH)),
        length=1,
        along=0.25,
    ),
    "support-elastic": Aid(
        "Pinned column with an elastic support between its ends",
        lambda spring, height: _supported(height, "pinned–pinned", spring),
        ("κ", "Stiffness κ of the support: its force per movement, times L³/EI"),
        np.geomspace(1, 1e4, 241),
        (1, 5, 10, 20, 50, 100, 150, 200, 500, 1000, 10000),
        ("a/L", "height a/L of the support"),
        (0.1, 0.2, 0.3, 0.4, 0.5),
        "K refers to the whole length L, the load P and the column's EI. A support at mid-height is as good "
        "as rigid from κ = 16π² on.",
        Sketched(100, 0.4, {"top": "P"}, (("base", "support", "a"), *_LENGTH)),
        length=1,
        along=0.85,
    ),
    **{
        f"portal-{roof}-{base}": Aid(
            f"{roof.capitalize()} portal on {base} bases",
            partial(_portal, base, slope),
            ("t", "Ratio t of the rafter's EI/b to the column's EI/h"),
            np.geomspace(0.1, 10, 81),
            (0.1, 0.15, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 10),
            ("b/h", "ratio b/h of the span to the height"),
            (1, 3, 5, 8),
            "K refers to the column's height h, its EI and its force. "
            "The bases are ideal. The roof has an even "
            f"load{', and rises 1 in 4' * bool(slope)}, and the rafter's own compression is counted.",
            Sketched(1, 1.4, {}, (("a", "b", "h"), ("a", "e", "b"))),
            along=0.15,
            symmetric=partial(_portal, base, slope, symmetric=True),
        )
        for roof, slope in (("flat", 0), ("pitched", 0.25))
        for base in ("pinned", "fixed")
    },
    "crane-pair": Aid(
        "A pair of crane columns, unequally loaded",
        _crane_pair,
        ("t", "Ratio t of the upper shaft's I to the lower's"),
        np.geomspace(0.05, 1, 61),
        (0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.7, 1),
        ("s", "share s of the crane's load that the other column has"),
        (0, 0.25, 0.5, 0.75, 1),
        "K is that of the lower shaft on the left, and refers to "
        "its height H, its EI and its force 1.25 P. The "
        "bases are ideal clamps, and the roof is hinged. At s = 1 "
        "each is a single stepped column with a free top.",
        Sketched(
            0.3,
            0.5,
            {"b": "P", "c": "P/4", "d": "P/4", "e": "sP"},
            (("a", "b", "H"), ("b", "c", "H/2")),
            (("ab", "I", 0.4), ("fe", "I", 0.4)),
        ),
        along=0.7,
    ),
}


def aid_grid(name: str, x: Any = None) -> xr.Dataset:
    """K over its own span of x, or over these values."""
    aid, rows, symmetric = AIDS[name], [], []
    x = np.asarray(aid.span if x is None else x, float)
    for curve in aid.curves:
        found = kgrid.frame_buckling(**aid.model(x, curve))
        whole = aid.length and np.pi / aid.length / np.sqrt(found.load_factor)
        rows.append(found.K[:, 0] if aid.length is None else whole)
        held = aid.symmetric and kgrid.frame_buckling(**aid.symmetric(x, curve)).load_factor
        symmetric.append(
            np.zeros(x.size, bool) if held is None else held < found.load_factor * (1 + 1e-8)
        )
    coords = {
        dim: (dim, list(values), {"symbol": symbol, "long_name": title})
        for dim, values, (symbol, title) in (("x", x, aid.x), ("curve", aid.curves, aid.by))
    }
    variables = {
        "K": (("curve", "x"), rows, ATTRIBUTES["K"]),
        "symmetric": (("curve", "x"), symmetric),
    }
    return xr.Dataset(variables, coords, {"aid": name})


def formula_of(name: str, ends: str, x: str = "x") -> str:
    return FORMULA.format(k=ENDS[ends][3], x=x, power=AIDS[name].power)


def coefficients_of(name: str) -> dict[str, list[float]]:
    """a and b, by the ends."""
    return json.loads(FITS.read_text("utf-8"))[name]
