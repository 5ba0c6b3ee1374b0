"""The interactive chart, in Chromium."""

import io
import math
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright
from pypdf import PdfReader
from support import FRAMES, INF, exact_k, needs

import kgrid
from charts._booklet.examples import example_file
from charts._export import export
from kgrid._design.calculation import calculate
from kgrid._design.codes import CODES
from kgrid._design.column_file import column_from
from kgrid._design.summary import summary

pytestmark = needs("chromium")


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    export(path := tmp_path_factory.mktemp("page") / "k.html")
    assert path.stat().st_size < 500_000
    return path.as_uri()


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def page(browser, address):
    opened, faults = browser.new_page(offline=True), []
    opened.on("pageerror", lambda error: faults.append(error))
    opened.on(
        "request", lambda request: request.url.startswith(address) or faults.append(request.url)
    )
    opened.goto(address)
    yield opened
    opened.close()
    assert not faults


def enter(page, frame, a, b):
    page.get_by_label(frame.title(), exact=True).check()
    page.fill("#a", str(a))
    page.fill("#b", str(b))


def shown(page):
    return float(page.inner_text("#result").split("=")[1].replace("∞", "inf"))


def test_the_frame_has_no_default(page):
    page.fill("#a", "1")
    page.fill("#b", "1")
    assert "Choose the frame" in page.inner_text("#result")


@pytest.mark.parametrize("frame", FRAMES)
def test_k_and_every_formula(page, frame):
    for a, b in ((1.5, 10), (0, 3), (0.2, INF), (0, INF), (0, 0), (40, 25)):
        enter(page, frame, a, b)
        exact = exact_k(frame, a, b)
        assert shown(page) == pytest.approx(exact, abs=5.1e-5)
        rows = page.eval_on_selector_all(
            "#rows tr",
            "rs => rs.map(r => [r.dataset.formula, ...[...r.cells].map(c => c.textContent)])",
        )
        assert {row[0] for row in rows} == {
            name for name, f in kgrid.FORMULAS.items() if f.frame == frame
        }
        for name, _, k, error, remark in rows:
            if math.isnan(expected := kgrid.approximate(name, a, b)):
                assert remark == "no value"
                continue
            assert float(k.replace("∞", "inf")) == pytest.approx(expected, abs=5.1e-4), name
            percent = float(error[:-2].replace("−", "-").replace("∞", "inf"))
            assert percent == pytest.approx(100 * (expected / exact - 1), abs=5.1e-3)
            assert ("unsafe" in remark) == (percent < 0)


def test_the_shape_is_a_half_sine_for_pinned_ends(page):
    enter(page, "braced", "pinned", "∞")
    points = page.get_attribute("#shape .line", "d")[1:].split("L")
    offsets = [float(point.split(",")[0]) - 46 for point in points]
    assert offsets == pytest.approx([30 * math.sin(math.pi * i / 40) for i in range(41)], abs=1e-9)


def test_measures_and_the_address(page, browser):
    page.get_by_label("Restraint measure").select_option("ec2")
    enter(page, "sway", 2, "3,0")
    assert shown(page) == 3.5726
    page.get_by_label("Restraint measure").select_option("g")
    assert (page.input_value("#a"), page.input_value("#b"), shown(page)) == ("12", "18", 3.5726)
    (other := browser.new_page()).goto(page.url)
    assert shown(other) == 3.5726


@pytest.mark.parametrize("text", ["-1", "1,234", "0x10", "<img src=x onerror=alert(1)>"])
def test_bad_input_clears_the_result(page, text):
    enter(page, "sway", 1, 1)
    page.fill("#b", text)
    assert text in page.inner_text("#b-problem") and not page.inner_text("#a-problem")
    assert (
        "=" not in page.inner_text("#result")
        and page.locator("#rows tr, #shape *, img").count() == 0
    )


@pytest.mark.parametrize("state", ["frame=x&a=1&b=1", "frame=sway&measure=constructor&a=1&b=1"])
def test_a_bad_address_gives_no_k(page, address, state):
    page.goto(f"{address}#{state}")
    expect(page.locator("form")).to_contain_text("unknown")
    assert "=" not in page.inner_text("#result")


def test_dragging_and_the_keyboard(page):
    page.set_viewport_size({"width": 1200, "height": 1000})
    enter(page, "sway", 1, 1)
    label = (
        page.locator("#nomograph text", has_text="5")
        .get_by_text("5", exact=True)
        .first.bounding_box()
    )
    page.hover("#a-handle")
    page.mouse.down()
    page.mouse.move(label["x"], label["y"] + label["height"] / 2)
    page.mouse.up()
    assert float(page.input_value("#a")) == pytest.approx(5, rel=0.02)
    bottom = page.get_by_role("slider", name="bottom")
    bottom.press("ArrowUp")
    assert 1 < float(page.input_value("#b")) < 1.2
    bottom.press("End")
    assert page.input_value("#b") == "pinned"
    assert shown(page) == pytest.approx(
        exact_k("sway", float(page.input_value("#a")), INF), abs=1e-4
    )


def test_a_phone_and_a_printer(page):
    page.set_viewport_size({"width": 340, "height": 700})
    enter(page, "braced", 0, 1e-3)
    assert page.evaluate("document.documentElement.scrollWidth") <= 340
    for paper in ("A4", "Letter"):
        (sheet,) = PdfReader(io.BytesIO(page.pdf(format=paper))).pages
        assert f"{exact_k('braced', 0, 1e-3):.4f}" in sheet.extract_text()


@pytest.mark.parametrize("code", CODES)
def test_members_give_what_a_column_file_does(page, browser, code):
    page.get_by_label("From members").select_option(code)
    rows = {"own": 3.6, "a-column": 3, "b-column": 4.5}
    rows |= {f"{end}-girder{n}": span for end in "ab" for n, span in ((1, 5.4), (2, 6))}
    for name, length in rows.items():
        page.fill(f"#{name}-I", "301" if "girder" in name else "177")
        page.fill(f"#{name}-L", str(length))
    page.select_option("#b-girder2-far", "fixed")
    for frame in FRAMES:
        page.get_by_label(frame.title(), exact=True).check()
        found = summary(calculate(column_from(example_file(code, frame))))
        assert shown(page) == pytest.approx(found["K"], abs=5.1e-5)
        assert float(page.input_value("#b")) == pytest.approx(found["restraint_bottom"], rel=1e-4)
        assert f"{found['formula_K']:.3f}" in page.inner_text(f"[data-formula={found['formula']}]")
    page.reload()
    assert shown(page) == pytest.approx(found["K"], abs=5.1e-5)
    page.fill("#a-girder1-L", "")
    assert "=" not in page.inner_text("#result") and "I and L" in page.inner_text("#a-problem")


def test_no_typed_value_changes_its_meaning_in_silence(page):
    page.get_by_label("Restraint measure").select_option("eta")
    enter(page, "sway", 1.2, 0.5)
    page.get_by_label("Braced", exact=True).check()
    assert "Work it out again" in page.inner_text("#frame-problem")
    page.get_by_label("Restraint measure").select_option("g")
    assert (page.input_value("#a"), page.input_value("#b")) == ("", "0.5")
    assert "cleared" in page.inner_text("#measure-problem")
