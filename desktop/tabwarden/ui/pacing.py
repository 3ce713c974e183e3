"""Keeps a window's paintings apart from the work that causes them, and from each other."""

import time

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtWidgets import QWidget

#: The wait before a painting is as long as the last one took, within these bounds.
_SHORTEST_MS, _LONGEST_MS = 8, 30


class PacedWidget(QWidget):
    """For a top-level window.

    Qt paints straight after a change, and again after each layout that follows from it. A click
    would wait for all of that. After a short wait they are one painting, and input comes first.
    """

    def __init__(self) -> None:
        super().__init__()
        self._due = QTimer(self, singleShot=True, interval=_SHORTEST_MS)
        self._due.setTimerType(Qt.TimerType.PreciseTimer)
        self._due.timeout.connect(self._paint)

    def event(self, event: QEvent) -> bool:
        if event.type() != QEvent.Type.UpdateRequest:
            return super().event(event)
        if not self._due.isActive():
            self._due.start()
        return True

    def _paint(self) -> None:
        began = time.monotonic()
        super().event(QEvent(QEvent.Type.UpdateRequest))
        took = round(1000 * (time.monotonic() - began))
        self._due.setInterval(min(max(_SHORTEST_MS, took), _LONGEST_MS))
