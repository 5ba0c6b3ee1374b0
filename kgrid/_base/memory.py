"""Refuse at once what cannot fit in memory, instead of being killed part of the way through."""

import gc
import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from kgrid._base.errors import InputError

_ALWAYS_FITS = 1 << 28
_HUGE_PAGE = 1 << 21


def size_text(size: float) -> str:
    for unit in ("bytes", "KiB", "MiB", "GiB", "TiB"):
        if size < 1024:
            return f"{size:.4g} {unit}"
        size /= 1024
    return f"{size:.4g} PiB"


def shape_text(shape: tuple[int, ...]) -> str:
    return " x ".join(str(length) for length in shape)


def available_memory() -> int:
    import psutil

    available = psutil.virtual_memory().available
    with suppress(OSError, ValueError):  # a container's limit, which psutil does not see
        available = min(available, int(Path("/sys/fs/cgroup/memory.max").read_text()))
    return available


def aligned_empty(shape: tuple[int, ...], dtype: Any, boundary: int) -> Any:
    """An uninitialised array that starts on a boundary, with room to end on one."""
    import numpy as np

    size = math.prod(shape) * np.dtype(dtype).itemsize
    raw = np.empty(-(-size // boundary) * boundary + boundary, np.uint8)
    return raw[-raw.ctypes.data % boundary :][:size].view(dtype).reshape(shape)


def result_array(shape: tuple[int, ...], dtype: Any) -> Any:
    """A large result lies on whole huge pages: faults on small ones at its ends cost a fifth of a sweep."""
    import numpy as np

    if math.prod(shape) < _HUGE_PAGE:
        return np.empty(shape, dtype)
    return aligned_empty(shape, dtype, _HUGE_PAGE)


def require_memory(shape: tuple[int, ...], bytes_per_cell: int) -> None:
    needed = math.prod(shape) * bytes_per_cell
    if needed > _ALWAYS_FITS and needed > (available := available_memory()):
        raise InputError(
            f"a grid of {shape_text(shape)} cells needs {size_text(needed)} of memory and "
            f"{size_text(available)} is free; use fewer points, or chunks"
        )


@contextmanager
def uncollected() -> Iterator[None]:
    """Pause the collector of cycles, which would scan a million rows again and again."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()
