"""A canvas that measures each text once. matplotlib's own measures it anew for every figure."""

from typing import Any

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.font_manager import FontProperties

_SETTINGS = ("text.hinting", "mathtext.rm", "mathtext.default")  # that change a text's size
_MOST_KEPT = 20_000
_sizes: dict[Any, tuple[float, float, float]] = {}


class _Renderer(RendererAgg):
    def get_text_width_height_descent(
        self, s: str, prop: FontProperties, ismath: Any
    ) -> tuple[float, float, float]:
        settings: Any = matplotlib.rcParams
        key = (s, prop.copy(), ismath, self.dpi, *(settings[name] for name in _SETTINGS))
        size = _sizes.get(key) or super().get_text_width_height_descent(s, prop, ismath)
        if len(_sizes) < _MOST_KEPT:
            _sizes[key] = size
        return size


class MeasuringCanvas(FigureCanvasAgg):
    def get_renderer(self) -> RendererAgg:
        renderer: RendererAgg = super().get_renderer()
        renderer.__class__ = _Renderer  # matplotlib has no hook for the renderer's class
        return renderer
