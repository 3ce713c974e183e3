"""Starting and finding processes."""

import os
import subprocess
import sys
import threading
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import IO

import psutil


def own_command(*arguments: str) -> list[str]:
    """The command line that runs this same installation of Tabwarden."""
    if getattr(sys, "frozen", False):
        return [sys.executable, *arguments]
    # -P keeps a folder named `tabwarden` in the working directory from being imported instead.
    return [sys.executable, "-P", "-m", "tabwarden", *arguments]


def start_detached(
    command: Sequence[str],
    *,
    errors: IO[bytes] | None = None,
    cwd: Path | None = None,
    variables: Mapping[str, str] | None = None,
) -> subprocess.Popen[bytes]:
    """Start a process that outlives this one and its terminal."""
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.DETACHED_PROCESS | subprocess.CREATE_NEW_PROCESS_GROUP
    process = subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=errors or subprocess.DEVNULL,
        cwd=cwd,
        env={**outside_environment(), **(variables or {})},
        start_new_session=True,
        creationflags=flags,
    )
    # Without a waiter, it would stay a zombie for as long as we run.
    threading.Thread(target=process.wait, daemon=True).start()
    return process


def outside_environment() -> dict[str, str]:
    """Undo PyInstaller's changes: its bundled libraries would break the system's browser."""
    environment = dict(os.environ)
    if getattr(sys, "frozen", False):
        environment["PYINSTALLER_RESET_ENVIRONMENT"] = "1"
        environment.pop("LD_LIBRARY_PATH", None)
        if original := environment.pop("LD_LIBRARY_PATH_ORIG", None):
            environment["LD_LIBRARY_PATH"] = original
    return environment


def is_running(pid: int) -> bool:
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except (psutil.Error, ValueError, OverflowError):
        return False


def is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def allow_many_sockets(wanted: int) -> None:
    """Raise the soft limit on open files, which is often only 256 or 1,024."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= soft < wanted:
            resource.setrlimit(
                resource.RLIMIT_NOFILE, (wanted if hard < 0 else min(wanted, hard), hard)
            )


def main_process_with(argument: str) -> int | None:
    """The oldest process started with this argument; a browser's children inherit theirs."""
    found = [
        process.info
        for process in psutil.process_iter(["pid", "cmdline", "create_time"])
        # Chromium rewrites its command line into one string.
        if f" {argument} " in " ".join(process.info["cmdline"] or ()) + " "
    ]
    return min(found, key=lambda info: (info["create_time"], info["pid"]))["pid"] if found else None
