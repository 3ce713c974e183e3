"""Which browser process is at the other end of a link connection."""

from contextlib import suppress

import psutil


def browser_process(peer_address: str, own_port: int) -> psutil.Process | None:
    """None where the system will not say (macOS, sandboxes). Slow, so call it in a thread."""
    ports = (int(peer_address.rpartition(":")[2]), own_port)
    with suppress(psutil.Error):
        for each in psutil.net_connections("tcp"):
            if (
                each.pid
                and each.laddr
                and each.raddr
                and (each.laddr.port, each.raddr.port) == ports
            ):
                return _topmost(psutil.Process(each.pid))
    return None


def _topmost(process: psutil.Process) -> psutil.Process:
    """Chromium's sockets belong to its network service; only its children have a `--type`."""
    while "--type=" in " ".join(process.cmdline()) and (parent := process.parent()):
        process = parent
    return process
