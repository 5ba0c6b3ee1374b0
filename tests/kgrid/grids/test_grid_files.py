import json
import shutil
import sys

import h5py
import netCDF4
import numpy as np
import openpyxl
import pytest
import xarray as xr
from support import DATA, FRAMES, INF, exact_k, needs, through_libreoffice

import kgrid
from kgrid._grids.formats import netcdf
from kgrid._grids.interpolation import interpolation_estimate, smallest_axis
from kgrid._restraints.frames import FRAMES as CONSTANTS

SUFFIXES = ("nc", "zarr", "npz", "json", "csv", "xlsx")
G = [0, 0.5, 1, 4, INF]


def saved(grid, path, **options):
    kgrid.save_grid(grid, path, **options)
    return kgrid.open_grid(path)


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize(
    "axes",
    [
        {"g_a": G, "g_b": G[1:]},
        {"r_a": [-0.9, 0, 1.2], "r_b": [0, 1]},
        {"xi_a": [3, 0, 1], "xi_b": [2]},
    ],
)
def test_every_format_reads_back_whole(tmp_path, suffix, axes):
    grid = kgrid.sweep("sway", **axes)
    back = saved(grid, tmp_path / f"größe.{suffix}")
    xr.testing.assert_allclose(back.sortby(list(axes)), grid.sortby(list(axes)), rtol=1e-15)
    assert (
        back["mode"].dtype,
        back.attrs["frame"],
        back.attrs["b0"],
        back.attrs["format_version"],
    ) == (np.int8, "sway", 6, 1)


@pytest.mark.parametrize("suffix", SUFFIXES[:-1])
def test_partial_grids(tmp_path, suffix):
    grid = kgrid.sweep("partial", xi_a=[0, 1], xi_b=[0, 2, INF], lateral=[0, 5, INF], chunks=2)
    back = saved(grid, tmp_path / f"k.{suffix}")
    xr.testing.assert_equal(back, grid.compute())
    assert back.attrs["max_interpolation_error"] == INF


def test_matrix_csv_holds_only_mode_one(tmp_path):
    grid = kgrid.sweep("braced", g_a=G, g_b=G[:2])
    xr.testing.assert_allclose(saved(grid, tmp_path / "k.csv", layout="matrix"), grid)
    with pytest.raises(kgrid.InputError, match="modes above 1"):
        kgrid.save_grid(kgrid.sweep("sway", g_a=[-1], g_b=[0]), tmp_path / "k.csv", layout="matrix")
    assert kgrid.open_grid(tmp_path / "k.csv").attrs["frame"] == "braced"


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_version_1_files_still_open(suffix):
    grid = kgrid.open_grid(DATA / "version-1" / f"sway.{suffix}")
    assert grid.K.shape == (9, 9)
    assert kgrid.lookup(grid, 2.5, 0) == pytest.approx(exact_k("sway", 2.5, 0), rel=1e-12)
    assert kgrid.lookup(grid, 1, 3) == pytest.approx(
        exact_k("sway", 1, 3), rel=grid.attrs["max_interpolation_error"]
    )


def test_netcdf_is_cf_and_opens_without_kgrid(tmp_path):
    from compliance_checker.runner import CheckSuite, ComplianceChecker

    path = tmp_path / "k.nc"
    kgrid.save_grid(kgrid.sweep("sway"), path)
    CheckSuite.load_all_available_checkers()
    assert ComplianceChecker.run_checker(
        str(path), ["cf:1.11"], 0, "strict", output_filename=str(tmp_path / "report")
    ) == (True, False)
    with h5py.File(path) as file:
        assert (file["K"][-1, 0], file["mode"].dtype) == (2, np.int8)
    with xr.open_dataset(path) as grid:
        assert {"g_a", "xi_b"} <= set(grid.coords) and grid.attrs["max_interpolation_error"] <= 5e-4


def test_json_is_strict(tmp_path):
    kgrid.save_grid(kgrid.sweep("sway", g_a=G, g_b=G), tmp_path / "k.json")
    assert (
        json.loads((tmp_path / "k.json").read_text(), parse_constant=pytest.fail)["K"][-1][-1]
        == "inf"
    )


def test_non_ascii_paths_as_on_windows(tmp_path, monkeypatch):
    monkeypatch.setattr(netcdf, "ASCII_PATHS_ONLY", True)
    (tmp_path / "søyle").mkdir()
    assert (
        float(saved(kgrid.sweep("sway", g_a=G, g_b=G), tmp_path / "søyle" / "ξ.nc").K[0, -1]) == 2
    )


