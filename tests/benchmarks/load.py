"""A steady stream of tab changes and crashes over the real link, from a process of its own."""

import asyncio
import itertools
import multiprocessing
import random
import time
from contextlib import contextmanager

from tests.crawl.folder_server import serving
from tests.rig.controller import Controller
from tests.rig.peer import Peer, crash_of, facts

TICKS_PER_SECOND = 20


@contextmanager
def changing_tabs(controller, tabs, per_second, crashes_per_second=0):
    """Yields the number of changes sent so far, as a shared value."""
    context = multiprocessing.get_context("spawn")
    sent = context.Value("q", 0)
    process = context.Process(
        target=_run, args=(controller.home.path, tabs, per_second, crashes_per_second, sent)
    )
    process.start()
    try:
        yield sent
    finally:
        process.kill()
        process.join()


def _run(home, *arguments):
    asyncio.run(_change(Controller(home), *arguments))


async def _change(controller, count, per_second, crashes_per_second, sent):
    """Eight in ten changes are a new title and a reset timer; the rest close a tab and open one."""
    chance, keys = random.Random(1), itertools.count(count)
    tabs = [facts(n, window_id=n // 100, index=n % 100) for n in range(count)]
    peer = await Peer.paired(controller)
    for start in range(0, count, 100):
        await peer.result("tabs.sync", tabs=tabs[start : start + 100], more=start + 100 < count)
    began = time.monotonic()
    for tick in itertools.count(1):
        changed, removed = [], []
        for at in chance.sample(range(count), per_second // TICKS_PER_SECOND):
            old = tabs[at]
            if chance.random() < 0.2:
                removed.append(old["key"])
                tabs[at] = facts(next(keys), window_id=old["window_id"], index=old["index"])
            else:
                tabs[at] = old | {"title": f"({tick}) Tab {old['key']}", "used_at": tick}
            changed.append(tabs[at])
        await peer.event("tabs.changed", tabs=changed, removed=removed)
        sent.value += len(changed)
        if chance.random() < crashes_per_second / TICKS_PER_SECOND:
            await peer.result("crashes.report", **crash_of(chance.choice(tabs)))
        await asyncio.sleep(began + tick / TICKS_PER_SECOND - time.monotonic())


@contextmanager
def crawling(controller):
    """A full-speed crawl of a site too large to finish; yields a count of its pages so far."""
    with serving(200_000) as url:
        job = controller.post("/crawl/jobs", {"urls": [url], "workers": 10, "delay": 0})
        yield lambda: controller.get(f"/crawl/jobs/{job['id']}")["pages_processed"]
