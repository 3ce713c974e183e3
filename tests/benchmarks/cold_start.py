"""From launching `tabwarden` until its window is on screen, and until it has live data."""

import subprocess
import time
from statistics import median

import psutil

from tests.benchmarks.figures import scratch_controller, table
from tests.rig import desktop
from tests.rig.waiting import until

RUNS = 7


def launch(controller, display):
    """X tells us when the window is mapped; polling for it would slow the start."""
    watch = ("stdbuf", "-oL", "xev", "-display", display, "-root", "-event", "substructure")
    with desktop.running(*watch, stdout=subprocess.PIPE) as events:
        time.sleep(0.5)
        started = time.monotonic()
        with desktop.running(*controller.command, env=controller.env) as window:
            next(line for line in events.stdout if line.startswith(b"MapNotify"))
            shown = time.monotonic() - started
            until(lambda: controller.running and is_following(window.pid), every=0.02)
            return shown, time.monotonic() - started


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
