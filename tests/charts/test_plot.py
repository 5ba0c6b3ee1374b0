"""Any grid as a figure. What is drawn is read back as data, and held against the solver."""

import csv
import json
import re

import matplotlib
import numpy as np
import pypdf
import pytest
import xarray as xr
from figure_checks import assert_clean
from support import INF, assert_refused, exact_k, kgrid_command

import charts
import kgrid

WHOLE = np.r_[0, np.geomspace(0.01, 100, 118), INF]
LEANING = kgrid.sweep("sway", g_a=WHOLE, g_b=WHOLE, leaning=[0, 1, 5])
ONE = {"at": {"leaning": 1}, "x": "g_a", "by": "g_b"}


@pytest.fixture
def data(tmp_path):
    def read(ax):
        charts.save(ax, tmp_path / "d.csv")
        _, *rows = filter(None, csv.reader((tmp_path / "d.csv").read_text("utf-8").splitlines()))
        names, *numbers = zip(*rows, strict=True)
        return np.array(names), *np.array(numbers, float)

    return read


def test_curves_lie_on_the_solver_and_are_all_labelled(data, monkeypatch):
    ax = charts.plot(LEANING, x="g_a", by="leaning", at={"g_b": INF}, width=90)
    n, g, k = data(ax)
    assert k == pytest.approx(kgrid.k_factor(g, INF, frame="sway", leaning=n.astype(float)), 1e-3)
    assert "G_B = ∞" in charts.caption(ax) and ax.get_xticklabels()[-1].get_text() == "∞"
    assert_clean(ax, monkeypatch)


def test_a_crease_is_drawn_sharp(data):
    grid = kgrid.sweep("partial", xi_a=[2], xi_b=[2, 9], lateral=np.geomspace(0.1, 100, 120))
    xi, kappa, k = data(charts.plot(grid, x="lateral", by="xi_b"))
    exact = kgrid.k_from_springs(2, xi.astype(float), frame="partial", lateral=kappa)
    assert k == pytest.approx(exact, 1e-3)


def test_contours_lie_on_the_solver(data, monkeypatch):
    ax = charts.plot(LEANING, kind="contours", a=1, b=3, **ONE)
    k, a, b = data(ax)
    assert k.astype(float) == pytest.approx(kgrid.k_factor(a, b, frame="sway", leaning=1), 3e-3)
    assert len(set(k)) > 30
    assert_clean(ax, monkeypatch)


def test_nothing_is_joined_across_the_limit():
    grid = kgrid.sweep("sway", r_a=np.linspace(-0.5, 1.4, 120), r_b=[-0.2, 0.5])
    ax = charts.plot(grid, x="r_a", by="r_b")
    curves = [line for line in ax.lines if len(line.get_xdata()) > 9]
    assert len(curves) == 6 and "limit" in charts.caption(ax)
    for line in curves:
        k, _, mode = kgrid.solve(line.get_xdata(), [[-0.2], [0.5]], frame="sway", measure="r")
        own = np.abs(k / line.get_ydata() - 1).max(axis=1) < 1e-3
        (mode,) = set(mode[own].ravel())
        assert (line.get_linestyle() == "--") == (mode > 1)


def test_a_coarse_grid_says_how_far_off_it_is(data):
    with pytest.warns(UserWarning, match="too coarse") as caught:
        ax = charts.plot(kgrid.sweep("braced", g_a=[0, 2, 4, 6, 8], g_b=[0, 5]), x="g_a", by="g_b")
    b, a, k = data(ax)
    true = 100 * np.abs(k / kgrid.k_factor(a, b.astype(float), frame="braced") - 1).max()
    assert true <= float(re.search(r"([\d.]+) %", str(caught[0].message))[1]) < 10 * true


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("leaning", {"frame": "sway", "leaning": 1}),
        ("partial", {"frame": "partial", "measure": "xi", "lateral": 5}),
    ],
)
def test_a_straightedge_across_a_fitted_nomograph(data, name, options):
    ax = charts.draw(f"nomograph-{name}")
    scale, value, x, y = data(ax)
    a, k, b = (scale == own for own in dict.fromkeys(scale))
    share = (x[k][0] - x[a][0]) / (x[b][0] - x[a][0])
    read = np.interp((1 - share) * y[a][:, None] + share * y[b], y[k], value[k])
    worst = 100 * np.abs(read / kgrid.solve(value[a][:, None], value[b], **options).K - 1).max()
    assert worst <= float(re.search(r"([\d.]+) %", charts.caption(ax))[1]) <= 0.3


