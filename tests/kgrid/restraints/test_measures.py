"""Every measure of the registry works everywhere."""

import json

import numpy as np
import openpyxl
import pytest
import xarray as xr
from support import FRAMES, INF, exact_k, kgrid_command, needs, through_libreoffice

import kgrid
from kgrid._restraints.measures import MEASURES

# From the codes' definitions: ξ, b₀ and c give the value.
DEFINITIONS = {
    "g": lambda xi, b0, c: b0 / xi,
    "xi": lambda xi, b0, c: xi,
    "r": lambda xi, b0, c: xi / (xi + c),
    "ec2": lambda xi, b0, c: 1 / xi,
    "eta": lambda xi, b0, c: 4 / (4 + xi),
    "gb": lambda xi, b0, c: xi / b0,
    "is800": lambda xi, b0, c: b0 / (b0 + xi),
}
IDEAL = {
    "g": (0, INF),
    "xi": (INF, 0),
    "r": (1, 0),
    "ec2": (0, INF),
    "eta": (0, 1),
    "gb": (INF, 0),
    "is800": (0, 1),
}
CONSTANTS = {"braced": (2, 4.8), "sway": (6, 2.4)}
NEW = ("ec2", "eta", "gb")


@pytest.mark.parametrize(
    ("frame", "measure", "ends", "k"),
    [
        ("sway", "ec2", (2, 3), 3.5726),
        ("braced", "eta", (0.075, 0.075), 0.5202),
        ("sway", "eta", (0.6, 0.4), 1.4767),
        ("sway", "gb", (0.5, 10), 1.2971),
    ],
)
def test_known_values(frame, measure, ends, k):
    done = kgrid_command("k", "--frame", frame, "--as", measure, *ends, "--json")
    looked_up = kgrid.lookup(kgrid.sweep(frame), *ends, measure=measure)
    assert (json.loads(done.stdout)["K"], looked_up) == pytest.approx((k, k), abs=6e-5)


@pytest.mark.parametrize("frame", FRAMES)
@pytest.mark.parametrize("measure", MEASURES)
def test_each_measure_is_its_definition(frame, measure):
    xi = np.array([1e-3, 0.7, 30, -0.3, -40])
    values = DEFINITIONS[measure](xi, *CONSTANTS[frame])
    exact = [exact_k(frame, value, 0.7, measure="xi") for value in xi]
    assert kgrid.solve(values, values[1], frame=frame, measure=measure).K == pytest.approx(
        exact, rel=1e-12
    )
    for other in MEASURES:
        assert kgrid.convert(IDEAL[measure], measure, other, frame=frame).tolist() == list(
            IDEAL[other]
        )
        expected = DEFINITIONS[other](xi, *CONSTANTS[frame])
        assert kgrid.convert(values, measure, other, frame=frame) == pytest.approx(
            expected, rel=1e-11
        )
    fixed, pinned = IDEAL[measure]
    k = kgrid.solve([fixed, pinned], [fixed, pinned], frame=frame, measure=measure).K
    assert k.tolist() == ([0.5, 1] if frame == "braced" else [1, INF])
    named = kgrid.Formula("A", frame, f"1000 + {measure}A")
    assert named(CONSTANTS[frame][0] / xi, 1) - 1000 == pytest.approx(values, abs=1e-9)


def test_a_partial_frame_takes_only_measures_that_do_not_depend_on_the_frame():
    k = kgrid.solve(0.5, 0.8, frame="partial", measure="eta", lateral=3).K
    assert k == pytest.approx(exact_k("partial", 4, 1, 3, "xi"))
    with pytest.raises(kgrid.InputError, match="ec2, eta"):
        kgrid.solve(1, 1, frame="partial", measure="gb", lateral=3)


@pytest.mark.parametrize("suffix", ["nc", "zarr", "npz", "json", "csv", "xlsx"])
@pytest.mark.parametrize("measure", NEW)
def test_grids(tmp_path, measure, suffix):
    axis = np.linspace(0, 1, 21)
    grid = kgrid.sweep("braced", **{f"{measure}_b": axis[1:], f"{measure}_a": axis})
    kgrid.save_grid(grid, tmp_path / f"k.{suffix}")
    back = kgrid.open_grid(tmp_path / f"k.{suffix}")
    xr.testing.assert_allclose(back.sortby(list(grid.K.dims)), grid)
    assert back.K.dims == MEASURES[measure].dims and back.attrs["format_version"] == 2
    exact = kgrid.solve(0.33, 0.71, frame="braced", measure=measure).K
    bound = back.attrs["max_interpolation_error"]
    assert (
        kgrid.lookup(back, 0.33, 0.71, measure=measure) == pytest.approx(exact, rel=bound)
        and bound < 0.01
    )


@needs("soffice")
def test_a_workbook_asks_for_its_own_measure(tmp_path):
    kgrid_command(
        "sweep", "--frame", "sway", "--as", "eta", "-n", 41, "-o", tmp_path / "k.xlsx", check=True
    )
    book = openpyxl.load_workbook(tmp_path / "k.xlsx")
    assert book["Lookup"]["A3"].value == "η_1"
    book["Lookup"]["B3"], book["Lookup"]["B4"] = 0.6, 0.4
    book.save(tmp_path / "k.xlsx")
    (done,) = through_libreoffice(tmp_path, tmp_path / "k.xlsx")
    assert round(openpyxl.load_workbook(done, data_only=True)["Lookup"]["B5"].value, 4) == 1.4767


def test_formulas_take_g_unless_told():
    assert kgrid.approximate("ec2-sway", 2, 3) == pytest.approx(3**0.5)
    assert kgrid.approximate("ec2-sway", 2, 3, measure="ec2") == pytest.approx(13**0.5)
    done = kgrid_command("k", "--frame", "sway", "--as", "ec2", 2, 3, "--formula", "ec2-sway")
    assert "ec2-sway = 3.60555" in done.stdout and "+0.92 %" in done.stdout and done.stderr == ""
    done = kgrid_command("k", "--frame", "sway", 0.1, 3, "--formula", "ec2-sway")
    assert "--as ec2" in done.stderr and "outside the formula's stated range" in done.stderr
    assert "usually a slip" in kgrid_command("k", "--frame", "sway", "--as", "beta", 1.2, 0).stderr


def test_stated_ranges_and_twins():
    gb, ec2 = kgrid.compare("sway", ["gb50017-sway", "ec2-sway"])
    # As both ends near pinned, the exact K² tends to π²/6 over K₁ + K₂, where the formula has 1.52.
    least = 100 * ((1.52 * 6 / np.pi**2) ** 0.5 - 1)
    assert (gb.stated_min_error_pct, gb.stated_max_error_pct) == pytest.approx(
        (least, 1.67), abs=0.01
    )
    assert ec2.stated_min_error_pct < -12.2
    g = np.geomspace(1e-3, 1e3, 13)
    twins = {f.name: kgrid.FORMULAS[f.same_as] for f in kgrid.FORMULAS.values() if f.same_as}
    assert len(twins) == 4
    for name, twin in twins.items():
        assert twin.same_as == name
        np.testing.assert_allclose(
            kgrid.approximate(name, g[:, None], g), twin(g[:, None], g), rtol=1e-11
        )
