"""Solve broadcast arrays: each cell goes to the first of three paths that proves its root."""

import math
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from kgrid._base.elementwise import Floats, common_shape, real_array
from kgrid._base.memory import require_memory, result_array
from kgrid._restraints.frames import Frame, negative_leaning
from kgrid._restraints.measures import MEASURES
from kgrid._solver import general, kernels, positive, signed
from kgrid._solver.threads import in_spans

SPAN = 1 << 18  # cells per task: one 2 MiB page of K, so that threads do not fault on the same one
MIN_SPAN = 1 << 15  # fewer cells than this do not repay starting a thread
_SHORTEST_ROW, _FEWEST_ROWS = 48, 8  # below these, hoisting what depends on A does not repay
_PLAIN_SPAN = 1 << 13  # cells at a time in NumPy, so that its temporaries stay in the cache
# Uncompiled, in seconds: for a call, and for each cell.
_POSITIVE_SECONDS, _SIGNED_SECONDS = (3e-3, 1.5e-6), (1e-2, 5e-6)


class Solved(NamedTuple):
    k: Floats
    q: Floats  # empty unless asked for
    mode: NDArray[np.int8]

    @property
    def higher_modes(self) -> int:
        return int(np.count_nonzero(self.mode > 1)) if self.mode.max(initial=0) > 1 else 0


def solve_arrays(
    frame: Frame,
    measure: str,
    a: ArrayLike,
    b: ArrayLike,
    lateral: ArrayLike,
    leaning: ArrayLike = 0.0,
    *,
    with_q: bool = True,
) -> Solved:
    """K, q and mode for every cell of the broadcast of a, b, lateral and leaning."""
    names = (*MEASURES[measure].dims, "lateral", "leaning")
    inputs = [real_array(v, name) for v, name in zip((a, b, lateral, leaning), names, strict=True)]
    if (inputs[3] < 0).any():
        raise negative_leaning(np.nanmin(inputs[3]))
    shape = common_shape(*inputs)
    require_memory(shape, 17 if with_q else 9)
    k, mode = result_array(shape, float), result_array(shape, np.int8)
    solved = Solved(k, result_array(shape if with_q else (0,), float), mode)
    if k.size:
        kind = signed.LEANING if inputs[3].any() else signed.KINDS.index(frame.name)
        _Job(frame, measure, kind, [_operand(values, shape) for values in inputs], solved).run()
    return solved


def _operand(values: Floats, shape: tuple[int, ...]) -> kernels.Operand:
    """Flat values and how long each repeats, so that an axis is never expanded to the grid."""
    own = (1,) * (len(shape) - values.ndim) + values.shape
    varying = [axis for axis, length in enumerate(own) if length != 1]
    if not varying:
        flat, repeat = values.flatten(), math.prod(shape)
    else:
        first, end = varying[0], varying[-1] + 1
        spread = values.reshape(own[first:end])
        spread = (
            spread
            if spread.shape == shape[first:end]
            else np.broadcast_to(spread, shape[first:end])
        )
        flat, repeat = (
            np.require(spread, requirements=["C", "A"]).reshape(-1).view(),
            math.prod(shape[end:]),
        )
    flat.flags.writeable = False  # one array type, so one compilation
    return flat, repeat


