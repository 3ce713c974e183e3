"""What the benchmarks of the app as a whole share: a place to run, and a way to print."""

import tempfile
from contextlib import contextmanager
from pathlib import Path

import psutil

from tests.rig.controller import Controller


@contextmanager
def scratch_controller(**environment):
    """Not yet started."""
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        Controller(Path(folder, "home"), **environment) as controller,
    ):
        yield controller


def percentile(values, share):
    ordered = sorted(values)
    return ordered[min(len(ordered) - 1, int(len(ordered) * share))]


def cpu_seconds(*pids):
    return sum(sum(psutil.Process(pid).cpu_times()[:2]) for pid in pids)


def table(*rows):
    """Markdown, ready for the docs. The first row is the heading."""
    for row in (rows[0], ["---"] * len(rows[0]), *rows[1:]):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