def test_any_dataset_labels_its_own_figure(data):
    span = xr.DataArray(
        np.linspace(2, 9, 40), dims="s", attrs={"long_name": "Span $", "units": "m"}
    )
    kind = xr.DataArray([1.0, 2.0], coords={"kind": ["=thin", "thick"]})
    ax = charts.plot(xr.Dataset({"w": kind * span**2}, {"s": span}), x="s", by="kind", value="w")
    names, s, w = data(ax)
    assert w == pytest.approx(np.where(names == "thick", 2, 1) * s**2) and names[0] == "'=thin"
    assert ax.get_xlabel() == r"Span \$ $s$ (m)"


@pytest.mark.parametrize(
    "name", [None, "equal-k-sway", "equal-k-sway-eta", "error-ec2-sway", "leaning-fixed"]
)
def test_an_overlay_lands_on_the_labels(name):
    ax = charts.draw(name) if name else charts.plot(LEANING, kind="contours", **ONE)
    ticks = [
        {
            label.get_text(): at
            for label, at in zip(axis.get_ticklabels(), axis.get_ticklocs(), strict=True)
            if label.get_text()
        }
        for axis in (ax.xaxis, ax.yaxis)
    ]
    texts = [sorted(own)[3] for own in ticks]
    (line,) = charts.overlay(ax, *([float(text)] for text in texts))
    assert line.get_xydata()[0] == pytest.approx(
        [own[text] for own, text in zip(ticks, texts, strict=True)]
    )
    if name is None:  # its scales are real, so plain matplotlib is right too
        assert line.get_xydata()[0] == pytest.approx(list(map(float, texts)))


def test_a_stock_charts_data_is_in_its_labelled_units(data):
    k, a, b = data(charts.draw("equal-k-sway-ec2"))
    assert k[900].astype(float) == pytest.approx(exact_k("sway", 6 * a[900], 6 * b[900]), 1e-3)
    n, g, k = data(charts.draw("leaning-equal"))
    assert k == pytest.approx(kgrid.k_factor(g, g, frame="sway", leaning=n.astype(float)), 1e-3)


def test_a_size_that_is_meant_for_other_plots_stops_no_program():
    with matplotlib.rc_context({"font.size": 14}), pytest.warns(UserWarning, match="font_size"):
        ax = charts.draw("curve-equal", width=90)
    assert {label.get_fontsize() for label in ax.get_xticklabels()} == {8}


def test_a_journals_font_and_size(tmp_path, monkeypatch):
    with matplotlib.rc_context({"font.family": "DejaVu Sans", "font.size": 9}):
        from_settings = charts.draw("curves-sway", width=100)
    for ax in (
        from_settings,
        charts.draw("curves-sway", width=100, font="DejaVu Sans", font_size=9),
    ):
        assert ax.figure.get_figwidth() * 25.4 == pytest.approx(100)
        assert {label.get_fontsize() for label in ax.get_xticklabels()} == {9}
        assert_clean(ax, monkeypatch)
        charts.save(ax, tmp_path / "f.pdf")
        fonts = pypdf.PdfReader(tmp_path / "f.pdf").pages[0]["/Resources"]["/Font"].values()
        assert all("DejaVuSans" in font.get_object()["/BaseFont"] for font in fonts)
    with pytest.raises(kgrid.InputError, match="not installed"):
        charts.draw("curves-sway", font="No Such Sans")