def test_a_large_grid_stays_on_disk_and_looks_up_the_same(tmp_path, monkeypatch):
    grid, g = kgrid.sweep("sway"), np.geomspace(0.01, 100, 50)
    expected = kgrid.lookup(grid, g, g[::-1])
    monkeypatch.setattr("kgrid._grids.formats.files.LOADED_BELOW", 0)
    monkeypatch.setattr("kgrid._grids.lookup._ROWS_IN_MEMORY", 5000)
    for suffix in ("nc", "zarr"):
        with saved(grid, tmp_path / f"k.{suffix}") as back:
            np.testing.assert_array_equal(kgrid.lookup(back, g, g[::-1]), expected)


@pytest.mark.filterwarnings("ignore::kgrid.HigherModeWarning")
@pytest.mark.parametrize("frame", FRAMES)
@pytest.mark.parametrize(
    "r",
    [
        np.linspace(0, 1, 3),
        np.linspace(0, 1, 257),
        np.linspace(0, 1, 1500),
        np.linspace(0, 1, 90) ** 2,
        np.linspace(0.01, 1.4, 30),
        np.array([0, 1e-4, 0.3, 0.31, 1]),
    ],
)
def test_the_estimate_holds_and_is_not_loose(frame, r):
    grid = kgrid.sweep(frame, r_a=r, r_b=r)
    bound, _ = interpolation_estimate(CONSTANTS[frame], r, r)
    inside = np.concatenate(
        [
            (r[1:] + r[:-1]) / 2,
            r[0] + (r[1] - r[0]) * np.geomspace(1e-9, 1, 100),
            np.linspace(r[0], r[-1], 300)[1:-1],
        ]
    )
    g = CONSTANTS[frame].b0 / CONSTANTS[frame].c * (1 / inside - 1)
    worst = np.abs(
        kgrid.lookup(grid, g[:, None], g) / kgrid.k_factor(g[:, None], g, frame=frame) - 1
    ).max()
    assert worst <= bound < worst * (1.2 if r.size > 200 else 30)


def test_no_bound_and_no_lookup_across_the_limit(tmp_path):
    r = np.linspace(-0.5, 1, 31)
    grid = saved(kgrid.sweep("sway", r_a=r, r_b=r), tmp_path / "k.nc")
    assert (
        grid.attrs["max_interpolation_error"] == INF and "limit" in grid.attrs["interpolation_note"]
    )
    with pytest.warns(kgrid.OutsideGridWarning, match="2 of 4"):
        k = kgrid.lookup(grid, [-10.01, -0.2, -20, np.nan], [4, 1, 1, 1])
    np.testing.assert_allclose(k, [np.nan, np.nan, exact_k("sway", -20, 1), np.nan], rtol=1e-3)


def test_lookup_stays_inside_an_axis_of_g():
    grid = kgrid.sweep("braced", g_a=[-10, -5, 0, 5, 10], g_b=[1, 2])
    with pytest.warns(kgrid.OutsideGridWarning, match="3 of 4"):
        assert np.isnan(kgrid.lookup(grid, [50, -50, 1, 10], [1, 1, 2.001, 2])).tolist() == [
            True,
            True,
            True,
            False,
        ]


