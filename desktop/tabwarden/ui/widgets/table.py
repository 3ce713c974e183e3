"""The view of a `RowsModel`."""

from typing import Any, Generic

from PySide6.QtCore import QEvent, QItemSelection, QRect, Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from tabwarden.feeds import R
from tabwarden.ui.theme import GAP, Tone, font
from tabwarden.ui.widgets.model import Index, RowsModel

_ICON = 16
_HEADER = f"QHeaderView::section {{ padding: 4px {GAP}px; }}"
_LEFT = (Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter).value
_RIGHT = (Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter).value


class Table(QTableView, Generic[R]):
    #: Other rows are selected, or the selected ones changed.
    selection_updated = Signal()

    def __init__(self, name: str, rows: RowsModel[R], when_empty: str = "") -> None:
        super().__init__()
        self.rows, self._when_empty = rows, when_empty
        self.setAccessibleName(name)
        self.setModel(rows)
        self.setItemDelegate(_Cells(self))
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 12)
        self._lay_out_header()
        self._ticker = QTimer(self, interval=1000)
        self._ticker.timeout.connect(self._tick)
        for signal in (rows.dataChanged, rows.rowsRemoved):
            signal.connect(self.selection_updated)

    def selected(self) -> list[R]:
        selection = self.selectionModel().selection()
        ranges = (selection.at(at) for at in range(selection.count()))
        places = sorted(
            {at for each in ranges if each.isValid() for at in range(each.top(), each.bottom() + 1)}
        )
        return [row for at in places if (row := self.rows.lines[at].row)]

    def select(self, row_id: str) -> None:
        if (place := self.rows.place_of(row_id)) is not None:
            self.clearSelection()
            self.setCurrentIndex(self.rows.index(place, 0))

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        self.selection_updated.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows.lines:
            with QPainter(self.viewport()) as painter:
                painter.setPen(Tone.MUTED.colour)
                painter.drawText(
                    self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, self._when_empty
                )

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            # A style sheet pins the palette of the moment when it was set.
            self.horizontalHeader().setStyleSheet(_HEADER)

    def showEvent(self, event: QShowEvent) -> None:
        if any(column.ticks for column in self.rows.columns):
            self._ticker.start()

    def hideEvent(self, event: QHideEvent) -> None:
        self._ticker.stop()

    def _lay_out_header(self) -> None:
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setStyleSheet(_HEADER)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        for at, column in enumerate(self.rows.columns):
            if column.width:
                header.resizeSection(
                    at, column.width * self.fontMetrics().averageCharWidth() + 2 * GAP
                )
            else:
                header.setSectionResizeMode(at, QHeaderView.ResizeMode.Stretch)

    def _tick(self) -> None:
        for at, column in enumerate(self.rows.columns):
            if column.ticks:
                self.viewport().update(
                    self.columnViewportPosition(at), 0, self.columnWidth(at), self.height()
                )


class _Cells(QStyledItemDelegate):
    """Paints straight from the row; the stock delegate asks the model seven times for each cell."""

    def __init__(self, table: Table[Any]) -> None:
        super().__init__(table)
        self._table = table
        self._plain, self._bold = font(), font(bold=True)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        model, area = self._table.rows, option.rect
        line, column = model.lines[index.row()], model.columns[index.column()]
        text = model.text(line, index.column())
        if line.row is None:
            self._paint_heading(painter, area, text)
            return
        if QStyle.StateFlag.State_Selected in option.state:
            # A tint, not the full highlight, so that each tone stays readable on it.
            painter.fillRect(area, option.palette.base())
            painter.fillRect(area, Tone.ACCENT.tint(0.24 if self._table.hasFocus() else 0.12))
        area = area.adjusted(GAP, 0, -GAP, 0)
        if column.icon:
            column.icon(line.row).paint(
                painter, QRect(area.left(), area.center().y() - _ICON // 2 + 1, _ICON, _ICON)
            )
            area.adjust(_ICON + GAP, 0, 0, 0)
        tone = column.tone(line.row) if column.tone else Tone.PLAIN
        painter.setPen(tone.colour if self._table.isEnabled() else Tone.MUTED.tint(0.6))
        painter.setFont(self._plain)
        text = option.fontMetrics.elidedText(text, Qt.TextElideMode.ElideRight, area.width())
        painter.drawText(area, _RIGHT if column.right else _LEFT, text)

    def _paint_heading(self, painter: QPainter, area: QRect, text: str) -> None:
        """Each cell paints its own slice of one line of text that runs across the row."""
        painter.save()
        painter.setClipRect(area)
        painter.fillRect(area, Tone.MUTED.tint(0.1))
        painter.setFont(self._bold)
        painter.setPen(Tone.MUTED.colour)
        painter.drawText(QRect(GAP, area.top(), self._table.width(), area.height()), _LEFT, text)
        painter.restore()
