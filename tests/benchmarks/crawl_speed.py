"""Tabwarden against Scrapy on the Python docs: python -m tests.benchmarks.crawl_speed [ROUNDS]"""

import subprocess
import sys
import time
from statistics import median

from tests.benchmarks.crawl_rig import PeakMemory, fresh_controller
from tests.crawl.fidelity import REAL_SITES
from tests.crawl.folder_server import serving


def tabwarden(url):
    with fresh_controller() as controller, PeakMemory(controller.pid) as memory:
        started = time.perf_counter()
        job = controller.cli("crawl", url, "--workers", "10", "--delay", "0")
        whole = time.perf_counter() - started
    return job["pages_processed"], whole, job["seconds"], memory.megabytes


def scrapy(url):
    started = time.perf_counter()
    command = [sys.executable, "-m", "tests.benchmarks.crawl_spider", url]
    with (
        subprocess.Popen(command, stdout=subprocess.PIPE) as spider,
        PeakMemory(spider.pid) as memory,
    ):
        pages, seconds = spider.communicate()[0].split()
    return int(pages), time.perf_counter() - started, float(seconds), memory.megabytes


def main(rounds=5):
    runs = {tabwarden: [], scrapy: []}
    with serving(REAL_SITES["python"].root) as url:
        for _ in range(rounds):
            for crawler, results in runs.items():
                results.append(crawler(url))
    print(f"Median of {rounds}  pages  command s  crawl alone s  peak MB")
    ours, theirs = (
        [median(each) for each in zip(*results, strict=True)] for results in runs.values()
    )
    for name, (pages, whole, alone, megabytes) in (("Tabwarden", ours), ("Scrapy", theirs)):
        print(f"{name:<12} {pages:5.0f} {whole:10.2f} {alone:14.2f} {megabytes:8.0f}")
    print(f"{'Speed-up':<18} {theirs[1] / ours[1]:9.2f}× {theirs[2] / ours[2]:13.2f}×")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
