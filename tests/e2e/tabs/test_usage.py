"""The memory and CPU of each tab, and what rests on them, against one real browser."""

import os
import pty
import select
import termios

import pytest

from tests.crashes.mishaps import notices, notices_about
from tests.rig import desktop
from tests.rig.controller import Controller
from tests.rig.processes import family, pss_mb
from tests.rig.waiting import until
from tests.tabs.costly import LEAKS, held_by_worker, holding, in_worker, measured
from tests.tabs.popup import popup, says


@pytest.fixture(scope="module")
def dunst(display):
    with desktop.notifications(display) as service:
        yield service


@pytest.fixture(scope="module")
def shared_controller(tmp_path_factory, dunst):
    with Controller(tmp_path_factory.mktemp("usage") / "home", **dunst.env) as controller:
        yield controller.start()


@pytest.fixture
def controller(shared_controller):
    return shared_controller


@pytest.fixture
def browser(shared_browser, controller):
    before = controller.get("/settings")
    yield shared_browser
    controller.set(**before)
    opened = [tab["id"] for tab in controller.get("/tabs") if not tab["url"].endswith("/front")]
    controller.post("/tabs/close", {"ids": opened, "force": True})


def test_the_figures_follow_a_tab_from_process_to_process(browser, controller, site):
    light, heavy = site.url("/light", "light.test"), site.add("/a", holding(60), host="a.test")
    browser.open(light)
    assert measured(browser, light)["memory_bytes"] < 40e6
    browser.evaluate(light, f"void setTimeout(() => location.assign('{heavy}'))")
    until(lambda: (controller.tab(heavy)["memory_bytes"] or 0) > 60e6)
    tab = measured(browser, heavy)
    assert tab["memory_bytes"] > 60e6
    history = until(lambda: controller.get(f"/tabs/{tab['id']}/usage"))
    assert history[-1]["memory_bytes"] == pytest.approx(tab["memory_bytes"], rel=0.2)

    with popup(browser) as page:
        says(page, "#cost", " MB")

    controller.stop()
    controller.start()
    measured(browser, heavy)
    # Out of the back/forward cache, and then to a page that cannot be asked.
    browser.evaluate(heavy, "void setTimeout(() => history.back())")
    assert measured(browser, light)["memory_bytes"] < 40e6
    browser.api("tabs.update", browser.tab(light)["id"], {"url": "chrome://version/"})
    controller.tab("chrome://version/", memory_bytes=None, cpu_percent=None)


def test_a_tabs_first_figure_is_not_that_of_its_process_while_empty(browser, controller, site):
    for n in range(4):
        # The spare process that will get the page is measured first.
        samples = controller.get("/usage", seconds=0)
        until(lambda before=samples: controller.get("/usage", seconds=0) != before)
        url = site.add(f"/first{n}", holding(60), host=f"first{n}.test")
        browser.open(url)
        assert until(lambda url=url: controller.tab(url)["memory_bytes"]) > 55e6


def test_tabs_share_a_process_and_the_parts_add_up(browser, controller, site):
    frame = site.add("/frame", holding(50), host="frame.test")
    opener = site.add("/opener", f"{holding(40)}<iframe src={frame}></iframe>", host="b.test")
    browser.open(opener)
    with browser.page(opener) as page:
        page.send("Runtime.evaluate", expression="void open('/opened')", userGesture=True)
    for url in (opener, site.url("/opened", "b.test")):
        controller.tab(url, shared_with=1)
        measured(browser, url)

    def agrees():
        (usage,) = controller.get("/usage", seconds=0)
        in_tabs = sum(tab["memory_bytes"] or 0 for tab in controller.get("/tabs"))
        parts = {name: part["memory_bytes"] for name, part in usage["parts"].items()}
        assert sum(parts.values()) == usage["memory_bytes"]
        whole = usage["memory_bytes"] / 1e6 == pytest.approx(pss_mb(family(browser.pid)), rel=0.1)
        return whole and parts["tabs"] == pytest.approx(in_tabs, rel=0.01) and parts

    parts = until(agrees, every=0.5)
    assert parts["frames"] > 50e6
    assert min(parts.values()) > 0


