"""Pages in the real browser, used as a person would use them."""

import io
import itertools
import json
import wave
from contextlib import contextmanager

from tests.rig.waiting import until

#: The reasons that come and go as a test opens a page and leaves it.
PASSING = {"active", "loading"}

_numbers = itertools.count(1)


def sound(seconds, loud=False):
    """A WAV file: a square wave, or silence."""
    data = io.BytesIO()
    with wave.open(data, "wb") as file:
        file.setparams((1, 1, 8000, 0, "NONE", ""))
        file.writeframes((b"\x20" * 10 + b"\xe0" * 10 if loud else b"\x80" * 20) * 400 * seconds)
    return data.getvalue()


def press(page, key, code):
    text = {"text": "\r"} if key == "Enter" else {}
    for kind, more in (("keyDown", text), ("keyUp", {})):
        page.send("Input.dispatchKeyEvent", type=kind, key=key, windowsVirtualKeyCode=code, **more)


def click_at(page, x, y):
    for kind in ("mousePressed", "mouseReleased"):
        page.send("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)


class Visit:
    """One tab, from being opened in front to being closed."""

    def __init__(self, browser, url):
        self.browser, self.controller, self.url = browser, browser.controller, url
        self.id = browser.open(url, active=True)["id"]

    @property
    def row(self):
        return next(tab for tab in self.controller.get("/tabs") if tab["id"] == self.id)

    @property
    def reasons(self):
        return set(self.row["kept_because"]) - PASSING

    @property
    def record(self):
        """The browser's own. It is found by place, since a discard changes the id."""
        row = self.row
        (tab,) = self.browser.api(
            "tabs.query", {"windowId": row["window_id"], "index": row["index"]}
        )
        return tab

    @property
    def browser_id(self):
        return self.record["id"]

    def stored(self):
        """All that the extension holds for the browser's session, as JSON."""
        return json.dumps(self.browser.api("storage.session.get", None))

    def page(self):
        return self.browser.page(self.url)

    def evaluate(self, expression):
        return self.browser.evaluate(self.url, expression)

    def type(self, selector, text):
        with self.page() as page:
            page.click(selector)
            page.type(text)

    def click(self, selector):
        with self.page() as page:
            page.click(selector)

    def leave(self):
        self.browser.extension(
            "chrome.tabs.query({url: '*://*/front'}).then(([t]) =>"
            " chrome.tabs.update(t.id, {active: true}))"
        )
        until(lambda: not self.row["active"])

    def show(self):
        self.controller.post(f"/tabs/{self.id}/focus")

    def kept_for(self, *reasons):
        try:
            until(lambda: self.reasons == set(reasons), seconds=15)
        except AssertionError:
            raise AssertionError(f"wanted {reasons}, saw {self.row}") from None

    def suspend(self, force=False):
        """The reasons why not."""
        outcome = self.controller.post("/tabs/suspend", {"ids": [self.id], "force": force})
        return outcome["skipped"][0]["reasons"] if outcome["skipped"] else []

    def restore(self):
        assert self.controller.post("/tabs/restore", {"ids": [self.id]})["count"] == 1
        self.becomes("live")

    def becomes(self, state):
        until(lambda: self.row["state"] == state)

    def close(self):
        """A discarded page cannot ask whether to leave."""
        if all(tab["id"] != self.id for tab in self.controller.get("/tabs")):
            return
        self.leave()
        self.suspend(force=True)
        self.controller.post("/tabs/close", {"ids": [self.id], "force": True})


@contextmanager
def visiting(browser, site):
    """Gives a function that serves some HTML and opens it. The tabs are closed afterwards."""
    visits = []

    def visit(body, host="127.0.0.1", **headers):
        page = body if isinstance(body, bytes) else f"<!doctype html><title>Page</title>{body}"
        url = site.add(f"/page{next(_numbers)}", page, host=host, **headers)
        visits.append(Visit(browser, url))
        return visits[-1]

    yield visit
    for each in visits:
        each.close()


def all_become(tabs, read, wanted):
    """Wait until `read` gives this for each of the tabs, which are given by name."""
    wrong = dict.fromkeys(tabs)

    def done():
        for name in list(wrong):
            wrong[name] = read(tabs[name])
            if wrong[name] == (wanted(name) if callable(wanted) else wanted):
                del wrong[name]
        return not wrong

    try:
        until(done, every=0.25)
    except AssertionError:
        raise AssertionError(f"still wrong: {wrong}") from None
