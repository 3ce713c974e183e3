"""Each way for a browser's process to die, with the record that is right for it."""

import os
import signal
from collections.abc import Callable
from dataclasses import dataclass

from tests.crashes.mishaps import PDF, start_in
from tests.rig.firefox import Firefox
from tests.rig.processes import command_of, family
from tests.rig.waiting import until

#: Chromium's, so that a heap fills in a moment.
SMALL_HEAP = "--js-flags=--max-old-space-size=100"
HOARD = "function hoard() { const kept = []; for (;;) kept.push(new Array(1e6).fill(0.5)) } hoard()"


@dataclass
class Doom:
    """A page that is ready to die."""

    url: str
    strike: Callable[[], object]
    #: What its record must hold. Any of a tuple's values will do.
    right: dict

    def is_right(self, crash):
        return all(
            crash[name] in (value if isinstance(value, tuple) else (value,))
            for name, value in self.right.items()
        )


class Deaths:
    def __init__(self, controller, browser, site):
        self._controller, self._browser, self._site = controller, browser, site

    def prepare(self, way, name):
        """`way` is a method's name, and then a signal's if it takes one: "frame SIGSEGV"."""
        method, *arguments = way.split()
        return getattr(self, method)(name, *arguments)

    def page(self, name, body=None, active=True):
        """Opened, and found in its process."""
        path, host = f"/{name}", f"{name}.test"
        url = self._site.add(path, body, host=host) if body else self._site.url(path, host)
        self._browser.open(url, active)
        until(lambda: self._controller.tab(url)["memory_bytes"])
        return url

    def tab(self, name, signal_name):
        url = self.page(name)
        return _signalled(url, self._browser.renderer_of(url), signal_name, kind="tab")

    def frame(self, name, signal_name):
        origin = self._site.url("", f"in-{name}.test")
        # Beside it are frames that are closed to extensions, and have not crashed.
        others = (
            self._site.add("/framed.pdf", PDF, "application/pdf", "bystander.test"),
            self._site.add("/unframable", "No", host="bystander.test", X_Frame_Options="DENY"),
        )
        frames = "".join(f"<iframe src='{each}'></iframe>" for each in (f"{origin}/inner", *others))
        url = self.page(name, f"<title>Outer</title>{frames}")
        pid = self._frame_process(url, origin)
        return _signalled(url, pid, signal_name, kind="frame", frame_origin=origin)

    def gpu(self, _, signal_name):
        pid = until(self._gpu_process)
        # The controller hears of a process only once it has seen it, which a new page ensures.
        self.page(f"gpu{pid}")
        return _signalled("", pid, signal_name, kind="gpu")

    def crash_page(self, name):
        return self._sent_to(name, "chrome://crash/", reason="unknown", signal="SIGSEGV")

    def memory_exhaust(self, name):
        return self._sent_to(name, "chrome://memory-exhaust/", **_OUT_OF_MEMORY)

    def heap(self, name):
        return self._running(name, HOARD)

    def worker_heap(self, name):
        return self._running(name, f"new Worker(URL.createObjectURL(new Blob(['{HOARD}'])))")

    def _running(self, name, script):
        url = self.page(name)
        right = {"kind": "tab", **_OUT_OF_MEMORY}
        return Doom(url, lambda: start_in(self._browser, url, script), right)

    def _sent_to(self, name, address, **right):
        url = self.page(name)

        def strike():
            with self._browser.page(url) as page:
                page.post("Page.navigate", url=address)
                self._controller.tab(url, state="crashed")

        return Doom(url, strike, {"kind": "tab", **right})

    def _frame_process(self, url, origin):
        browser = self._browser
        if isinstance(browser, Firefox):
            inner = "tab.linkedBrowser.browsingContext.children[0].currentWindowGlobal"
            return browser.with_tab(url, f"{inner}.osPid")
        devtools = browser.devtools
        (target,) = until(lambda: [t for t in devtools.targets("iframe") if origin in t["url"]])
        devtools.send("Tracing.start", traceConfig={"includedCategories": ["blink.user_timing"]})
        with devtools.attached(target) as inner:
            inner.evaluate(f"performance.mark('{origin}') && 0")
        return devtools.traced_pid(origin)

    def _gpu_process(self):
        processes = family(self._browser.pid)
        return next((p.pid for p in processes if "--type=gpu-process" in command_of(p)), None)


_OUT_OF_MEMORY = {"reason": "oom", "cause_label": "Out of memory"}


def _signalled(url, pid, signal_name, **right):
    """Before Linux 6.15 an exit status can be missed, and a kill is then only probable."""
    if signal_name in ("SIGKILL", "SIGTERM"):
        right |= {"signal": None, "cause_label": (f"Killed ({signal_name})", "Probably killed")}
    else:
        right |= {"signal": signal_name, "cause_label": signal_name}
    return Doom(
        url, lambda: os.kill(pid, signal.Signals[signal_name]), right | {"reason": "unknown"}
    )
