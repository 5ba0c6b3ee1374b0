"""Labelled arguments are paired by name, and no scale of units changes K."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from support import INF, exact_k

import kgrid

ONE = {"length": 1, "stiffness": 1}
FORCE = [[1, 1], [9, 1]]
TOP_FREE = {"frame": "sway", "xi_base": INF, "xi_top": 0}


@pytest.mark.parametrize(("member", "case", "named"), [("column", "combo", None), ("u", "v", "u")])
def test_the_order_of_dimensions_changes_nothing(member, case, named):
    g, force = xr.DataArray([1, 10], dims=member), xr.DataArray(FORCE, dims=(member, case))
    for given in (force, force.T):
        found = kgrid.storey_buckling(g, g, force=given, member_dim=named, **ONE)
        assert round(float(found.K.isel({member: 0, case: 0})), 3) == 3.743
        shafts = kgrid.stepped_buckling(force=given, member_dim=named, **ONE, **TOP_FREE)
        assert shafts.K.isel({case: 1}).values == pytest.approx([4, 4])


def test_an_unclear_dimension_is_refused():
    g, force = xr.DataArray([1, 10], dims="u"), xr.DataArray(FORCE, dims=("u", "v"))
    for ends, named in ((g, None), (1, None), (g, "w")):
        with pytest.raises(kgrid.InputError, match="member_dim"):
            kgrid.storey_buckling(ends, ends, force=force, member_dim=named, **ONE)


def test_indexes_that_differ_are_refused():
    force = pd.DataFrame(FORCE, index=["L1", "L2"])
    leaning = pd.Series([0, 10], index=["L2", "L1"])
    with pytest.raises(kgrid.InputError, match="different indexes"):
        kgrid.storey_buckling(1, 1, force=force, leaning=leaning, **ONE)
    found = kgrid.storey_buckling(1, 1, force=force, leaning=leaning.sort_index(), **ONE)
    assert round(found.K[0, 0], 3) == 3.155
    g = xr.DataArray([10, 1], coords={"mark": ["L1", "L2"]})
    series = pd.Series([1, 10], index=["L2", "L1"])
    with pytest.raises(kgrid.InputError, match="different indexes"):
        kgrid.k_factor(g, series, frame="sway")
    with pytest.raises(kgrid.InputError, match="different indexes"):
        kgrid.storey_buckling(g, series, force=1, **ONE)
    assert round(float(kgrid.k_factor(g, series.sort_index(), frame="sway")[0]), 3) == 3.010


@pytest.mark.parametrize("length", [1e-200, 1e-100, 1, 1e150])
@pytest.mark.parametrize("stiffness", [1e-300, 1, 1e300])
@pytest.mark.parametrize("force", [1e-300, 1, 1e300])
def test_any_scale_gives_the_same_k_or_a_refusal(length, stiffness, force):
    given = {"length": [length] * 2, "stiffness": stiffness, "force": force}
    representable = abs(np.log10(stiffness) - np.log10(force) - 2 * np.log10(length)) < 290
    for solve, k in (
        (lambda: kgrid.storey_buckling(1, 1, **given), exact_k("sway", 1, 1, steps=20)),
        (lambda: kgrid.stepped_buckling(**given, **TOP_FREE), 4),
    ):
        try:
            assert solve().K == pytest.approx([k, k], rel=1e-12)
        except kgrid.InputError:
            assert not representable
