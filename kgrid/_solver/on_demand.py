"""Compile a kernel only once running it uncompiled has cost about as much as loading it would."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

PATIENCE = 0.3  # seconds of uncompiled work, as estimated from counts and never from a clock
_LOCK = threading.Lock()


@contextmanager
def patient(seconds: float) -> Iterator[None]:
    """For a caller whose own work takes this long, beside which a compiler would save little."""
    global PATIENCE
    with _LOCK:
        PATIENCE += seconds
    try:
        yield
    finally:
        with _LOCK:
            PATIENCE -= seconds


class Kernel:
    """Compiled and uncompiled give the same bits, so when the change comes does not show."""

    def __init__(self, function: Callable[..., Any], name: str) -> None:
        self.plain, self.name = function, name
        self._spent, self._compiled = 0.0, None

    def repays(self, seconds: float) -> bool:
        """Whether to compile, for work that would take this long without."""
        self._spent += seconds
        return self._compiled is not None or self._spent > PATIENCE

    @property
    def compiled(self) -> Any:
        if self._compiled is None:
            with _LOCK:
                from kgrid._solver.compiler import compiled

                self._compiled = self._compiled or compiled(self.plain, self.name)
        return self._compiled

    def chosen(self, seconds: float) -> Any:
        return self.compiled if self.repays(seconds) else self.plain
