"""The list of panes, each with its live count."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import (
    QFrame,
    QListWidget,
    QListWidgetItem,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from tabwarden.ui.pane import Pane
from tabwarden.ui.theme import GAP, Tone, font, icon
from tabwarden.ui.widgets.model import Index

_MIDDLE = Qt.AlignmentFlag.AlignVCenter


class Sidebar(QListWidget):
    def __init__(self, panes: Sequence[Pane]) -> None:
        super().__init__()
        self.panes = panes
        self.setAccessibleName("Panes")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.viewport().setAutoFillBackground(False)
        self.setItemDelegate(_Entries(self))
        for at, pane in enumerate(panes, 1):
            item = QListWidgetItem(pane.title, self)
            item.setToolTip(f"Ctrl+{at}")
            item.setSizeHint(QSize(0, self.fontMetrics().height() + 18))
            pane.verdict_changed.connect(lambda _: self.viewport().update())


class _Entries(QStyledItemDelegate):
    def __init__(self, sidebar: Sidebar) -> None:
        super().__init__(sidebar)
        self._sidebar = sidebar

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        pane, area = self._sidebar.panes[index.row()], option.rect.adjusted(0, 1, 0, -1)
        selected = bool(option.state & QStyle.StateFlag.State_Selected)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if selected:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(Tone.ACCENT.tint(0.26 if self._sidebar.hasFocus() else 0.15))
            painter.drawRoundedRect(area, 6, 6)
        icon(pane.icon_name).paint(painter, QRect(area.left() + GAP, area.center().y() - 8, 18, 18))
        area.adjust(18 + 2 * GAP, 0, -GAP, 0)
        painter.setFont(font(bold=selected))
        painter.setPen(Tone.PLAIN.colour)
        painter.drawText(area, _MIDDLE, pane.title)
        if pane.verdict.count:
            painter.setFont(font())
            painter.setPen(pane.verdict.tone.colour)
            painter.drawText(area, _MIDDLE | Qt.AlignmentFlag.AlignRight, f"{pane.verdict.count:,}")
        painter.restore()
