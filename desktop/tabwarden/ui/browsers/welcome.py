"""The two ways to connect a browser."""

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from tabwarden.browsers.model import ExtensionFolders, Launch
from tabwarden.browsers.steps import offered, steps_for
from tabwarden.link.model import BROWSERS, Browser
from tabwarden.ui.pane import Pane
from tabwarden.ui.store import Change
from tabwarden.ui.theme import Tone
from tabwarden.ui.widgets.dialogs import Dialog, accepted
from tabwarden.ui.widgets.empty import Empty
from tabwarden.ui.widgets.layout import button, row
from tabwarden.ui.widgets.text import Label


def welcome(pane: Pane) -> Empty:
    return Empty(
        "tabwarden",
        "Connect a browser",
        "Its tabs appear here, each with a countdown to suspension. Try a separate browser that "
        "is ready to go, or add the extension to the one you use.",
        button("Open a browser now", lambda: pane.run(open_browser(pane), once="launch")),
        button("Add to my browser", lambda: pane.run(add_to_browser(pane), once="add")),
    )


async def open_browser(pane: Pane) -> None:
    pane.banner.say("Opening a browser…", Tone.ACCENT)
    await pane.client.browsers.launch(Launch())
    pane.banner.hide()


async def add_to_browser(pane: Pane) -> None:
    browsers = pane.shell.store.rows(BROWSERS)
    before = {each.id for each in browsers.all() if each.state == "connected"}
    dialog = AddDialog(pane, await pane.client.browsers.extension_folders())

    def notice(change: Change[Browser]) -> None:
        for each in change.put:
            if each.state == "connected" and each.id not in before:
                dialog.progress.say(f"{each.name} is connected. You can close this.", Tone.GOOD)

    browsers.changed.connect(notice)
    try:
        await accepted(dialog)
    finally:
        browsers.changed.disconnect(notice)


class AddDialog(Dialog):
    def __init__(self, parent: QWidget, folders: ExtensionFolders) -> None:
        self._folders, self._offered = folders, offered()
        self._choice, self._steps = QComboBox(), Label(wrap=True)
        self.folder = QLineEdit(readOnly=True)
        self.progress = Label("Waiting for a browser to connect…", Tone.MUTED)
        copy = button("Copy", lambda: QGuiApplication.clipboard().setText(self.folder.text()))
        super().__init__(
            parent,
            "Add to my browser",
            None,
            self._choice,
            self._steps,
            row(self.folder, copy),
            self.progress,
        )
        self.setMinimumWidth(560)
        self._choice.setAccessibleName("Browser")
        self.folder.setAccessibleName("The extension's folder")
        self._choice.currentIndexChanged.connect(self._show_steps)
        self._choice.addItems([each.name for each in self._offered])

    def _show_steps(self, at: int) -> None:
        browser = self._offered[at]
        self._steps.say("\n".join(f"{n}.  {step}" for n, step in enumerate(steps_for(browser), 1)))
        self.folder.setText(str(self._folders.of(browser.family)))
