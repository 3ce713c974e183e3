"""From launching `tabwarden` until its window is on screen, and until it has live data."""

import time
from statistics import median

import psutil

from tests.benchmarks.figures import scratch_controller, table
from tests.rig import desktop
from tests.rig.waiting import until

RUNS = 7


def launch(controller, display):
    started, shown, live = time.monotonic(), None, None
    with desktop.running(*controller.command, env=controller.env) as window:
        while not (shown and live):
            if not shown and desktop.windows_of(display, window.pid):
                shown = time.monotonic() - started
            if not live and controller.running and is_following(window.pid):
                live = time.monotonic() - started
            time.sleep(0.03)
    return shown, max(shown, live)


def is_following(pid):
    """The window asks for the event stream as soon as it has a connection."""
    return any(each.status == "ESTABLISHED" for each in psutil.Process(pid).net_connections("tcp4"))


def main():
    with desktop.screen() as display, scratch_controller(DISPLAY=display) as controller:
        launch(controller, display)
        warm = [launch(controller, display) for _ in range(RUNS)]
        cold = []
        for _ in range(RUNS):
            controller.stop()
            cold.append(launch(controller, display))
            until(lambda: controller.running)
    table(
        ("Median of 7", "Window on screen", "Connected"),
        *(
            (name, *(f"{median(times):.2f} s" for times in zip(*runs, strict=True)))
            for name, runs in (("No process running", cold), ("Controller already running", warm))
        ),
    )


if __name__ == "__main__":
    main()
