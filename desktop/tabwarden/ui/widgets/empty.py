"""What a pane shows when it has nothing: what will appear, and the way there."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QPushButton

from tabwarden.ui.theme import MARGIN, Tone, icon
from tabwarden.ui.widgets.card import Card
from tabwarden.ui.widgets.layout import column, row
from tabwarden.ui.widgets.text import Label


class Empty(Card):
    def __init__(self, icon_name: str, title: str, text: str, *buttons: QPushButton) -> None:
        super().__init__()
        picture = QLabel()
        picture.setPixmap(icon(icon_name).pixmap(48, 48))
        heading, body = Label(title, scale=1.25, bold=True), Label(text, Tone.MUTED, wrap=True)
        body.setFixedWidth(62 * self.fontMetrics().averageCharWidth())
        body.setMinimumHeight(body.heightForWidth(body.width()))
        for each in (picture, heading, body):
            each.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setAccessibleName(title)
        self.setLayout(
            column(
                None,
                picture,
                heading,
                row(None, body, None),
                row(None, *buttons, None),
                None,
                margin=MARGIN,
                gap=12,
            )
        )
