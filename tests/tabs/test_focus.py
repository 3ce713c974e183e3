import asyncio

from tests.rig.peer import Peer, facts
from tests.rig.waiting import eventually

WORK = {"id": 5, "title": "Work"}


async def test_focus_spares_the_current_work_and_puts_back_only_what_it_took(app):
    browser = await app.browser(
        facts(1, flags=["active"], group=WORK),
        facts(2, group=WORK),
        facts(3),
        facts(4, flags=["unsaved_input"]),
        facts(5, unloaded=True),
        facts(6),
        facts(7),
    )
    await app.post("/focus/start", minutes=25, keep=[app.tab(3).id])
    assert browser.suspended == {5, 6, 7}
    assert "already on" in (await app.http.post("/focus/start", json={})).text
    browser.close(7)

    await app.post("/focus/end")

    assert browser.suspended == {5}
    (period,) = await app.get("/focus")
    assert (period["suspended"], period["restored"], bool(period["ended_at"])) == (2, 1, True)
    assert (await app.http.post("/focus/end")).status_code == 409


async def test_a_period_ends_by_itself(app):
    browser = await app.browser(facts(1))
    assert (await app.post("/focus/start", minutes=0.005))["suspended"] == 1
    await eventually(lambda: browser.named("tabs.restore"))


async def test_a_period_outlives_the_controller(controller):
    async with await Peer.paired(controller, tabs=[facts(1)]) as peer:
        peer.handlers["tabs.suspend"] = lambda _: {}
        started = await asyncio.to_thread(controller.run, "focus", "start", "30")
        assert started.stdout == "Suspended 1 tab for 30 min.\n"
    controller.kill()
    controller.start()
    async with await Peer.paired(controller, tabs=[facts(1, unloaded=True)]) as peer:
        peer.handlers["tabs.restore"] = lambda _: {}
        assert (await asyncio.to_thread(controller.cli, "focus", "end"))["restored"] == 1
