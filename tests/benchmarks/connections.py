"""2,000 link connections held, the next refused, and all drained."""

import asyncio
import time

import psutil

from tabwarden.system.processes import allow_many_sockets
from tests.benchmarks.figures import scratch_controller, table
from tests.rig.peer import Peer
from tests.rig.processes import pss_mb

HELD = 2000


async def measure(controller):
    process = [psutil.Process(controller.pid)]
    empty = pss_mb(process)
    peers = [await Peer.paired(controller, f"browser-{n}") for n in range(HELD)]
    await asyncio.sleep(25)
    held, full = controller.get("/status")["connections_open"], pss_mb(process)
    refusal = await (await Peer.open(controller.port)).closed()
    started = time.monotonic()
    controller.post("/stop")
    endings = await asyncio.gather(*(peer.closed() for peer in peers))
    table(
        ("Link", "Result"),
        ("Paired connections held through a heartbeat", held),
        ("Memory for each", f"{(full - empty) * 1000 / HELD:.0f} kB"),
        ("The next is closed with", refusal[0]),
        (
            "Drained with 3333",
            f"{endings.count((3333, 'drain'))} in {time.monotonic() - started:.2f} s",
        ),
    )


if __name__ == "__main__":
    allow_many_sockets(2 * HELD)
    with scratch_controller() as scratch:
        asyncio.run(measure(scratch.start()))
