import json

import numpy as np
import pytest
import xarray as xr
from figure_checks import assert_clean
from support import DATA, EXAMPLES, INF, assert_refused, exact_k, kgrid_command

import charts
import kgrid
from charts._figures.plane_frame import frame_figure
from kgrid._plane_frames.model_file import read_model
from kgrid._plane_frames.shape import solved_frame

FRAMES = EXAMPLES / "frames"
PORTAL = (FRAMES / "portal.toml").read_text()


def test_the_first_model_format_still_opens():
    found = json.loads(kgrid_command("frame", DATA / "model-format-1.toml", "--json").stdout)
    assert round(found["load_factor"], 8) == 0.71125788 and round(found["K"][0], 7) == 3.0118432
    assert {"members", "force", "share", "xi_a", "xi_b", "lateral"} < set(found)


@pytest.mark.parametrize("path", sorted(FRAMES.glob("*.toml")), ids=lambda path: path.stem)
def test_every_example_is_drawn_cleanly(path, monkeypatch):
    file = read_model(path)
    solved = solved_frame(file.model, file.numbers({}))
    options = dict.fromkeys(("title", "width", "page"))
    assert_clean(frame_figure(solved, file.title, note=True, **options), monkeypatch)


def test_the_drawn_shape_is_the_exact_one():
    file = read_model(FRAMES / "supported-column.toml")
    moves = solved_frame(file.model, file.numbers({"spring": 0, "height": 0.5})).movements()
    assert moves[0].real == pytest.approx(
        np.sin(np.linspace(0, np.pi / 2, moves.shape[1])), abs=1e-8
    )


@pytest.mark.parametrize("suffix", ["nc", "zarr", "npz", "json", "csv", "xlsx"])
def test_a_sweep_saves_and_opens(tmp_path, suffix):
    grid = kgrid.sweep_model(FRAMES / "portal.toml", girder=[0.5, 1, 2], base=[0, 6, INF])
    assert float(grid.K.sel(girder=2, base=6, member="left")) == pytest.approx(
        exact_k("sway", 0.5, 1)
    )
    kgrid.save_grid(grid, tmp_path / f"g.{suffix}")
    xr.testing.assert_allclose(kgrid.open_grid(tmp_path / f"g.{suffix}"), grid, rtol=1e-14)
    axes = ["--axis", "girder=0.5,1,2", "--axis", "base=0,6,inf"]
    done = kgrid_command(
        "sweep", "--model", FRAMES / "portal.toml", *axes, "-o", tmp_path / f"g.{suffix}"
    )
    assert done.returncode == 0, done.stderr
    opened = kgrid.open_grid(tmp_path / f"g.{suffix}")
    xr.testing.assert_allclose(opened, grid, rtol=1e-14)
    with pytest.warns(UserWarning, match="coarse"):
        assert "left" in charts.caption(
            charts.plot(opened, x="girder", by="base", at={"member": "left"})
        )


def test_a_cell_with_no_answer_does_not_stop_the_rest():
    with pytest.warns(UserWarning, match="2 of 3 cells"):
        grid = kgrid.sweep_model(FRAMES / "supported-column.toml", height=[0, 0.3, 1])
    assert (
        grid.status.values.tolist() == [3, 0, 3]
        and round(float(grid.load_factor[1]), 6) == 31.755046
    )
    with pytest.raises(kgrid.InputError, match="mechanism"):
        kgrid.sweep_model(FRAMES / "tapered-column.toml", base_turn=0, ratio=[0.5, 1])


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('EI = "girder"', "EI = 1", "girder is never used"),
        ('EI = "girder"', "EI = \"__import__('os')\"", "members.girder.EI"),
        ('EI = "girder"', 'EI = "sqrt(-girder)"', "members.girder.EI has no value"),
        ("[loads]", "[load]", "did you mean 'loads'"),
        ("b = [0, -1]", "b = [0, true]", "loads.b is True"),
        ("span = 1", "span = 1\nspan = 2", "not valid TOML"),
    ],
)
def test_a_bad_file_gets_one_line(tmp_path, old, new, words):
    (tmp_path / "m.toml").write_text(PORTAL.replace(old, new))
    assert_refused(kgrid_command("frame", tmp_path / "m.toml"), words)


def test_an_unknown_parameter_is_refused():
    assert_refused(
        kgrid_command("frame", FRAMES / "portal.toml", "--set", "rise=1"), "span, girder"
    )


def test_the_first_stored_grid_of_a_model_still_opens():
    grid = kgrid.open_grid(DATA / "version-3" / "portal.nc")
    assert round(float(grid.load_factor.sel(girder=1, base=0)), 7) == 1.8212928
