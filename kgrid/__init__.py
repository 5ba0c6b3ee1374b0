"""Exact effective length factors K of columns, P_cr = π²EI/(KL)².

The names in `__all__` are the whole public interface. Each is imported on first use, so that one
K costs neither NumPy, numba nor xarray.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from kgrid._base.errors import HigherModeWarning, InputError, OutsideGridWarning
from kgrid._columns.exact import k_factor, k_from_springs, solve
from kgrid._version import __version__

if _TYPE_CHECKING:
    from kgrid import design
    from kgrid._columns.bracing import required_bracing
    from kgrid._columns.shapes import inflection_points, mode_shape
    from kgrid._columns.stepped import stepped_buckling
    from kgrid._columns.storey import storey_buckling
    from kgrid._formulas.catalogue import FORMULAS, approximate
    from kgrid._formulas.compare import compare
    from kgrid._formulas.fit import fit
    from kgrid._formulas.formula import Formula
    from kgrid._formulas.hellesland import (
        approximate_inflection_points,
        modified_iteration,
        modified_iteration_steps,
    )
    from kgrid._grids.formats.files import open_grid, save_grid
    from kgrid._grids.lookup import lookup
    from kgrid._grids.sweep import sweep
    from kgrid._plane_frames.buckling import frame_buckling
    from kgrid._plane_frames.sweep import sweep_model
    from kgrid._restraints.conversion import convert

_HOMES = {
    "stepped_buckling": "_columns.stepped",
    "storey_buckling": "_columns.storey",
    "convert": "_restraints.conversion",
    "FORMULAS": "_formulas.catalogue",
    "Formula": "_formulas.formula",
    "approximate": "_formulas.catalogue",
    "approximate_inflection_points": "_formulas.hellesland",
    "compare": "_formulas.compare",
    "fit": "_formulas.fit",
    "frame_buckling": "_plane_frames.buckling",
    "sweep_model": "_plane_frames.sweep",
    "inflection_points": "_columns.shapes",
    "lookup": "_grids.lookup",
    "mode_shape": "_columns.shapes",
    "modified_iteration": "_formulas.hellesland",
    "modified_iteration_steps": "_formulas.hellesland",
    "open_grid": "_grids.formats.files",
    "required_bracing": "_columns.bracing",
    "save_grid": "_grids.formats.files",
    "sweep": "_grids.sweep",
}
__all__ = [
    "FORMULAS",
    "Formula",
    "HigherModeWarning",
    "InputError",
    "OutsideGridWarning",
    "__version__",
    "approximate",
    "approximate_inflection_points",
    "compare",
    "convert",
    "design",
    "fit",
    "frame_buckling",
    "inflection_points",
    "k_factor",
    "k_from_springs",
    "lookup",
    "mode_shape",
    "modified_iteration",
    "modified_iteration_steps",
    "open_grid",
    "required_bracing",
    "save_grid",
    "solve",
    "stepped_buckling",
    "storey_buckling",
    "sweep",
    "sweep_model",
]


def __getattr__(name: str) -> object:
    if name == "design":
        return _import_module("kgrid.design")
    if name not in _HOMES:
        raise AttributeError(f"module 'kgrid' has no attribute {name!r}")
    return getattr(_import_module(f"kgrid.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
