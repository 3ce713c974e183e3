"""Rows and columns of widgets, evenly spaced."""

from collections.abc import Callable, Mapping

from PySide6.QtWidgets import QBoxLayout, QFormLayout, QLayout, QPushButton, QWidget

from tabwarden.ui.theme import GAP

#: None stands for stretchable space.
Item = QWidget | QLayout | None


def row(*items: Item, margin: int = 0, gap: int = GAP, grow: Item = None) -> QBoxLayout:
    return _box(QBoxLayout.Direction.LeftToRight, items, margin, gap, grow)


def column(*items: Item, margin: int = 0, gap: int = GAP, grow: Item = None) -> QBoxLayout:
    return _box(QBoxLayout.Direction.TopToBottom, items, margin, gap, grow)


def _box(
    direction: QBoxLayout.Direction, items: tuple[Item, ...], margin: int, gap: int, grow: Item
) -> QBoxLayout:
    box = QBoxLayout(direction)
    box.setContentsMargins(margin, margin, margin, margin)
    box.setSpacing(gap)
    for item in items:
        if item is None:
            box.addStretch(1)
        elif isinstance(item, QWidget):
            box.addWidget(item, int(item is grow))
        else:
            box.addLayout(item, int(item is grow))
    return box


def button(label: str, pressed: Callable[[], object]) -> QPushButton:
    result = QPushButton(label)
    result.setAutoDefault(False)
    result.clicked.connect(lambda: pressed())
    return result


def form(fields: Mapping[str, QWidget], *unlabelled: QWidget) -> QFormLayout:
    """Each field is named by its label, for screen readers too."""
    result = QFormLayout()
    result.setSpacing(GAP)
    for label, field in fields.items():
        field.setAccessibleName(label)
        result.addRow(label, field)
    for each in unlabelled:
        result.addRow(each)
    return result
