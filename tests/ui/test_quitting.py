"""The ways in which a desktop ends the window at a logout."""

import subprocess
import sys

import pytest

#: The real entry point, with something done once the window shows live data.
PROGRAM = """
import os, signal
from PySide6.QtWidgets import QApplication
from tabwarden.cli.main import main
from tabwarden.ui.frontend import Frontend

signal.signal(signal.SIGHUP, signal.SIG_DFL)  # The tests themselves may run under nohup.
run = Frontend.run

async def run_and_end(self, in_tray):
    self.shell.store.link_changed.connect(lambda link: link.state == "live" and {ending})
    await run(self, in_tray)
    print("cleaned up")

Frontend.run = run_and_end
main()
"""


@pytest.mark.parametrize(
    "ending", ["QApplication.quit()", "QApplication.exit()", "os.kill(os.getpid(), signal.SIGHUP)"]
)
def test_the_window_ends_cleanly(ending, shared_controller, display):
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM.format(ending=ending)],
        env=shared_controller.env | {"DISPLAY": display, "QT_QPA_PLATFORM": "xcb"},
        capture_output=True,
        text=True,
        timeout=100,
    )
    assert (done.returncode, done.stdout) == (0, "cleaned up\n"), done.stderr
    assert "Error" not in done.stderr
    assert shared_controller.running
