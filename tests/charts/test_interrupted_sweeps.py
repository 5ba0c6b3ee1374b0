"""No failure may leave a partial grid that opens, or harm the grid that was there."""

import linecache
import os
import signal
import subprocess
import sys
import time

import distributed
import netCDF4
import psutil
import pytest
import xarray as xr
from support import COMMAND, assert_refused, kgrid_process

import kgrid
from kgrid._grids.formats import zarr_store
from kgrid._grids.formats.files import write_grid

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")


@pytest.fixture(params=["k.nc", "k.zarr"])
def old_grid(request, tmp_path):
    path = tmp_path / request.param
    kgrid.save_grid(kgrid.sweep("braced"), path)
    yield path
    xr.testing.assert_equal(kgrid.open_grid(path), kgrid.sweep("braced"))


def half_written(path, points, *options):
    """Start a sweep, and return once its first block is on the disk."""
    command = [*COMMAND, "sweep", "--frame", "sway", "-n", str(points), "-o", str(path), *options]
    # A test run in the background ignores Ctrl-C, and its children would too.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    signal.signal(signal.SIGINT, inherited)
    while child.poll() is None:
        for draft in path.parent.glob("*.partial"):
            if any(draft.glob("K/[0-9]*")) if draft.is_dir() else draft.stat().st_size > 1 << 22:
                return child
        time.sleep(0.005)
    pytest.fail(f"the sweep ended before it could be stopped: {child.stderr.read()}")


@posix
@pytest.mark.parametrize("stop", ["SIGINT", "SIGTERM"])
def test_interrupt(old_grid, stop):
    child = half_written(old_grid, 9000)
    child.send_signal(getattr(signal, stop))
    assert "Traceback" not in child.communicate()[1] and child.returncode == 130
    assert list(old_grid.parent.iterdir()) == [old_grid]


def test_kill(old_grid):
    child = half_written(old_grid, 9000)
    child.kill()
    child.communicate()
    (draft,) = old_grid.parent.glob("*.partial")
    with pytest.raises(kgrid.InputError):
        kgrid.open_grid(draft)
    kgrid.save_grid(kgrid.sweep("sway"), old_grid.with_name("other.nc"))
    assert not draft.exists()


@posix
def test_full_disk(old_grid):
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 21, 1 << 21))

    assert_refused(
        kgrid_process("sweep", "--frame", "sway", "-n", 1500, "-o", old_grid, preexec_fn=limit),
        "cannot write",
    )
    assert list(old_grid.parent.iterdir()) == [old_grid]


@pytest.fixture
def cluster():
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    ) as local:
        yield local


def test_a_cluster_writes_the_same_grid_even_if_it_loses_a_worker(tmp_path, cluster):
    child = half_written(tmp_path / "k.zarr", 4097, "--scheduler", cluster.scheduler_address)
    cluster.workers[0].process.process.kill()
    assert child.wait(300) == 0, child.stderr.read()
    r = kgrid.open_grid(tmp_path / "k.zarr").r_a.values
    with xr.open_zarr(tmp_path / "k.zarr") as written:
        assert written.load().equals(kgrid.sweep("sway", r_a=r, r_b=r))


def test_a_cluster_without_workers_is_given_up(tmp_path, monkeypatch):
    monkeypatch.setattr(zarr_store, "WORKERLESS_SECONDS", 0.5)
    with (
        distributed.LocalCluster(
            n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as empty,
        pytest.raises(kgrid.InputError, match="no workers"),
    ):
        write_grid(kgrid.sweep("sway"), tmp_path / "k.zarr", scheduler=empty.scheduler_address)
    assert not list(tmp_path.iterdir())


def test_an_interrupt_that_netcdf4_swallows_still_stops(tmp_path):
    """Its `_find_dim` and others have a bare `except:`, so raise the signal inside one."""
    path, swallowed = tmp_path / "k.nc", []

    def inside(frame, event, _):
        if frame.f_code is netCDF4.utils._find_dim.__code__ and not swallowed:
            if event == "line" and "group.dimensions" in linecache.getline(
                frame.f_code.co_filename, frame.f_lineno
            ):
                swallowed.append(True)
                signal.raise_signal(signal.SIGINT)
            return inside
        return None

    grid, inherited = kgrid.sweep("sway"), signal.signal(signal.SIGINT, signal.default_int_handler)
    sys.settrace(inside)
    try:
        with pytest.raises(KeyboardInterrupt):
            kgrid.save_grid(grid, path)
    finally:
        sys.settrace(None)
        signal.signal(signal.SIGINT, inherited)
    assert swallowed and not path.exists()
    kgrid.save_grid(grid, path)  # the request does not linger


def test_a_result_is_never_awaited_from_a_worker(tmp_path, cluster, monkeypatch):
    monkeypatch.setattr(distributed.Future, "result", lambda *_, **__: pytest.fail("it may hang"))
    write_grid(kgrid.sweep("sway"), tmp_path / "k.zarr", scheduler=cluster.scheduler_address)
    assert kgrid.open_grid(tmp_path / "k.zarr").K.shape == (257, 257)


def test_a_lost_scheduler_is_one_line(tmp_path):
    with distributed.LocalCluster(
        n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as idle:
        sweep = [
            "sweep",
            "--frame",
            "sway",
            "-o",
            tmp_path / "k.zarr",
            "--scheduler",
            idle.scheduler_address,
        ]
        child = subprocess.Popen([*COMMAND, *sweep], stderr=subprocess.PIPE, text=True)
        while not idle.scheduler.tasks and child.poll() is None:
            time.sleep(0.02)
    said = child.communicate(timeout=200)[1]
    assert len(said.splitlines()) == 1, said
    assert child.returncode == 2 and "was lost" in said and not list(tmp_path.iterdir())


def test_a_killed_booklet_worker_is_one_line(tmp_path):
    command = [*COMMAND, "booklet", "--code", "ec2", "-o", tmp_path / "b.pdf"]
    child = psutil.Popen(
        command, stderr=subprocess.PIPE, text=True, env=os.environ | {"KGRID_THREADS": "2"}
    )
    workers = []
    while not workers and child.poll() is None:
        time.sleep(0.05)
        workers = [w for w in child.children() if "spawn_main" in " ".join(w.cmdline())]
    workers[0].kill()
    (line,) = child.communicate(timeout=300)[1].splitlines()
    assert child.returncode == 2 and "was killed" in line and not list(tmp_path.iterdir())
