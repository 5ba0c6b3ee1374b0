"""The `kgrid` command. Each command imports what it needs when it runs, so that all start quickly."""

import sys

__all__ = ["main"]


def main() -> None:
    from charts.cli._app import run

    sys.exit(run(sys.argv[1:]))
