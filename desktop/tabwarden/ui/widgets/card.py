"""A rounded, tinted surface."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from tabwarden.ui.theme import Tone, surface


class Card(QWidget):
    def __init__(self, tone: Tone = Tone.PLAIN) -> None:
        super().__init__()
        self.tone = tone

    def paintEvent(self, event: QPaintEvent) -> None:
        plain = self.tone is Tone.PLAIN
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(self.tone.tint(0.14 if plain else 0.35))
            painter.setBrush(surface() if plain else self.tone.tint())
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
