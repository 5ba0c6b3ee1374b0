"""Draw the pictures in docs/images/."""

import shutil
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from playwright.sync_api import sync_playwright

import charts
import kgrid
from charts._export import export

IMAGES = Path(__file__).parents[1] / "docs" / "images"
Panel = tuple[str, tuple[float, float, float, float], dict[str, Any]]  # name, box in mm, options
SHEETS: dict[str, tuple[tuple[float, float], list[Panel]]] = {
    "preview": (
        (335, 122),
        [
            ("nomograph-sway", (2, 3, 120, 108), {"g_a": 1.38, "g_b": 4}),
            ("curves-braced", (140, 20, 84, 88), {}),
            ("error-hellesland-25", (245, 30, 74, 72), {}),
        ],
    ),
    "gallery": (
        (300, 225),
        [
            ("shapes-sway", (2, 128, 170, 88), {}),
            ("k-map-sway", (200, 140, 80, 68), {}),
            ("formulas-braced", (15, 25, 70, 66), {}),
            ("bracing-equal", (117, 25, 74, 74), {}),
            ("tangent-modulus", (214, 25, 80, 74), {}),
        ],
    ),
}


def photograph_the_page() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        export(path := Path(folder, "k.html"))
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1120, "height": 851})
        page.goto(f"{path.as_uri()}#frame=sway&a=1.5&b=10")
        page.screenshot(path=IMAGES / "interactive.png")


if __name__ == "__main__":
    photograph_the_page()
    g = np.r_[0, np.geomspace(0.01, 100, 118), np.inf]
    grid = kgrid.sweep("sway", g_a=g, g_b=[np.inf], leaning=[0, 0.5, 1, 2, 5])
    charts.save(charts.plot(grid, x="g_a", by="leaning"), IMAGES / "own-chart.png", dpi=110)
    for name, ((width, height), panels) in SHEETS.items():
        figure = Figure((width / 25.4, height / 25.4))
        for chart, (left, bottom, across, up), options in panels:
            ax = figure.add_axes((left / width, bottom / height, across / width, up / height))
            charts.draw(chart, ax, note=False, **options)
        charts.save(figure, IMAGES / f"{name}.png", dpi=130)