@pytest.mark.parametrize("frame", FRAMES)
def test_tolerance_picks_the_smallest_grid(frame):
    r = smallest_axis(CONSTANTS[frame], 1e-5)
    assert interpolation_estimate(CONSTANTS[frame], r, r)[0] <= 1e-5
    for fewer in (np.linspace(0, 1, r.size - 1) ** power for power in (1, 2)):
        assert interpolation_estimate(CONSTANTS[frame], fewer, fewer)[0] > 1e-5


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_truncated_files_are_refused(tmp_path, suffix):
    path = tmp_path / f"k.{suffix}"
    kgrid.save_grid(kgrid.sweep("sway", g_a=G, g_b=G), path)
    part = path / "q" / "0.0" if suffix == "zarr" else path
    part.write_bytes(part.read_bytes()[: part.stat().st_size * 2 // 3])
    with pytest.raises(kgrid.InputError, match=r"truncated|damaged"):
        kgrid.open_grid(path)


def test_foreign_newer_and_missing_files(tmp_path):
    xr.Dataset({"K": ("x", [1.0])}).to_netcdf(tmp_path / "foreign.nc")
    newer = shutil.copyfile(DATA / "version-1" / "sway.nc", tmp_path / "newer.nc")
    with netCDF4.Dataset(newer, "a") as file:
        file.format_version = 3
    (tmp_path / "list.json").write_text("[1]")
    for name, words in (
        ("foreign.nc", "not a kgrid grid"),
        ("list.json", "not a kgrid grid"),
        ("newer.nc", "version 3.*upgrade"),
        ("absent.nc", "cannot read"),
    ):
        with pytest.raises(kgrid.InputError, match=words):
            kgrid.open_grid(tmp_path / name)


@needs("soffice")
def test_the_workbook_recalculates_to_the_right_k(tmp_path):
    r = np.linspace(-0.5, 1.25, 71)
    grid = kgrid.sweep("sway", r_a=r, r_b=r[10:])
    kgrid.save_grid(grid, tmp_path / "k.xlsx")
    cases = {
        (1.38, 1.63): exact_k("sway", 1.38, 1.63),
        (0, "inf"): 2,
        ("pinned", "∞"): "inf",
        (-0.5, 0): exact_k("sway", -0.5, 0),
        (-9, 0.3): exact_k("sway", -9, 0.3),
        (-10.01, 4): "across the limit",
        (1, -8): "outside the grid",
        (-1, 1): "outside the grid",
        ("abc", 1): "type a number or inf",
        (None, 1): "type a number or inf",
    }
    book = openpyxl.load_workbook(tmp_path / "k.xlsx")
    for index, ends in enumerate(cases):
        book["Lookup"]["B3"], book["Lookup"]["B4"] = ends
        book.save(tmp_path / f"case{index}.xlsx")
    through_libreoffice(tmp_path, *tmp_path.glob("case*"))
    for index, (ends, expected) in enumerate(cases.items()):
        sheet = openpyxl.load_workbook(tmp_path / "done" / f"case{index}.xlsx", data_only=True)[
            "Lookup"
        ]
        close = expected if isinstance(expected, str) else pytest.approx(expected, rel=2e-3)
        assert sheet["B5"].value == close, ends
        assert sheet["B6"].value == (None if isinstance(expected, str) else 1 + (ends[0] == -0.5))


def test_a_missing_extra_gives_the_install_command(tmp_path, monkeypatch):
    for module in ("zarr", "dask", "dask.array"):
        monkeypatch.setitem(sys.modules, module, None)
    for call in (
        lambda: kgrid.sweep("sway", chunks=9),
        lambda: kgrid.open_grid(DATA / "version-1" / "sway.zarr"),
    ):
        with pytest.raises(ImportError, match=r"pip install \"\.\[large\]\""):
            call()


def test_a_folder_that_is_not_only_a_store_is_never_replaced(tmp_path):
    grid, store = kgrid.sweep("sway", g_a=G, g_b=G), tmp_path / "k.zarr"
    kgrid.save_grid(grid, store)
    kgrid.save_grid(grid, store)
    (store / "notes.txt").write_text("mine")
    with pytest.raises(kgrid.InputError, match="more than a kgrid store"):
        kgrid.save_grid(grid, store)
    assert (store / "notes.txt").read_text() == "mine" and list(tmp_path.iterdir()) == [store]


def test_a_store_moved_aside_by_a_killed_process_comes_back(tmp_path):
    shutil.copytree(DATA / "version-1" / "sway.zarr", tmp_path / ".k.zarr.kgrid-previous")
    assert kgrid.open_grid(tmp_path / "k.zarr").K.shape == (9, 9)


def worst_lookup(grid):
    g = np.geomspace(1e-3, 1e4, 400)
    exact = kgrid.k_factor(g[:, None], g, frame=grid.attrs["frame"])
    return np.abs(kgrid.lookup(grid, g[:, None], g) / exact - 1).max()


@pytest.mark.parametrize(
    ("change", "least"),
    [
        (lambda grid: grid.isel(r_a=slice(None, None, 64), r_b=slice(None, None, 64)), 0.015),
        (lambda grid: grid.assign(q=grid.q * 1.02), 0.009),
        (lambda grid: grid.transpose("r_b", "r_a"), 1e-4),
    ],
)
def test_the_bound_is_true_of_a_grid_that_xarray_changed(tmp_path, change, least):
    change(saved(kgrid.sweep("sway"), tmp_path / "k.nc")).to_netcdf(tmp_path / "changed.nc")
    grid = kgrid.open_grid(tmp_path / "changed.nc")
    assert grid.K.dims == ("r_a", "r_b")
    assert least < worst_lookup(grid) <= grid.attrs["max_interpolation_error"] < 10 * least


def test_the_bound_is_true_of_a_rounded_matrix_with_no_last_newline(tmp_path):
    kgrid.save_grid(kgrid.sweep("braced"), tmp_path / "k.csv", layout="matrix")
    head, *rows = (line.split(",") for line in (tmp_path / "k.csv").read_text().splitlines())
    rounded = [[row[0], *(f"{float(k):.2f}" for k in row[1:])] for row in rows]
    (tmp_path / "k.csv").write_text("\n".join(map(",".join, [head, *rounded])))
    grid = kgrid.open_grid(tmp_path / "k.csv")
    assert 0.008 < worst_lookup(grid) <= grid.attrs["max_interpolation_error"] < 0.011
    assert "stored values are off" in grid.attrs["interpolation_note"]


def test_a_transposed_matrix_keeps_its_axes(tmp_path):
    (tmp_path / "k.csv").write_text("K sway g_b \\ g_a,0,inf\n0,1,2\n")
    assert kgrid.open_grid(tmp_path / "k.csv").K.values.tolist() == [[1], [2]]
