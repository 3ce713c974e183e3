"""Dialogs as coroutines. `exec()` inside a coroutine would leave other tasks stuck for good."""

import asyncio
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QLineEdit, QWidget

from tabwarden.ui.theme import MARGIN
from tabwarden.ui.widgets.layout import Item, column
from tabwarden.ui.widgets.text import Label


async def accepted(dialog: QDialog) -> bool:
    """Show a dialog until it closes. Read its fields straight after: it is then deleted."""
    closed: asyncio.Future[int] = asyncio.get_running_loop().create_future()
    dialog.finished.connect(lambda result: None if closed.done() else closed.set_result(result))
    dialog.open()
    try:
        return await closed != QDialog.DialogCode.Rejected
    finally:
        dialog.hide()
        # Deferred once more, since Qt may otherwise delete it before the caller has resumed.
        asyncio.get_running_loop().call_soon(dialog.deleteLater)


class Dialog(QDialog):
    """A heading, some content, and a button that names its action beside Cancel; or just Close."""

    def __init__(self, parent: QWidget, title: str, action: str | None, *content: Item) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(440)
        self.buttons = QDialogButtonBox()
        self.cancel = self.buttons.addButton(
            "Cancel" if action else "Close", QDialogButtonBox.ButtonRole.RejectRole
        )
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        heading = Label(title, scale=1.15, bold=True)
        self.setLayout(column(heading, *content, self.buttons, margin=MARGIN, gap=12))
        # A button becomes the default only once it is inside the dialog.
        if action:
            self.buttons.addButton(action, QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)

    def sizeHint(self) -> QSize:
        """Qt works out the height of wrapped text from this width, not from the minimum."""
        return super().sizeHint().expandedTo(self.minimumSize())


async def confirm(parent: QWidget, title: str, consequence: str, action: str) -> bool:
    """Ask before something is lost. Enter cancels."""
    dialog = Dialog(parent, title, action, Label(consequence, wrap=True))
    dialog.cancel.setDefault(True)
    dialog.cancel.setFocus()
    return await accepted(dialog)


async def ask_text(
    parent: QWidget, title: str, prompt: str, action: str, example: str = ""
) -> str | None:
    field = QLineEdit(placeholderText=example, maxLength=2000)
    field.setAccessibleName(title)
    dialog = Dialog(parent, title, action, Label(prompt, wrap=True), field)
    field.setFocus(Qt.FocusReason.OtherFocusReason)
    return field.text().strip() if await accepted(dialog) else None


async def choose_file(
    parent: QWidget, title: str, *, save_as: str = "", folder: bool = False
) -> Path | None:
    """A file to open, a name to save under (given a suggestion), or a folder."""
    dialog = QFileDialog(parent, title, str(Path.home()))
    if folder:
        dialog.setFileMode(QFileDialog.FileMode.Directory)
    elif save_as:
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.selectFile(save_as)
    else:
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return Path(dialog.selectedFiles()[0]) if await accepted(dialog) else None
