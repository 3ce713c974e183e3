"""Facts about the selected row."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout

from tabwarden.ui.theme import GAP, MARGIN, Tone
from tabwarden.ui.widgets.card import Card
from tabwarden.ui.widgets.text import Label


class Details(Card):
    """Keeps its height with nothing selected, so that the table above never jumps."""

    def __init__(self, *names: str) -> None:
        super().__init__()
        self.values = {name: Label() for name in names}
        grid = QGridLayout(self)
        grid.setContentsMargins(12, GAP, 12, GAP)
        grid.setHorizontalSpacing(MARGIN)
        grid.setVerticalSpacing(GAP // 2)
        grid.setColumnStretch(1, 1)
        for at, (name, value) in enumerate(self.values.items()):
            grid.addWidget(Label(name, Tone.MUTED), at, 0, Qt.AlignmentFlag.AlignLeft)
            grid.addWidget(value, at, 1)
        self.say({})

    def say(self, facts: Mapping[str, str]) -> None:
        for name, label in self.values.items():
            label.say(facts.get(name) or "–")