class _Job:
    """One call. A path leaves NaN in K where it proves no root, and the next one takes those cells."""

    def __init__(
        self, frame: Frame, measure: str, kind: int, operands: list[kernels.Operand], solved: Solved
    ) -> None:
        self.frame, self.kind, self.operands = frame, kind, tuple(operands)
        self.form, self.scale = MEASURES[measure].form, MEASURES[measure].scale(frame)
        self.results = (solved.k.reshape(-1), solved.q.reshape(-1), solved.mode.reshape(-1))
        self.size = solved.k.size
        (a, repeat_a), (b, repeat_b) = operands[:2]
        grid = repeat_b == 1 and repeat_a == b.size and a.size * b.size == self.size
        by_rows = (
            grid and b.size >= _SHORTEST_ROW and a.size >= _FEWEST_ROWS and kind < signed.PARTIAL
        )
        self.row = b.size if by_rows else 1  # spans are whole rows
        self.axes = [self._fixity(a), self._fixity(b)] if by_rows else []

    def run(self) -> None:
        least = MIN_SPAN
        if self.kind < signed.PARTIAL:
            self.first_path = (
                kernels.POSITIVE_ROWS if self.axes else kernels.positive_cells(self.form)
            )
            if not self.first_path.repays(_POSITIVE_SECONDS[0] + self.size * _POSITIVE_SECONDS[1]):
                least = self.size  # in NumPy, threads would only fight over the GIL
        in_spans(self._solve_span, self.size // self.row, least // self.row, SPAN // self.row)

    def _solve_span(self, first: int, end: int) -> None:
        span = (first * self.row, end * self.row)
        left = span[1] - span[0]
        if self.kind < signed.PARTIAL:
            left = self._positive(span)
        if left and self._signed(span, left):
            self._general(span)

    @np.errstate(all="ignore")
    def _fixity(self, values: Floats) -> Floats:
        return positive.fixity(values, self.form, self.frame.c / self.scale)

    def _values(self, cells: Any, operands: int = 4) -> list[Floats]:
        return [
            values[cells // repeat % values.size] for values, repeat in self.operands[:operands]
        ]

    def _open(self, span: tuple[int, int]) -> Any:
        return span[0] + np.flatnonzero(np.isnan(self.results[0][span[0] : span[1]]))

    def _put(self, cells: Any, k: Floats, q: Floats, mode: Any) -> None:
        self.results[0][cells], self.results[2][cells] = k, mode
        if self.results[1].size:
            self.results[1][cells] = q

    def _positive(self, span: tuple[int, int]) -> int:
        tables = positive.TABLES[self.frame.name]
        if self.first_path.repays(0):
            kernel, scratch = (
                self.first_path.compiled,
                kernels.scratch_for(kernels.POSITIVE_FIELDS, kernels.BLOCK),
            )
            if self.axes:
                return kernel(
                    tables,
                    *self.axes,
                    (span[0] // self.row, span[1] // self.row),
                    self.results,
                    scratch,
                )
            return kernel(
                tables, self.operands[:2], self.frame.c / self.scale, span, self.results, scratch
            )
        step = max(1, _PLAIN_SPAN // self.row) * self.row
        with np.errstate(all="ignore"):
            for first in range(*span, step):
                cells = np.arange(first, min(first + step, span[1]))
                if self.axes:
                    ends = [self.axes[0][cells[:: self.row] // self.row, None], self.axes[1]]
                else:
                    ends = [self._fixity(values) for values in self._values(cells, 2)]
                q = positive.enclosed(tables, positive.first_guess(tables, *ends), *ends).ravel()
                self._put(cells, 1.0 / np.sqrt(q), q, 1)
        return self._open(span).size

    def _signed(self, span: tuple[int, int], left: int) -> int:
        if left == 1 and self.kind == signed.SWAY and self._only_ideal_corner(span):
            return left
        kernel, table = kernels.signed_cells(self.kind, self.form), signed.SEARCH[self.kind]
        if kernel.repays(_SIGNED_SECONDS[0] + left * _SIGNED_SECONDS[1]):
            scratch = kernels.scratch_for(signed.FIELDS, kernels.SIGNED_BLOCK, len(table))
            return kernel.compiled(table, self.operands, self.scale, span, self.results, scratch)
        wanted = self._open(span) if self.kind < signed.PARTIAL else np.arange(*span)
        with np.errstate(all="ignore"):
            for cells in np.array_split(wanted, -(-wanted.size // _PLAIN_SPAN)):
                work = SimpleNamespace(**{name: np.empty(cells.size) for name in signed.FIELDS})
                work.a, work.b, work.kappa, work.leaning = self._values(cells)
                work.series = np.empty((len(table), cells.size))
                signed.solve_signed(work, cells.size, self.kind, table, self.form, self.scale)
                self._put(cells, 1.0 / np.sqrt(work.q), work.q, work.mode)
        return self._open(span).size

    def _only_ideal_corner(self, span: tuple[int, int]) -> bool:
        """Pinned at both ends, which nearly every sway grid has, and only the last path can solve."""
        return not any(self._fixity(values)[0] != 0 for values in self._values(self._open(span), 2))

    def _general(self, span: tuple[int, int]) -> None:
        cells = self._open(span)
        values = np.column_stack(self._values(cells))
        missing = np.isnan(values).any(axis=1)
        self._put(cells[missing], np.nan, np.nan, 0)  # type: ignore[arg-type]
        cells, values = cells[~missing], values[~missing]
        found = np.empty((cells.size, 3))
        kernels.GENERAL_CELLS.chosen(cells.size * general.SECONDS)(
            values, self.form, self.scale, found
        )
        if (failed := found[:, 2] == 0).any():
            raise ArithmeticError(
                f"no root was enclosed for {values[failed][0].tolist()}; please report this"
            )
        self._put(cells, *found.T)
