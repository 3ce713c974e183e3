"""Real browsers as people have them: run by an ordinary user, and as a snap or a Flatpak."""

import os
import signal
from contextlib import contextmanager
from pathlib import Path

import psutil
import pytest

from tabwarden.system.inspection.browser_folders import folders_of
from tabwarden.system.inspection.namespaces import pid_seen_by
from tests.crashes.mishaps import crash_at
from tests.rig.chromium import Chromium
from tests.rig.controller import Controller
from tests.rig.desktops.confined import FLATPAKS, ConfinedDesktop
from tests.rig.desktops.ordinary_user import ordinary_user
from tests.rig.firefox import Firefox
from tests.rig.processes import family, kill, pss_mb
from tests.rig.waiting import until

HELD = 150_000_000
HEAVY = f"<title>Heavy</title><script>held = new Uint8Array({HELD}).fill(1)</script>"


@pytest.fixture(scope="module")
def user():
    with ordinary_user() as found:
        yield found


@contextmanager
def machine(user, kind, name):
    folder = user.folder / f"{kind}-{name}"
    desktop = ConfinedDesktop(folder, kind)
    user.take(folder)
    with Controller(desktop.state, user.command, **desktop.env) as controller:
        # Dumps are to be found where the browser puts them by itself.
        del controller.env["BREAKPAD_DUMP_LOCATION"]
        yield desktop, controller


def own_folder(desktop, kind, name):
    below = f"snap/{name}/common" if kind == "snap" else f".var/app/{FLATPAKS[name]}"
    return desktop.home / below / "tabwarden"


def is_measured_and_explained(controller, browser, page, kind_of_browser):
    """A tab's memory, what suspending it saves, why it crashed, and the browser's own death."""
    main = psutil.Process(browser.pid)
    assert main.name() != "bwrap"
    assert main.uids().real != 0
    assert folders_of(main, kind_of_browser).profile == Path(browser.profile)
    tab = controller.loaded_tab(page)
    until(lambda: HELD < (controller.tab(page)["memory_bytes"] or 0) < 2 * HELD, seconds=60)

    assert controller.post("/tabs/suspend", {"ids": [tab["id"]]})["count"] == 1
    (saving,) = until(lambda: controller.get("/stats/suspensions"))
    assert not saving["estimated"]
    assert HELD * 0.9 < saving["saved_bytes"] < 2 * HELD

    controller.post("/tabs/restore", {"ids": [tab["id"]]})
    until(lambda: (controller.tab(page)["memory_bytes"] or 0) > HELD, seconds=60)
    renderer = max(family(main.pid)[1:], key=lambda each: pss_mb([each]))
    assert "Seccomp:\t2" in Path(f"/proc/{renderer.pid}/status").read_text()
    if kind_of_browser == "firefox":
        os.kill(renderer.pid, signal.SIGSEGV)
    else:
        # In its sandbox it is process 1, which no signal from outside ends but SIGKILL.
        with browser.page(page) as target:
            target.post("Page.navigate", url="chrome://crash/")
            controller.tab(page, state="crashed")
    crash = crash_at(controller, page)
    assert crash["signal"] == "SIGSEGV", crash
    # The exit status alone could give the signal too.
    assert "crash dump records" in crash["cause"]["evidence"][0], crash

    kill(family(main.pid))
    until(lambda: "browser" in [each["kind"] for each in controller.get("/crashes")])
    assert "py.warnings" not in controller.log


@pytest.mark.parametrize("kind", ["snap", "flatpak"])
def test_chromium(user, site, kind):
    page = site.add("/heavy", HEAVY, host="heavy.test")
    with (
        machine(user, kind, "chromium") as (desktop, controller),
        Chromium(controller, site.url("/front"), page) as browser,
    ):
        assert Path(browser.profile).is_relative_to(own_folder(desktop, kind, "chromium"))
        assert not Path(f"/proc/{browser.pid}/root{desktop.state}").exists()
        assert (pid_seen_by(browser.pid, browser.pid) != browser.pid) == (kind == "flatpak")
        is_measured_and_explained(controller, browser, page, "chromium")


@pytest.mark.parametrize("kind", ["snap", "flatpak"])
def test_firefox(user, site, kind):
    page = site.add("/heavy", HEAVY, host="heavy.test")
    with machine(user, kind, "firefox") as (desktop, controller):
        package = FLATPAKS["firefox"] if kind == "flatpak" else "firefox"
        folder = own_folder(desktop, kind, "firefox") / f"profiles/{package}-default"
        folder.mkdir(parents=True)
        (folder / "user.js").touch()
        user.take(desktop.home)
        program = desktop.commands["firefox"]
        with Firefox(
            controller, site.url("/front"), page, program=program, folder=folder
        ) as browser:
            is_measured_and_explained(controller, browser, page, "firefox")
