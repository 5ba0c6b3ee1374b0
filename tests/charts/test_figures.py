import io
import re
import xml.etree.ElementTree as ET

import matplotlib
import numpy as np
import pypdf
import pytest
from figure_checks import assert_clean
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.image import imread
from support import INF, exact_k

import charts
import kgrid
from charts._drawing.canvas import figure_bytes
from charts._figures.nomograph import draw_nomograph, nomograph_data

OPTIONS = {
    "shape": {"frame": "sway", "g_a": -10, "g_b": 1},
    "error-map": {"frame": "braced", "formula": "0.7 + 0.3*GA/(1 + GA)"},
}


@pytest.mark.parametrize("name", charts.CHARTS)
def test_no_label_touches_another_or_is_cut_off(name, monkeypatch):
    chart = charts.CHARTS[name]
    data, least = chart.data(**OPTIONS.get(name, {})), chart._layout.least_width
    for width in sorted({least, 90, 140, 190} - set(range(int(least)))):
        ax = chart.draw(data, width=width, bw=width == 90)
        assert ax.figure.get_figwidth() * 25.4 == pytest.approx(width)
        assert_clean(ax, monkeypatch)
    assert_clean(chart.draw(data, page="letter"), monkeypatch)


@pytest.mark.parametrize("name", ["nomograph-sway", "nomograph-braced-negative"])
def test_a_reading_fits_anywhere_on_the_chart(name, monkeypatch):
    for a, b in ((0, 0), (0, INF), (INF, 0), (50, INF), (1.23456789e-5, 3)):
        ax = charts.draw(name, g_a=a, g_b=b, width=80)
        assert_clean(ax, monkeypatch)
        k = exact_k(name.split("-")[1], a, b)
        assert any(f"{k:.3f}" in text.get_text() for text in ax.texts)


def ticks_in_svg(content):
    scales = {"a": {}, "k": {}, "b": {}}
    for group in ET.fromstring(content).iter():
        if group.get("id", "").startswith("tick_"):
            _, scale, value = group.get("id").split("_")
            x, y = map(float, group[0].get("d").split()[1:3])
            assert float(value) not in scales[scale]
            scales[scale][float(value)] = (x, y)
    return [(np.array(list(ticks)), *np.array(list(ticks.values())).T) for ticks in scales.values()]


@pytest.mark.parametrize("size", [{"width": 90}, {"width": 140}, {"page": "a4"}])
@pytest.mark.parametrize(
    ("name", "allowed"),
    [("braced", 0.25), ("sway", 0.5), ("braced-negative", 0.5), ("sway-negative", 1.2)],
)
def test_a_straightedge_across_the_svg(name, allowed, size):
    ax = charts.draw(f"nomograph-{name}", **size)
    (g_a, x_a, y_a), (k, x_k, y_k), (g_b, x_b, y_b) = ticks_in_svg(figure_bytes(ax.figure, "svg"))
    assert x_a[0] < x_k[0] == pytest.approx((x_a[0] + x_b[0]) / 2) and min(g_a.size, k.size) > 50
    crossing = (y_a[:, None] + y_b) / 2
    exact, _, mode = kgrid.solve(g_a[:, None], g_b, frame=name.split("-")[0])
    over_fixed = ((g_a < 0) & (g_a > -1))[:, None] * 1 + ((g_b < 0) & (g_b > -1))
    counted = (mode == 1 + over_fixed) & (
        exact <= (4 if "negative" in name else exact_k("sway", 100, INF) + 1e-9)
    )
    if name == "sway":
        counted &= np.minimum(g_a[:, None], g_b) <= 100
    worst = 100 * np.abs(np.interp(-crossing[counted], -y_k, k) / exact[counted] - 1).max()
    printed = float(
        re.search(r"([\d.]+) %", " ".join(text.get_text().replace("\n", " ") for text in ax.texts))[
            1
        ]
    )
    assert 0.7 * printed < worst <= printed <= allowed
    if name == "sway-negative":  # no line past K = 4, or past the limit, gives a low reading
        assert np.interp(-crossing[~counted], -y_k, k).min() > 4 * (1 - allowed / 100)


