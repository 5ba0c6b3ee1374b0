"""A model's grid, which has a last dimension over its members, as JSON, NPZ, CSV and XLSX."""

import csv
import json
import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from kgrid._base.errors import InputError
from kgrid._base.strict_json import plain
from kgrid._grids.formats.blocks import Blocks
from kgrid._reading.numbers import Marks, read_column
from kgrid._reading.page import Row, text_of
from kgrid._solver.frame_statics import STATUS

FORMAT = 3  # 1 and 2 are the grids of one column
MAX_SHEET_ROWS = 500_000
OF_THE_FRAME = ("load_factor", "status")
RESULTS: dict[str, dict[str, Any]] = {
    "load_factor": {
        "long_name": "factor on all the loads at which the frame buckles",
        "units": "1",
    },
    "status": {
        "long_name": "whether the cell has a load factor",
        "flag_values": np.arange(len(STATUS), dtype=np.int8),
        "flag_meanings": " ".join(STATUS),
    },
    "force": {"long_name": "Greatest compression under the given loads", "symbol": "N"},
    "K": {"long_name": "effective length factor", "units": "1"},
    "share": {"long_name": "Share in the buckling", "units": "1"},
    "xi_a": {"long_name": "The frame's spring at the first end,", "symbol": "ξ_a", "units": "1"},
    "xi_b": {"long_name": "The frame's spring at the second end,", "symbol": "ξ_b", "units": "1"},
    "lateral": {"long_name": "The frame's lateral spring,", "symbol": "κ", "units": "1"},
}
_ESCAPED = re.compile(r"\s*[-+=@']")  # a name that a spreadsheet would run gets an apostrophe


def standard(grid: xr.Dataset) -> xr.Dataset:
    """As it is written: each selected value is an axis again, and the members come last."""
    if "member" not in grid.coords or not {*OF_THE_FRAME, "K"} <= set(grid):
        raise InputError(
            "the grid lacks its members, K or load_factor; give a whole result of sweep_model"
        )
    grid = grid.expand_dims([name for name, axis in grid.coords.items() if not axis.ndim])
    for name in OF_THE_FRAME:
        grid[name] = grid[name].isel(member=0, drop=True, missing_dims="ignore")
    dims = grid.status.dims
    grid = grid[[name for name in RESULTS if name in grid.data_vars]].transpose(*dims, "member")
    grid = grid.assign_coords(member=np.array(grid.member.values.tolist(), str))
    own = {name: value for name, value in grid.attrs.items() if isinstance(value, str)}
    grid.attrs = own | {
        "format_version": np.int32(FORMAT),
        "arrays": " ".join(map(str, grid.variables)),
    }
    return grid


def _description(grid: xr.Dataset, values: dict[str, Any]) -> dict[str, Any]:
    """As xarray's `to_dict` has it."""

    def entry(variable: xr.DataArray, data: Any) -> dict[str, Any]:
        return {"dims": variable.dims, "attrs": variable.attrs, "data": data}

    return {
        "attrs": grid.attrs,
        "coords": {name: entry(axis, axis.values.tolist()) for name, axis in grid.coords.items()},
        "data_vars": {name: entry(v, values.get(str(name))) for name, v in grid.data_vars.items()},
    }


def from_description(content: Any, arrays: Any = None) -> xr.Dataset:
    def variable(name: str, entry: Any) -> tuple[Any, ...]:
        data = arrays[name] if entry["data"] is None else entry["data"]
        dtype = str if name == "member" else np.int8 if name == "status" else float
        return entry["dims"], np.array(data, dtype), entry["attrs"]

    values, coords = (
        {n: variable(n, e) for n, e in content[k].items()} for k in ("data_vars", "coords")
    )
    return xr.Dataset(values, coords, content["attrs"])


def _write_json(blocks: Blocks, path: Path) -> None:
    path.write_text(json.dumps(plain(_description(blocks.grid, blocks.whole()))) + "\n", "utf-8")


