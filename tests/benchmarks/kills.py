"""100 `kill -9`s of the controller under mixed load. It stops at the first lost write."""

import asyncio

from tests.benchmarks.figures import scratch_controller, table
from tests.rig.killing import survive_kills

KILLS = 100

if __name__ == "__main__":
    with scratch_controller() as controller:
        known = asyncio.run(survive_kills(controller, KILLS))
    table(
        ("Kills survived", "Acknowledged writes", "Of them crash reports", "Pages crawled"),
        (KILLS, f"{known.writes:,}", f"{len(known.crashes):,}", f"{known.pages:,}"),
    )