def test_a_chart_refuses_anothers_data():
    for own, other in (("curves", "curves"), ("nomograph", "nomograph"), ("shapes", "shapes")):
        with pytest.raises(kgrid.InputError, match="not the data"):
            charts.CHARTS[f"{own}-braced"].draw(charts.CHARTS[f"{other}-sway"].data())
    with pytest.raises(kgrid.InputError, match="not the data"):
        charts.CHARTS["curves-braced"].draw(kgrid.sweep("sway"))
    assert "sway" in charts.caption(charts.CHARTS["curves-sway"].draw(kgrid.sweep("sway")))


@pytest.mark.parametrize(
    ("grid", "options", "words"),
    [
        (LEANING, {"x": "g_a", "by": "g_b"}, "leaning is left open.*0, 1, 5"),
        (LEANING, ONE | {"at": {"leaning": 1.001}}, "not on its axis"),
        (LEANING, ONE | {"x": "height"}, "no dimension 'height'"),
        (LEANING, ONE | {"by": "r_a"}, "one dimension"),
        (LEANING, ONE, "120 values"),
        (LEANING.isel(g_a=[3], g_b=[1, 2]), ONE, "one point"),
        (LEANING * np.nan, ONE, "no finite value"),
        (LEANING.K, ONE, "a Dataset"),
        (
            np.sin(5 * LEANING[["K"]].clip(max=9)) + 2,
            ONE | {"kind": "nomograph"},
            "monotone.*contours",
        ),
        (LEANING, ONE | {"kind": "contours", "levels": [0.1]}, "no contour"),
        (LEANING, ONE | {"kind": "contours", "formula": "GC"}, "unknown name"),
    ],
)
def test_bad_input(grid, options, words):
    with pytest.raises(kgrid.InputError, match=words):
        charts.plot(grid, **options)


def test_a_huge_lazy_grid_is_sliced_before_it_is_solved():
    g = np.linspace(0, 20, 30001)
    grid = kgrid.sweep(
        "sway", g_a=g[::100], g_b=g, leaning=g[:9001], chunks={"g_b": 9, "leaning": 999}
    )
    assert grid.nbytes > 1e12
    assert charts.plot(grid, x="g_a", by="leaning", at={"g_b": 0}, levels=[0, 1]).lines


def test_from_a_sweep_to_a_table_and_a_safe_formula(tmp_path):
    grid, typed = tmp_path / "g.nc", tmp_path / "t.csv"
    kgrid.save_grid(kgrid.sweep("sway", g_a=[0, 1, 3, 10], g_b=[0, 2, INF], leaning=[0, 1]), grid)
    table = ["table", "--grid", grid, "--x", "g_a", "--by", "g_b", "--at", "leaning=0"]
    assert f"{exact_k('sway', 3, 2):.3f}" in kgrid_command(*table, "--format", "tex").stdout
    typed.write_text(",0,1,3\n0,1.00,1.10,1.37")
    done = kgrid_command(*table, "--against", typed)
    assert done.returncode == 1 and done.stdout.startswith("C2") and "1 of 3" in done.stderr
    formula = "sqrt((1 + n)*(a*GA*GB + b*(GA + GB) + 7.5)/(GA + GB + 7.5))"
    fit = ["fit", "--grid", grid, "--formula", formula, "--start", "a=1.6,b=4", "--json"]
    found = json.loads(kgrid_command(*fit, "--never-unsafe", "--digits", 2).stdout)
    a, b = found["coefficients"].values()
    g_a, g_b, n = np.meshgrid([0, 1, 3, 10], [0, 2, 1e12], [0, 1])
    k = np.sqrt((1 + n) * (a * g_a * g_b + b * (g_a + g_b) + 7.5) / (g_a + g_b + 7.5))
    errors = 100 * (k / kgrid.k_factor(g_a, g_b, frame="sway", leaning=n) - 1)
    assert errors.min() > -1e-6 and errors.max() == pytest.approx(found["max_error_pct"])
    assert a == float(f"{a:.2g}")
    assert_refused(
        kgrid_command("plot", typed, "--x", "a", "--by", "b", "-o", tmp_path / "f.pdf"),
        "not a kgrid grid",
    )