def _write_npz(blocks: Blocks, path: Path) -> None:
    arrays = {str(name): axis.values for name, axis in blocks.grid.coords.items()} | blocks.whole()
    arrays[".description"] = np.array(json.dumps(plain(_description(blocks.grid, {}))))
    with path.open("wb") as file:
        np.savez(file, **arrays)


def _rows(blocks: Blocks) -> Iterator[Row]:
    """The header, then a row for each member of each cell."""
    grid = blocks.grid
    yield [*blocks.dims, "member", *blocks.variables]
    members = np.array([f"'{n}" if _ESCAPED.match(n) else n for n in grid.member.values.tolist()])
    for place, values in blocks.solved():
        axes = np.ix_(*(grid[dim].values[own] for dim, own in zip(blocks.dims, place, strict=True)))
        columns = [*(axis[..., None] for axis in axes), members]
        columns += [v[..., None] if name in OF_THE_FRAME else v for name, v in values.items()]
        for row in zip(
            *(column.ravel().tolist() for column in np.broadcast_arrays(*columns)), strict=True
        ):
            yield [
                v if type(v) is not float or math.isfinite(v) else "" if v != v else repr(v)
                for v in row
            ]


def _write_csv(blocks: Blocks, path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(_rows(blocks))


def _write_workbook(blocks: Blocks, path: Path) -> None:
    from openpyxl.cell import WriteOnlyCell

    from kgrid._reading.workbooks import new_workbook

    with new_workbook(path) as book:
        cells, about = book.create_sheet("Cells"), book.create_sheet("About")
        for row in _rows(blocks):
            cells.append(row)
        for name, value in plain(blocks.grid.attrs).items():
            cell = WriteOnlyCell(about, value)
            cell.data_type = "s" if isinstance(value, str) else "n"  # never a formula
            about.append([name, cell])


WRITERS = {".json": _write_json, ".npz": _write_npz, ".csv": _write_csv, ".xlsx": _write_workbook}


def is_model_header(row: Row) -> bool:
    return {"member", *OF_THE_FRAME} <= {text_of(cell).lower() for cell in row}


def from_rows(header: list[str], rows: list[Row], marks: Marks) -> xr.Dataset:
    count = [name.lower() for name in header].index("member")
    columns = list(
        zip(*([*row, *[None] * len(header)][: len(header)] for row in rows), strict=True)
    )

    def numbers(cells: Any) -> Any:
        values, faults = read_column(cells, marks)
        for index in (index for index in faults if text_of(cells[index])):
            raise ValueError(faults[index])
        return np.array(values)

    names = [text_of(cell).removeprefix("'") for cell in columns[count]]
    members = {name: place for place, name in enumerate(dict.fromkeys(names))}
    axes = [np.unique(numbers(column), return_inverse=True) for column in columns[:count]]
    shape = (*(values.size for values, _ in axes), len(members))
    cells = np.ravel_multi_index(
        [*(index for _, index in axes), [members[n] for n in names]], shape
    )
    if cells.size != math.prod(shape) or np.unique(cells).size != cells.size:
        raise ValueError("its rows do not fill a grid")
    dims, spelt, variables = header[:count], {name.lower(): name for name in RESULTS}, {}
    for heading, column in zip(header[count + 1 :], columns[count + 1 :], strict=True):
        if name := spelt.get(heading.lower()):
            values = numbers(column)[np.argsort(cells)].reshape(shape)
            own = (dims, values[..., 0]) if name in OF_THE_FRAME else ([*dims, "member"], values)
            variables[name] = (
                own[0],
                own[1].astype(np.int8 if name == "status" else float),
                RESULTS[name],
            )
    coords = {dim: values for dim, (values, _) in zip(dims, axes, strict=True)}
    return xr.Dataset(
        variables, coords | {"member": list(members)}, {"model": "", "format_version": FORMAT}
    )
