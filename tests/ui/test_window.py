"""The window against a real controller; a link peer stands in for the browser."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QComboBox,
    QHeaderView,
    QLabel,
    QLineEdit,
    QPlainTextEdit,
    QWidget,
)

from tests.rig.peer import Peer, crash_of, facts
from tests.rig.waiting import eventually
from tests.rig.window import cells, click_row, dialog_of, find_button, open_desk, press, show_pane

CTRL = Qt.KeyboardModifier.ControlModifier
HOSTILE = "<h1>x</h1><img src='http://127.0.0.1:1/'> &amp; &File"


@pytest.fixture
async def desk(qapp, shared_controller):
    async with open_desk(shared_controller) as opened:
        await eventually(opened.window.isActiveWindow)
        yield opened


async def test_the_first_run_offers_both_ways_in_and_notices_a_browser(desk, shared_controller):
    pane = show_pane(desk, "Tabs")
    await eventually(lambda: find_button(pane, "Open a browser now"))
    await press(pane, "Add to my browser")
    dialog = await dialog_of(pane)
    assert dialog.folder.text() == str(shared_controller.home.extensions / "chromium")
    async with await Peer.paired(shared_controller, tabs=[facts(1)]):
        await eventually(lambda: "Peer is connected" in dialog.progress.text())
        await press(dialog, "Close")
        await eventually(lambda: pane.listing.table.isVisible())


async def test_suspending_by_hand_asks_before_input_is_lost(desk, shared_controller):
    pane = show_pane(desk, "Tabs")
    async with await Peer.paired(
        shared_controller, tabs=[facts(1, title=HOSTILE, flags=["unsaved_input"])]
    ) as peer:
        peer.handlers["tabs.suspend"] = lambda _: {}
        await eventually(lambda: cells(pane.listing.table))
        click_row(pane.listing.table, shared_controller.get("/tabs")[0]["id"])
        await press(pane, "Suspend")
        dialog = await dialog_of(pane)
        showing = [each for each in desk.window.findChildren(QLabel) if "<h1>" in each.text()]
        assert {each.textFormat() for each in showing} == {Qt.TextFormat.PlainText}
        await press(dialog, "Cancel")
        await eventually(lambda: "unsaved input" in pane.banner.message.text())
        assert peer.named("tabs.suspend") == []
        await press(pane, "Suspend")
        await press(await dialog_of(pane), "Suspend anyway")
        (command,) = await eventually(lambda: peer.named("tabs.suspend"))
        assert "unsaved_input" not in command["params"]["unless"]


async def test_search_finds_a_tab_and_shows_it_by_keyboard_alone(desk, shared_controller):
    tabs = [facts(1, title="Quarterly report"), facts(2, title="Annual report"), facts(3)]
    async with await Peer.paired(shared_controller, tabs=tabs):
        await eventually(lambda: len(cells(desk.window.tabs.listing.table)) == 3)
        QTest.keyClick(desk.window, Qt.Key.Key_1, CTRL)
        assert desk.window.current.title == "Overview"
        QTest.keyClick(desk.window, Qt.Key.Key_K, CTRL)
        dialog = await dialog_of(desk.window)
        QTest.keyClicks(dialog.words, "REPORT ly")
        await eventually(
            lambda: [row[0] for row in cells(dialog.results)][:1] == ["Quarterly report"]
        )
        QTest.keyClick(dialog.words, Qt.Key.Key_Return)
        await eventually(lambda: desk.window.current.title == "Tabs")
        assert [tab.title for tab in desk.window.tabs.listing.table.selected()] == [
            "Quarterly report"
        ]


async def test_a_setting_applies_at_once_and_a_bad_one_is_explained_in_place(
    desk, shared_controller
):
    pane = show_pane(desk, "Settings")
    field = pane.editors["suspend_after_minutes"].widget
    await eventually(lambda: field.text() == "30")
    for typed in ("12.5", "soon"):
        field.selectAll()
        QTest.keyClicks(field, typed + "\r")
        await eventually(
            lambda: shared_controller.get("/settings")["suspend_after_minutes"] == 12.5
        )
    await eventually(lambda: "valid number" in pane.banner.message.text())
    shared_controller.set(suspend_after_minutes=30)
    await eventually(lambda: field.text() == "30")


async def test_every_control_has_a_name_and_every_pane_fits_a_small_screen(desk):
    controls = (
        QAbstractButton,
        QAbstractItemView,
        QAbstractSpinBox,
        QComboBox,
        QLineEdit,
        QPlainTextEdit,
    )

    def nameless(widget):
        ours = not (
            widget.objectName() or isinstance(widget, QHeaderView) or inside_a_control(widget)
        )
        named = widget.accessibleName() or (isinstance(widget, QAbstractButton) and widget.text())
        return isinstance(widget, controls) and ours and not named

    def inside_a_control(widget):
        parent = widget.parentWidget()
        return parent is not None and (isinstance(parent, controls) or inside_a_control(parent))

    assert [each for each in desk.window.findChildren(QWidget) if nameless(each)] == []
    smallest = desk.window.minimumSizeHint()
    assert smallest.width() <= 1024
    assert smallest.height() <= 640


async def test_no_two_actions_on_show_share_a_shortcut(desk):
    for pane in desk.window.panes:
        owners = [desk.window, pane, *pane.findChildren(QWidget)]
        actions = {each for owner in owners for each in owner.actions()}
        keys = [key for each in actions if (key := each.shortcut().toString())]
        assert len(keys) == len(set(keys)), (pane.title, sorted(keys))


async def test_with_no_tray_a_notice_shows_in_the_window_and_closing_quits(desk, shared_controller):
    async with await Peer.paired(shared_controller, tabs=[facts(1)]) as peer:
        await peer.result("crashes.report", **crash_of(facts(1, title=HOSTILE)))
        await eventually(lambda: HOSTILE in desk.window.current.banner.message.text())
    desk.window.close()
    assert desk.quitting.is_set()


async def test_a_controller_stopped_on_purpose_stays_stopped_until_asked(desk, shared_controller):
    shared_controller.stop()
    await eventually(lambda: desk.shell.store.link.state == "stopped")
    assert not desk.window.current.isEnabled()
    assert not shared_controller.running
    await press(desk.window, "Start it")
    await eventually(desk.window.current.isEnabled)