def test_design_curves_lie_where_the_exact_k_puts_them():
    for line in charts.draw("curves-braced").lines:
        r_a, r_b = line.get_xydata()[len(line.get_xdata()) // 3]
        k = exact_k("braced", 4.8 * r_a / (1 - r_a), 4.8 * r_b / (1 - r_b), measure="xi")
        assert k == pytest.approx(float(line.get_label()[1:].split()[0]), rel=1e-4)


def test_the_unsafe_side_is_red_and_the_axes_are_not_swapped():
    ax = charts.draw("error-map", frame="braced", formula="if(GA > 1, 2, 0.1)")
    picture = imread(io.BytesIO(figure_bytes(ax.figure, "png", 72)))[::-1]
    (red, _, blue), (safe_red, _, safe_blue) = (
        picture[int(y), int(x), :3] for x, y in ax.transData.transform([(0.8, 0.1), (0.1, 0.8)])
    )
    assert red > blue and safe_blue > safe_red


@pytest.mark.parametrize(
    "name", ["k-map-sway", "error-hellesland-25", "shapes-braced", "formulas-braced", "curve-equal"]
)
def test_black_and_white_has_no_colour(name):
    picture = imread(io.BytesIO(figure_bytes(charts.draw(name, bw=True).figure, "png", 60)))
    assert np.ptp(picture[..., :3], axis=2).max() == 0


def test_size_fonts_and_title_in_the_saved_files(tmp_path):
    title = r"Cost $5 and $6, #1 \alpha_x"
    ax = charts.draw("error-hellesland-32", page="A4", title=title)
    for suffix in ("pdf", "eps", "png"):
        charts.save(ax, tmp_path / f"f.{suffix}")
    page = pypdf.PdfReader(tmp_path / "f.pdf").pages[0]
    assert [float(side) * 25.4 / 72 for side in page.mediabox[2:]] == pytest.approx([210, 297])
    assert {font.get_object()["/Subtype"] for font in page["/Resources"]["/Font"].values()} == {
        "/Type0"
    }
    assert title.replace(" ", "") in page.extract_text().replace(" ", "")
    assert b"/FontType 3 " not in (tmp_path / "f.eps").read_bytes()
    assert imread(tmp_path / "f.png").shape[1] == pytest.approx(210 / 25.4 * 300, abs=1)


def test_a_long_title_is_wrapped(monkeypatch):
    assert_clean(
        charts.draw("nomograph-braced", page="a4", title="A long title " * 15 + "x" * 100),
        monkeypatch,
    )


@pytest.mark.parametrize(
    "name", ["nomograph-sway", "error-overview", "shapes-sway", "k-map-braced", "curve-equal"]
)
def test_drawing_on_the_callers_axes_changes_nothing_else(name, monkeypatch):
    settings, figure = dict(matplotlib.rcParams), Figure((14, 10))
    FigureCanvasAgg(figure)
    ax, other = figure.subplots(1, 2)
    other.set_axis_off()
    assert charts.draw(name, ax) is ax
    assert_clean(ax, monkeypatch)
    assert ax.texts and not other.has_data() and figure.axes == [ax, other]
    assert dict(matplotlib.rcParams) == settings and figure.get_figwidth() == 14


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("curve-equal", {"g_a": 1}, "does not apply"),
        ("nomograph-sway", {"g_a": 1}, "both ends"),
        ("nomograph-sway", {"g_a": -20, "g_b": 1}, "sway-negative"),
        ("nomograph-sway-negative", {"g_a": -12, "g_b": -12}, "cannot be read"),
        ("shape", {"frame": "sway"}, "needs g_a and g_b"),
        ("error-overview", {"width": 90}, "140 to"),
        ("curve-equal", {"width": 190, "page": "a4"}, "to 180"),
        ("curve-equal", {"title": "柱"}, "fonts lack"),
        ("error-ec2-sway", {"r_range": (-2, -1)}, "past the limit"),
        ("error-ec2-sway", {"c": 2}, "does not use R"),
    ],
)
def test_options_that_do_not_apply_are_refused(name, options, words):
    with pytest.raises(kgrid.InputError, match=words):
        charts.draw(name, **options)


def test_drawing_a_nomograph_leaves_its_grid_as_it_was():
    data, figure = nomograph_data("sway"), Figure((4, 8))
    FigureCanvasAgg(figure)
    before = np.array(data.exact)
    draw_nomograph(data, figure.subplots(), bw=False)
    assert np.array_equal(data.exact, before)


@pytest.mark.parametrize("frame", ["braced", "sway"])
@pytest.mark.parametrize("measure", ["g", "eta", "ec2"])
def test_a_contour_chart_can_be_read_to_one_percent(frame, measure):
    """A reader who misplaces the point by 0.3 mm, and a fifth of the gap between two curves."""
    ax = charts.draw(f"equal-k-{frame}", measure=measure, page="a4")
    (thin,) = (lines for lines in ax.collections if lines.get_gid() == "thin_curves")
    c = (
        4 if measure == "eta" else 4.8 if frame == "braced" else 2.4
    )  # the axes are even in ξ/(ξ + c)

    def k_at(points):
        r = np.clip(points, 0, 1)
        with np.errstate(divide="ignore"):
            return kgrid.k_from_springs(*(c * r / (1 - r)).T, frame=frame)

    curves = [*thin.get_segments(), *(line.get_xydata() for line in ax.lines)]
    curves = [curve[np.isfinite(curve).all(axis=1)] for curve in curves]
    levels = np.unique([np.median(k_at(curve)).round(3) for curve in curves if len(curve) > 2])
    r_a, r_b = curves[20][len(curves[20]) // 2]
    assert (
        np.abs(
            levels / exact_k(frame, c * r_a / (1 - r_a), c * r_b / (1 - r_b), measure="xi") - 1
        ).min()
        < 5e-4
    )
    points = np.random.default_rng(0).random((3000, 2))
    slip = 0.3 / 25.4 * ax.figure.dpi / np.sqrt(2)
    k, off = (
        k_at(points),
        k_at(ax.transData.inverted().transform(ax.transData.transform(points) + slip)),
    )
    read = (k <= 3) & (k > levels[0]) & (k < levels[-1])
    gap = np.diff(levels)[np.searchsorted(levels, k[read]) - 1]
    assert np.hypot(off[read] / k[read] - 1, gap / 5 / k[read]).max() < 0.01


def test_the_note_can_be_had_as_text_instead():
    ax = charts.draw("nomograph-sway", note=False)
    assert "Worst error" in charts.caption(ax) and charts.caption(ax).startswith("Alignment chart")
    assert not any("error" in text.get_text() for text in ax.texts)


@pytest.mark.parametrize(("number", "c"), [(38, 2.4), (40, 2.4), (32, 4.8)])
def test_an_axis_of_r_has_the_c_of_its_formula(number, c):
    ax = charts.draw(f"error-hellesland-{number}")
    assert str(c) in ax.get_xlabel() and str(c) in ax.get_ylabel()


@pytest.mark.parametrize("width", [80, 84, 140])
def test_a_legend_covers_no_curve(width):
    ax = charts.draw("egyptian-code", width=width)
    box = ax.get_legend().get_window_extent()
    assert ax.lines and not any(
        box.count_contains(ax.transData.transform(line.get_xydata())) for line in ax.lines
    )