def test_pressure_takes_the_heaviest_and_each_is_credited_with_its_own(browser, controller, site):
    frame = site.add("/advert", holding(60), host="advert.test")
    # A page cannot count what its worker holds, so by its own reckoning this is the lightest.
    hidden = held_by_worker(120)
    pages = {"framed": f"<iframe src={frame}></iframe>", "some": holding(30), "most": hidden}
    urls = [site.add(f"/{name}", page, host=f"{name}.test") for name, page in pages.items()]
    for url in urls:
        browser.open(url)
    until(lambda: all(controller.tab(url)["memory_bytes"] for url in urls))
    until(lambda: controller.tab(urls[2])["memory_bytes"] > 120e6)
    controller.set(memory_threshold_percent=1, memory_spares_minutes=0)
    for url in urls:
        controller.tab(url, state="suspended", memory_bytes=None)
    gone = until(lambda: len(found := controller.get("/stats/suspensions")) == 3 and found)
    saved = {each["url"]: each["saved_bytes"] / 1e6 for each in gone}
    assert [saved[url] for url in urls] == pytest.approx([80, 42, 135], abs=15)


def test_a_process_that_keeps_growing_is_warned_of_once(browser, controller, site):
    browser.open(flat := site.add("/flat", held_by_worker(150), host="flat.test"))
    until(lambda: (controller.tab(flat)["memory_bytes"] or 0) > 150e6)
    scripts = {kind: f"{leak}; setInterval(grow, 500)" for kind, leak in LEAKS.items()}
    scripts = {"worker": in_worker(scripts.pop("heap")), **scripts}
    pages = {
        kind: f"<title>{kind}</title><script>{each}</script>" for kind, each in scripts.items()
    }
    urls = [site.add(f"/{kind}", page, host=f"{kind}.test") for kind, page in pages.items()]
    for url in urls:
        browser.open(url)
    until(lambda: all((controller.tab(url)["memory_bytes"] or 0) > 80e6 for url in urls), every=1)
    controller.set(heap_warning_percent=3)
    for kind in scripts:
        until(lambda kind=kind: notices_about(controller, f"{kind} uses"), every=0.5)
    told = [
        body for title, body in notices(controller) if title == "A tab is running out of memory"
    ]
    assert sorted(body.partition(" uses ")[0] for body in told) == sorted(scripts)


def test_a_busy_hidden_tab_is_suspended_from_its_notification(browser, controller, site, dunst):
    dunst.received()
    controller.set(busy_minutes=0.02, busy_percent=2)
    work = "setInterval(() => { for (const end = Date.now() + 100; Date.now() < end; ); }, 300)"
    page = f"<title>Miner</title><script>{in_worker(work)}</script>"
    browser.open(url := site.add("/miner", page, host="miner.test"))
    until(lambda: controller.tab(url) and notices_about(controller, "Miner has been busy"))
    until(dunst.showing)
    dunst.press()
    controller.tab(url, state="suspended")


def test_top_is_live_in_a_terminal_and_prints_once_elsewhere(browser, controller, site):
    url = site.add("/top", holding(60, "\x1b[31mLarge"), host="top.test")
    browser.open(url)
    until(lambda: (controller.tab(url)["memory_bytes"] or 0) > 60e6)
    once = controller.cli("top")
    assert (once["tabs"][0]["url"], len(once["usage"]["parts"])) == (url, 5)

    ours, theirs = pty.openpty()
    modes, screen = termios.tcgetattr(theirs), bytearray()

    def shows(text):
        while select.select([ours], [], [], 0)[0]:
            screen.extend(os.read(ours, 4096))
        return text.encode() in screen

    command, env = [*controller.command, "top"], controller.env | {"TERM": "xterm"}
    with desktop.running(*command, stdin=theirs, stdout=theirs, env=env) as top:
        until(lambda: shows("Large") and shows("GPU process") and shows("By memory"))
        os.write(ours, b"c")
        browser.evaluate(url, "document.title = 'Renamed'")
        until(lambda: shows("By cpu") and shows("Renamed"))
        os.write(ours, b"q")
        until(lambda: shows("\x1b[?1049l"))
        assert top.wait() == 0
    assert b"\x1b[31m" not in screen
    assert termios.tcgetattr(theirs) == modes
    os.close(ours)
    os.close(theirs)
