"""Make the virtual environment, install what is missing, and run a task in it.

python scripts/run.py build [OPTIONS]       write every grid, figure and table to output/
python scripts/run.py test [OPTIONS]        ruff, mypy and pytest
python scripts/run.py benchmark [OPTIONS]   speed and memory, against peers
python scripts/run.py kgrid ARGUMENTS       any other kgrid command
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
EXTRAS = {"build": "", "kgrid": "", "test": "[test]", "benchmark": "[benchmark]"}


def python(*arguments: str, folder: Path | None = ROOT) -> None:
    if status := subprocess.call([str(PYTHON), *arguments], cwd=folder):
        sys.exit(status)


def prepare(extra: str) -> None:
    """Install once for each state of pyproject.toml and each place that the checkout has had."""
    state = (ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT) + extra.encode()
    stamp = VENV / f"installed-{hashlib.sha256(state).hexdigest()[:16]}"
    if stamp.exists() and PYTHON.exists():
        return
    print(f"Installing into {VENV} ...", file=sys.stderr)
    fresh = not (PYTHON.exists() and any(VENV.glob("installed-*")))
    if fresh and subprocess.call([sys.executable, "-m", "venv", "--clear", str(VENV)]):
        sys.exit("Could not make .venv; on Debian and Ubuntu, install the package python3-venv.")
    python("-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-e", f".{extra}")
    stamp.touch()


def main() -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"kgrid needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    task, *rest = sys.argv[1:] or [""]
    if task not in EXTRAS:
        print(__doc__, file=sys.stderr)
        sys.exit(0 if task in ("-h", "--help") else 2)
    prepare(EXTRAS[task])
    if task == "build":
        python("-m", "charts.cli", "build", "--out", str(ROOT / "output"), *rest, folder=None)
    elif task == "kgrid":
        python("-m", "charts.cli", *rest, folder=None)
    elif task == "benchmark":
        python("scripts/benchmark.py", *rest)
    else:
        python("-m", "ruff", "check", ".")
        python("-m", "ruff", "format", "--check", ".")
        python("-m", "mypy")
        python(
            "-m", "pytest", "-q", "-n", "auto", "--maxprocesses", "8", "--dist", "loadgroup", *rest
        )


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit(130)
