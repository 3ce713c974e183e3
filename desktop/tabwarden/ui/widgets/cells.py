"""Painting a table's cells: text, icons, dots, bars, load shading and buttons."""

from typing import Any, Literal

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen

from tabwarden.ui.theme import GAP, Tone, blend, font, hairline, surface
from tabwarden.ui.widgets.model import Column
from tabwarden.ui.widgets.typesetter import Typeset, Typesetter

#: Of a button: at rest, in the row that is pointed at or selected, and under the pointer.
Emphasis = Literal["rest", "row", "pointed"]

#: The room of the dot before a state.
DOT = 14
_ICON, _BAR = 16, 6
_LEFT = (Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter).value
_NO_PEN = QPen(Qt.PenStyle.NoPen)
_PLAIN, _MUTED, _ACCENT = Tone.PLAIN, Tone.MUTED, Tone.ACCENT


class Cells:
    """Made for one painting of a table, so that colours and fonts are looked up once.

    Calls into Qt are most of a painting's cost, so places are worked out in plain numbers.
    """

    def __init__(self, painter: QPainter, typesetter: Typesetter, stale: bool) -> None:
        self._painter, self._typesetter, self._stale = painter, typesetter, stale
        self._pens = {each: QPen(_MUTED.tint(0.6) if stale else each.colour) for each in Tone}
        self._fills = {each: QBrush(_MUTED.fill(0.5) if stale else each.fill()) for each in Tone}
        self._surface, self._track = QBrush(surface()), QBrush(hairline())
        self._face = QBrush(_PLAIN.tint(0.055))
        self._beside_bar = typesetter.metrics.horizontalAdvance("in 9 min 59 s ") + GAP
        self._pen: QPen | None = None
        self._top = self._height = self._middle = 0
        painter.setFont(typesetter.font)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def begin_row(self, area: QRect) -> None:
        self._top, self._height = area.top(), area.height()
        self._middle = self._top + (self._height - 1) // 2
        # A title can pile accents up over the rows above it.
        self._painter.setClipRect(area)

    def band(self, area: QRect, colour: QColor) -> None:
        """Behind a whole row."""
        self._fill(QRectF(area.adjusted(0, 1, 0, 0)), 5, QBrush(colour))

    def heading(self, area: QRect, text: str) -> None:
        self._painter.setFont(font(0.92, bold=True))
        self._use(self._pens[_MUTED])
        self._painter.drawText(area.adjusted(GAP, 4, -GAP, 0), _LEFT, text)
        self._painter.setFont(self._typesetter.font)

    def cell(
        self, left: int, width: int, column: Column[Any], row: object, emphasis: Emphasis
    ) -> None:
        text = column.text(row)
        if column.press:
            self._button(left, width, text, emphasis)
            return
        tone = column.tone(row) if column.tone else _PLAIN
        if column.load and text:
            self._shade(left, width, column.load(row))
        left, right = left + GAP, left + width - GAP
        if column.icon:
            column.icon(row).paint(self._painter, left, self._middle - _ICON // 2 + 1, _ICON, _ICON)
            left += _ICON + GAP
        if column.bar and (part := column.bar(row)) is not None:
            # The words keep room for "in 9 min 59 s", and the bar has the rest.
            length = max(24, right - left - self._beside_bar)
            self._bar(left, length, part, tone, column.notch(row) if column.notch else None)
            left += length + GAP
        elif column.dot and text:
            self._dot(left, tone)
            left, tone = left + DOT, tone if tone.alarming else _MUTED
        line = self._typesetter.fit(text, right - left)
        if text:
            self._write(right - line.width if column.right else left, line, tone)
        if column.note and line.whole and (note := column.note(row)):
            left += round(line.width) + GAP
            if (after := self._typesetter.fit(note, right - left)).whole:
                self._write(left, after, _MUTED)

    def _use(self, pen: QPen) -> None:
        if pen is not self._pen:
            self._pen = pen
            self._painter.setPen(pen)

    def _fill(self, area: QRectF, radius: float, brush: QBrush, edge: QPen = _NO_PEN) -> None:
        self._use(edge)
        self._painter.setBrush(brush)
        self._painter.drawRoundedRect(area, radius, radius)

    def _write(self, left: float, line: Typeset, tone: Tone) -> None:
        self._use(self._pens[tone])
        top = self._top + round((self._height - line.height) / 2)
        self._painter.drawStaticText(round(left), top, line.text)

    def _shade(self, left: int, width: int, load: float) -> None:
        if load >= 0.04 and not self._stale:
            # Opaque, or it would turn muddy on a selected row.
            deepest = self._fills[Tone.WARNING].color()
            shade = QBrush(blend(self._surface.color(), deepest, 0.46 * min(load, 1)))
            self._fill(QRectF(left + 2, self._top + 3, width - 4, self._height - 6), 4, shade)

    def _dot(self, left: int, tone: Tone) -> None:
        self._use(_NO_PEN)
        self._painter.setBrush(self._fills[_MUTED if tone is _PLAIN else tone])
        self._painter.drawEllipse(QRectF(left, self._middle - 2, 7, 7))

    def _bar(self, left: int, length: int, part: float, tone: Tone, notch: float | None) -> None:
        """A track filled from the left. Anything above nothing shows."""
        top = self._middle - 1.5
        self._fill(QRectF(left, top, length, _BAR), _BAR / 2, self._track)
        if part > 0:
            filled = QRectF(left, top, max(_BAR, length * min(part, 1)), _BAR)
            self._fill(filled, _BAR / 2, self._fills[tone if tone.alarming else _ACCENT])
        if notch is not None and notch * length > _BAR:
            x = round(left + length * min(notch, 1))
            self._painter.fillRect(QRectF(x - 1, top - 2, 2, 10), self._pens[_MUTED].color())

    def _button(self, left: int, width: int, label: str, emphasis: Emphasis) -> None:
        if not label:
            return
        face = QRectF(left + 4.5, self._top + 3.5, width - 9, self._height - 7)
        if emphasis == "rest" or self._stale:
            self._fill(face, 5, self._face)
        else:
            edge = QPen(_ACCENT.fill(0.6))
            self._fill(face, 5, self._surface, edge)
            if emphasis == "pointed":
                self._fill(face, 5, QBrush(_ACCENT.fill(0.14)), edge)
        line = self._typesetter.fit(label, width)
        self._write(left + (width - line.width) / 2, line, _ACCENT)
