"""Fifty real tabs: the process and the memory that we give for each, against the truth.

Run as `python -m tests.benchmarks.tabs.processes [firefox] [touched]`. Linux only. The true process
comes from DevTools tracing, or from Firefox's own record, and its memory from /proc. `touched`
marks processes in the way that macOS and Windows need.
"""

import sys
import time
from contextlib import suppress

from tabwarden.tabs.usage.marking import SCALES
from tests.benchmarks.figures import percentile, scratch_controller, table
from tests.rig.chromium import Chromium
from tests.rig.controller import TABWARDEN
from tests.rig.firefox import Firefox
from tests.rig.processes import family, pss_mb
from tests.rig.site import Site
from tests.rig.waiting import until
from tests.tabs.costly import holding, private_bytes

TABS, SITES, MOVED = 50, 40, 15
#: Every fifth page takes and drops buffers of just the sizes that mark a process.
CHURN = """<script>setInterval(() => {
  held?.transfer(0); held = held ? null : new ArrayBuffer(%d + %d * Math.random())
}, 50); var held</script>"""
#: What the extension has stored of each tab's page, from Firefox's own window.
FIREFOX_PAGES = """(() => {
  const load = (name) => ChromeUtils.importESModule(`resource://gre/modules/${name}.sys.mjs`);
  const {tabTracker} = load("ExtensionParent").ExtensionParent.apiManager.global;
  const {extension} = WebExtensionPolicy.getByID("extension@tabwarden");
  const stored = load("ExtensionStorage").extensionStorageSession.get(extension, null);
  return gBrowser.tabs.map((tab) => [
    tab.linkedBrowser.currentURI.spec,
    stored[`page:${tabTracker.getId(tab)}`]?.deserialize(globalThis, true) ?? {},
  ]);
})()"""
TOUCHING = (
    "from tabwarden.system.inspection import counters; counters.SEES_UNTOUCHED = False;"
    "from tabwarden.cli.main import main; main()"
)


def page(site, n, host):
    frame = f"<iframe src={site.url('/frame', 'frames.test')}></iframe>" if n % 7 == 0 else ""
    scale = SCALES[n % len(SCALES)]
    churn = CHURN % (scale.smallest, scale.largest - scale.smallest) if n % 5 == 0 else ""
    return site.add(f"/{n}", holding(5 * (n % 8)) + frame + churn, host=host)


def true_processes(browser, urls):
    if isinstance(browser, Firefox):
        return {url: browser.renderer_of(url) for url in urls}
    devtools = browser.devtools
    devtools.send("Tracing.start", traceConfig={"includedCategories": ["blink.user_timing"]})
    for url in urls:
        browser.evaluate(url, "performance.mark(location.href) && 0")
    return {each["name"]: each["pid"] for each in devtools.traced() if each["name"] in urls}


def our_processes(browser):
    """The API names no process, so this reads what the extension has been told."""
    if isinstance(browser, Firefox):
        pages = browser.window(FIREFOX_PAGES)
    else:
        stored, tabs = browser.api("storage.session.get", None), browser.api("tabs.query", {})
        pages = [(tab["url"], stored.get(f"page:{tab['id']}", {})) for tab in tabs]
    return {url: page["process"]["pid"] for url, page in pages if "process" in page}


def run(kind, command):
    with (
        scratch_controller(command=command) as controller,
        Site() as site,
        kind(controller.start(), site.url("/front")) as browser,
    ):
        urls = [page(site, n, f"site{n % SITES}.test") for n in range(TABS)]
        for url in urls:
            browser.open(url)
        for n in range(MOVED):
            before, urls[n] = urls[n], page(site, TABS + n, f"moved{n}.test")
            browser.evaluate(before, f"void setTimeout(() => location.assign('{urls[n]}'))")
        for url in urls:
            controller.loaded_tab(url)

        def figures():
            return {tab["url"]: tab for tab in controller.get("/tabs") if tab["url"] in urls}

        with suppress(AssertionError):
            until(lambda: all(tab["memory_bytes"] for tab in figures().values()), 10, every=0.5)
        truth, ours = true_processes(browser, urls), our_processes(browser)
        # Tracing itself takes memory. Figures may be 5 s old.
        for _ in range(5):
            time.sleep(1)
            tabs, (usage,) = figures(), controller.get("/usage", seconds=0)
        pids = list(truth.values())
        true_bytes = {url: private_bytes(pid) / pids.count(pid) for url, pid in truth.items()}
        whole = pss_mb(family(browser.pid)) * 1e6
    mapped = {url: tab["memory_bytes"] for url, tab in tabs.items() if tab["memory_bytes"]}
    errors = [abs(held / true_bytes[url] - 1) for url, held in mapped.items()]
    return (
        kind.__name__,
        f"{len(mapped)} of {TABS}",
        sum(ours[url] != truth[url] for url in mapped),
        f"{percentile(errors, 0.5):.1%}",
        f"{max(errors):.1%}",
        f"{usage['memory_bytes'] / whole - 1:+.1%}",
    )


def main():
    kind = Firefox if "firefox" in sys.argv else Chromium
    command = [sys.executable, "-c", TOUCHING] if "touched" in sys.argv else TABWARDEN
    heading = ("Browser", "Mapped", "Wrongly", "Median error", "Worst error", "Whole browser")
    table(heading, run(kind, command))


if __name__ == "__main__":
    main()
