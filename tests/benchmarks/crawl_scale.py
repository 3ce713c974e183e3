"""Cost for each page as a site grows: python -m tests.benchmarks.crawl_scale [SMALL LARGE]"""

import sys

from tests.benchmarks.crawl_rig import FULL_SPEED, PeakMemory, fresh_controller, wait_for_end
from tests.crawl.folder_server import serving


def measure(size):
    with serving(size) as url, fresh_controller() as controller:
        with PeakMemory(controller.pid) as memory:
            job = controller.post("/crawl/jobs", {"urls": [url], **FULL_SPEED})
            job = wait_for_end(controller, job)
        assert job["pages_processed"] == size, job
    return 1000 * job["seconds"] / size, memory.megabytes


def main(small=5000, large=50_000):
    results = {size: measure(size) for size in (small, large)}
    print(" Pages  ms a page  peak MB")
    for size, (milliseconds, megabytes) in results.items():
        print(f"{size:6} {milliseconds:10.2f} {megabytes:8.0f}")
    time, memory = (after / before - 1 for before, after in zip(*results.values(), strict=True))
    print(f"Growth {time:+10.0%} {memory:+8.0%}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
