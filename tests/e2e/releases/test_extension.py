"""A browser goes on running a released extension after an upgrade, and later gets today's."""

import json
import os
import signal
from contextlib import contextmanager

import pytest

from tabwarden.browsers.extension import extension_files
from tests.crashes.mishaps import await_followed
from tests.releases.published import VERSIONS, files_of
from tests.rig.chromium import Chromium
from tests.rig.folders import write_files
from tests.rig.waiting import until
from tests.tabs.pages import Visit

pytestmark = pytest.mark.parametrize("version", VERSIONS)


def released(version):
    files = files_of(version, "extension")
    manifest = json.loads(files["manifest.json"]) | {"version": version}
    return files | {"manifest.json": json.dumps(manifest).encode()}


@contextmanager
def running(files, controller, site):
    """Always from one folder and on one profile, as a person's browser is."""
    folder = controller.home.path / "loaded-by-hand"
    pairing = (controller.home.extensions / "chromium/pairing.json").read_bytes()
    write_files(folder, files | {"pairing.json": pairing})
    with Chromium.started_by_hand(controller, folder, site.url("/front")) as browser:
        browser.id = controller.loaded_tab(site.url("/front"))["browser_id"]
        yield browser


def test_a_released_extension_still_does_every_job(version, controller, site):
    with running(released(version), controller, site) as browser:
        typed = Visit(browser, site.url("/typed", "typed.test"))
        typed.type("textarea", "a draft")
        typed.leave()
        assert "unsaved_input" in typed.suspend()
        assert typed.suspend(force=True) == []
        typed.becomes("suspended")
        typed.restore()
        controller.loaded_tab(typed.url)
        until(lambda: typed.evaluate("document.querySelector('textarea')?.value") == "a draft")

        await_followed(browser)
        doomed = browser.open(site.url("/doomed", "doomed.test"))
        os.kill(browser.renderer_of(doomed["url"]), signal.SIGABRT)
        (crash,) = until(lambda: controller.get("/crashes"))
        assert (crash["kind"], crash["url"], crash["signal"]) == ("tab", doomed["url"], "SIGABRT")

        script = "document.body.innerHTML = '<h1>Built</h1><p>By a script.</p>'"
        page = site.add("/built/", f"<title>Built</title><body><script>{script}</script>")
        job = controller.cli("crawl", page, "--render", "fast", "--delay", 0)
        exported = controller.run("export", job["id"], "--format", "jsonl", "--out", "-")
        assert "By a script." in json.loads(exported.stdout)["markdown"]


def test_what_a_released_extension_stored_is_honoured(version, unstarted, site, unused_tcp_port):
    unstarted.env["TABWARDEN_PORT"] = str(unused_tcp_port)
    controller = unstarted.start()
    with running(released(version), controller, site) as before:
        resting = Visit(before, site.url("/resting"))
        assert resting.suspend() == []
        (shelved,) = until(lambda: before.api("storage.local.get", "shelf").get("shelf"))
        doomed = before.open(site.url("/unreported", "doomed.test"))["url"]
        controller.stop()
        before.kill_renderer(doomed)
        until(lambda: any("crash:" in key for key in before.api("storage.local.get", None)))
        before.quit()

    with running(extension_files("chromium"), controller.start(), site) as after:
        assert after.id == before.id
        until(lambda: doomed in [each["url"] for each in controller.get("/crashes")])
        # Only a placeholder that bears this profile's seal gives way when it is shown.
        tab = after.api("tabs.create", {"url": shelved["url"], "active": False})
        suspended = controller.tab(resting.url, state="suspended", index=tab["index"])
        controller.post(f"/tabs/{suspended['id']}/focus")
        controller.tab(resting.url, state="live")
