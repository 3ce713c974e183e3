"""Ending and measuring the processes that a test started."""

from contextlib import suppress

import psutil

from tabwarden.system.processes import is_running
from tests.rig.waiting import until


def family(pid):
    assert pid, "With no id, psutil would take the process that asks."
    with suppress(psutil.NoSuchProcess):
        parent = psutil.Process(pid)
        return [parent, *parent.children(recursive=True)]
    return []


def command_of(process):
    """Empty for one that has ended since it was listed."""
    with suppress(psutil.Error):
        return " ".join(process.cmdline())
    return ""


def kill(processes):
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            process.kill()
    until(lambda: all(map(has_let_go, processes)), every=0.01)


def has_let_go(process):
    """It is a zombie once its first thread ends, but holds its locks and ports until the last."""
    with suppress(psutil.NoSuchProcess):
        return not is_running(process.pid) and process.num_threads() <= 1
    return True


def pss_mb(processes):
    total = 0
    for process in processes:
        with suppress(psutil.Error):
            total += process.memory_full_info().pss
    return total / 1e6
