"""A line chart of one value over time."""

import math
from collections.abc import Callable, Sequence
from datetime import UTC, datetime

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPen, QPolygonF

from tabwarden.ui.theme import GAP, MARGIN, Tone, font
from tabwarden.ui.widgets.card import Card
from tabwarden.ui.widgets.text import exactly

Point = tuple[datetime, float]

_Align = Qt.AlignmentFlag
_DAY = 24 * 3600
_BRIEF = 5 * 60


def ceiling(value: float) -> float:
    """The top of the axis: a round number, whose half is round too."""
    if value <= 0:
        return 2
    scale = 10.0 ** math.floor(math.log10(value))
    return max(2, next(step * scale for step in (1, 2, 4, 6, 8, 10) if step * scale >= value))


class LineChart(Card):
    def __init__(self, title: str, wording: Callable[[float], str], empty: str = "") -> None:
        """`wording` puts a value into words; `empty` shows until there is a point."""
        super().__init__()
        self.points: list[Point] = []
        self._title, self._wording, self._empty = title, wording, empty
        self._gap, self._top = math.inf, ceiling(0)
        self._pointed: Point | None = None
        self.setAccessibleName(title)
        self.setMouseTracking(True)
        self.setMinimumHeight(7 * self.fontMetrics().height())

    def plot(self, points: Sequence[Point], gap_seconds: float = math.inf) -> None:
        """The line breaks where two points are more than `gap_seconds` apart."""
        self.points, self._gap, self._pointed = sorted(points), gap_seconds, None
        highest = max((value for _, value in points), default=0)
        self._top = ceiling(highest)
        self.setAccessibleDescription(
            f"Latest {self._wording(self.points[-1][1])}, highest {self._wording(highest)}"
            if points
            else self._empty
        )
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(400, 9 * self.fontMetrics().height())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        area, x = self._area(), event.position().x()
        self._pointed = min(
            self.points, key=lambda point: abs(self._place(point, area).x() - x), default=None
        )
        self.update()

    def leaveEvent(self, event: QEvent) -> None:
        self._pointed = None
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        heading = QRectF(self.rect()).adjusted(12, GAP, -12, 0)
        with QPainter(self) as painter:
            painter.setFont(font(bold=True))
            painter.setPen(Tone.PLAIN.colour)
            painter.drawText(heading, _Align.AlignLeft, self._title)
            painter.setFont(font(0.9))
            painter.setPen(Tone.MUTED.colour)
            if not self.points:
                painter.drawText(self.rect(), _Align.AlignCenter, self._empty)
                return
            if self._pointed:
                moment, value = self._pointed
                reading = f"{self._wording(value)} · {exactly(moment)}"
                painter.drawText(heading, _Align.AlignRight, reading)
            self._paint_axes(painter, self._area())
            self._paint_line(painter, self._area())

    def _area(self) -> QRectF:
        metrics = self.fontMetrics()
        widest = max(metrics.horizontalAdvance(self._wording(self._top / n)) for n in (1, 2))
        line = metrics.height()
        return QRectF(self.rect()).adjusted(widest + 20, line + 20, -MARGIN, -line - 12)

    def _place(self, point: Point, area: QRectF) -> QPointF:
        first, last = self.points[0][0], self.points[-1][0]
        along = (point[0] - first) / (last - first) if last > first else 1
        return QPointF(
            area.left() + along * area.width(), area.bottom() - point[1] / self._top * area.height()
        )

    def _paint_axes(self, painter: QPainter, area: QRectF) -> None:
        for part in (0, 0.5, 1):
            y = round(area.bottom() - part * area.height())
            painter.setPen(Tone.PLAIN.tint(0.12))
            painter.drawLine(QPointF(area.left(), y), QPointF(area.right(), y))
            painter.setPen(Tone.MUTED.colour)
            label = QRectF(0, y - 20, area.left() - GAP, 40)
            painter.drawText(
                label, _Align.AlignRight | _Align.AlignVCenter, self._wording(self._top * part)
            )
        below = QRectF(area.left(), area.bottom() + 4, area.width(), 40)
        first, last = self.points[0][0], self.points[-1][0]
        clock = "%H:%M:%S" if (last - first).total_seconds() < _BRIEF else "%H:%M"
        for moment, side in {first: _Align.AlignLeft, last: _Align.AlignRight}.items():
            recent = (datetime.now(UTC) - moment).total_seconds() < _DAY
            painter.drawText(
                below, side, moment.astimezone().strftime(clock if recent else f"%d %b {clock}")
            )

    def _paint_line(self, painter: QPainter, area: QRectF) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for run in self._runs():
            line = [self._place(point, area) for point in run]
            floor = [QPointF(end.x(), area.bottom()) for end in (line[-1], line[0])]
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(Tone.ACCENT.tint())
            painter.drawPolygon(QPolygonF(line + floor))
            painter.setPen(QPen(Tone.ACCENT.colour, 1.6))
            painter.drawPolyline(QPolygonF(line))
            painter.drawEllipse(line[0], 0.5, 0.5)
        painter.setBrush(Tone.ACCENT.colour)
        painter.drawEllipse(self._place(self._pointed or self.points[-1], area), 2.5, 2.5)

    def _runs(self) -> list[list[Point]]:
        runs: list[list[Point]] = []
        for point in self.points:
            if not runs or (point[0] - runs[-1][-1][0]).total_seconds() > self._gap:
                runs.append([])
            runs[-1].append(point)
        return runs
