"""Tabwarden against Scrapy on the Python docs: python -m tests.benchmarks.crawl.speed [ROUNDS]

Memory has a round of its own, since watching it takes time from a crawler that uses every core.
"""

import subprocess
import sys
import time
from contextlib import nullcontext
from statistics import median

from tests.benchmarks.crawl.rig import PeakMemory, fresh_controller, processor_seconds
from tests.crawl.fidelity import REAL_SITES
from tests.crawl.folder_server import serving


def tabwarden(url, watch=nullcontext):
    with fresh_controller() as controller, watch(controller.pid) as memory:
        started, before = time.perf_counter(), processor_seconds(controller.pid)
        job = controller.cli("crawl", url, "--workers", "10", "--delay", "0")
        whole, used = time.perf_counter() - started, processor_seconds(controller.pid) - before
        assert controller.get("/crawl/search", q="zip")
        searchable = time.perf_counter() - started
    return memory, (job["pages_processed"], whole, job["seconds"], used, searchable)


def scrapy(url, watch=nullcontext):
    started = time.perf_counter()
    command = [sys.executable, "-m", "tests.benchmarks.crawl.spider", url]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as spider, watch(spider.pid) as memory:
        pages, alone, used = map(float, spider.communicate()[0].split())
    return memory, (pages, time.perf_counter() - started, alone, used)


def main(rounds=5):
    runs = {tabwarden: [], scrapy: []}
    with serving(REAL_SITES["python"].root) as url:
        peaks = [crawler(url, PeakMemory)[0] for crawler in runs]
        for _ in range(rounds):
            for crawler, results in runs.items():
                results.append(crawler(url)[1])
    ours, theirs = (list(map(median, zip(*results, strict=True))) for results in runs.values())
    print(f"Median of {rounds}  pages  command s  crawl alone s  crawl CPU s  peak MB  summed RSS")
    for name, times, peak in zip(("Tabwarden", "Scrapy"), (ours, theirs), peaks, strict=True):
        figures = *times[:4], peak.megabytes, peak.summed
        print("{:<12} {:5.0f} {:10.2f} {:14.2f} {:12.2f} {:8.0f} {:11.0f}".format(name, *figures))
    print(f"{'Speed-up':<18} {theirs[1] / ours[1]:9.2f}× {theirs[2] / ours[2]:13.2f}×")
    print("Round by round:", *(f"{b[1] / a[1]:.2f}×" for a, b in zip(*runs.values(), strict=True)))
    print(f"The first search, which waits for the index, is answered after {ours[4]:.2f} s")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
