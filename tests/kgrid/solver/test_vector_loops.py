"""A loop that falls back to scalar code gives the same K in silence, several times as slowly."""

import re

import llvmlite.binding
import numpy as np
import pytest

import kgrid
from kgrid._restraints.measures import MEASURES
from kgrid._solver import kernels, on_demand, signed

FEATURES = llvmlite.binding.get_host_cpu_features()
pytestmark = pytest.mark.skipif(
    not (FEATURES.get("avx2") or FEATURES.get("neon")), reason="needs AVX2 or NEON"
)
VALUES = np.linspace(1, 2, 60)
SIGNED = {
    "braced": {"frame": "braced", "measure": "r"},
    "sway": {"frame": "sway", "measure": "r"},
    "partial": {"frame": "partial", "measure": "xi", "lateral": 1},
    "leaning": {"frame": "sway", "measure": "g", "leaning": 1},
}


@pytest.fixture(autouse=True)
def _compiled_at_once(monkeypatch):
    monkeypatch.setattr(on_demand, "PATIENCE", 0)


def multiply_adds(kernel, kind):
    """How many of that type each block of the optimised code has, if any."""
    blocks = []
    for compiled in kernel.compiled.overloads.values():
        # inspect_llvm() is empty for code that came from the cache.
        blocks += re.split(r"\n(?=[\w.]+:)", str(compiled.library._get_module_for_linking()))
    counts = (len(re.findall(rf"call {kind} @llvm\.fmuladd", block)) for block in blocks)
    return [count for count in counts if count]


@pytest.mark.parametrize("by_rows", [True, False])
def test_both_passes_of_the_positive_path_are_vector_loops(by_rows):
    kgrid.k_factor(VALUES[:, None] if by_rows else VALUES, VALUES, frame="sway")
    kernel = kernels.POSITIVE_ROWS if by_rows else kernels.positive_cells(MEASURES["g"].form)
    assert len(multiply_adds(kernel, r"<\d+ x double>")) >= 2  # the first guess, and the proof


@pytest.mark.parametrize("kind", SIGNED)
def test_the_signed_path_has_no_scalar_arithmetic(kind):
    """Its blocks have a fixed length, so no loop has a scalar remainder."""
    kgrid.solve(-0.1 * VALUES, VALUES, **SIGNED[kind])
    kernel = kernels.signed_cells(signed.KINDS.index(kind), MEASURES[SIGNED[kind]["measure"]].form)
    assert multiply_adds(kernel, r"<\d+ x double>") and not multiply_adds(kernel, "double")
