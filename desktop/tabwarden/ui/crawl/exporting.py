"""Asks how and where to export a job."""

from pathlib import Path

from PySide6.QtWidgets import QRadioButton, QWidget

from tabwarden.crawl.export.formats import Format
from tabwarden.crawl.model import Job
from tabwarden.ui.widgets.dialogs import Dialog, accepted, choose_file
from tabwarden.ui.widgets.layout import column

_FORMATS = {
    Format.FOLDER: "A Markdown folder, with links between its files",
    Format.SINGLE: "One Markdown file",
    Format.JSONL: "JSONL, with a line for each page",
    Format.LLMS: "llms.txt, an index of the pages",
}


async def choose_export(parent: QWidget, job: Job) -> tuple[Format, Path] | None:
    choices = {kind: QRadioButton(label) for kind, label in _FORMATS.items()}
    choices[Format.FOLDER].setChecked(True)
    if not await accepted(Dialog(parent, "Export", "Choose where…", column(*choices.values()))):
        return None
    kind = next(kind for kind, choice in choices.items() if choice.isChecked())
    name = kind.suggested_name(job)
    if kind is Format.FOLDER:
        place = await choose_file(parent, f"Put the folder {name} in", folder=True)
        return (kind, place / name) if place else None
    target = await choose_file(parent, "Export", save_as=name)
    return (kind, target) if target else None
