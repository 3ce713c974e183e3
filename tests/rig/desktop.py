"""A private screen, session bus and notification service."""

import json
import os
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

from tests.rig.waiting import until

_BUS = """<busconfig><type>session</type><listen>unix:tmpdir=/tmp</listen>
<policy context="default"><allow send_destination="*" eavesdrop="true"/><allow eavesdrop="true"/>
<allow own="*"/></policy></busconfig>"""


@contextmanager
def running(*command, **options):
    with subprocess.Popen(command, stderr=subprocess.DEVNULL, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def screen(size="1400x900"):
    """Yields the value for DISPLAY."""
    command = (
        "Xvfb",
        "-displayfd",
        "1",
        "-screen",
        "0",
        f"{size}x24",
        "-dpi",
        "96",
        "-nolisten",
        "tcp",
        "-noreset",
    )
    with running(*command, stdout=subprocess.PIPE) as xvfb:
        yield f":{int(xvfb.stdout.readline())}"


@contextmanager
def session_bus():
    """Yields the value for DBUS_SESSION_BUS_ADDRESS. It starts no service by itself."""
    with tempfile.TemporaryDirectory() as folder:
        (config := Path(folder, "bus.conf")).write_text(_BUS)
        with running(
            "dbus-daemon",
            f"--config-file={config}",
            "--nofork",
            "--print-address",
            stdout=subprocess.PIPE,
        ) as bus:
            yield bus.stdout.readline().decode().strip()


@contextmanager
def tray(display):
    """A window manager and a real tray on that screen."""
    env = os.environ | {"DISPLAY": display}
    with running("openbox", env=env, stdout=subprocess.DEVNULL):
        until(
            lambda: (
                b"window id"
                in subprocess.run(
                    ["xprop", "-root", "_NET_SUPPORTING_WM_CHECK"], env=env, capture_output=True
                ).stdout
            )
        )
        with running(
            "trayer",
            "--edge",
            "bottom",
            "--align",
            "right",
            "--widthtype",
            "pixel",
            "--width",
            "120",
            env=env,
        ):
            yield


class Dunst:
    def __init__(self, env):
        self.env = env

    def control(self, *arguments):
        return subprocess.run(
            ["dunstctl", *arguments], env=os.environ | self.env, capture_output=True, text=True
        )

    def showing(self):
        return int(self.control("count", "displayed").stdout)

    def press(self):
        """The only action of the newest notification."""
        assert self.control("context").returncode == 0

    def received(self):
        """Close what is showing; returns the summary and body of all so far, oldest first."""
        self.control("close-all")
        history = json.loads(self.control("history").stdout)["data"][0]
        history.sort(key=lambda each: each["id"]["data"])
        return [(each["summary"]["data"], each["body"]["data"]) for each in history]


@contextmanager
def notifications(display):
    """Yields dunst on a bus of its own. Give its `env` to the controller."""
    # The menu of actions is a `grep`, which picks the button and not the default action.
    settings = "[global]\nmarkup=full\nhistory_length=0\nstack_duplicates=false\n"
    settings += "dmenu=grep -m1 ^.[A-Z]\n[all]\nsummary=*\ntimeout=0\n"
    with session_bus() as bus, tempfile.NamedTemporaryFile("w") as config:
        config.write(settings)
        config.flush()
        dunst = Dunst({"DISPLAY": display, "DBUS_SESSION_BUS_ADDRESS": bus})
        with running("dunst", "-config", config.name, env=os.environ | dunst.env):
            until(lambda: dunst.control("count", "displayed").stdout.strip().isdigit())
            yield dunst


def xdotool(display, *arguments):
    env = os.environ | {"DISPLAY": display}
    return subprocess.run(
        ["xdotool", *map(str, arguments)], env=env, capture_output=True, text=True
    ).stdout.split()


def windows_of(display, pid):
    """The ids of a process's visible windows that are titled Tabwarden."""
    return xdotool(
        display, "search", "--all", "--onlyvisible", "--pid", pid, "--name", "^Tabwarden$"
    )
