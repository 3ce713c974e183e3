"""Keeps a window's paintings apart from the work that causes them, and from each other."""

import time

from PySide6.QtCore import QElapsedTimer, QEvent, Qt, QTimer
from PySide6.QtWidgets import QWidget

#: The wait before a painting is as long as the last one took, within these bounds.
_SHORTEST_MS, _LONGEST_MS = 8, 30
#: A painting that is this late follows other work, and waits again, so many times at most.
_LATE_MS, _MOST_WAITS = 4, 5


class PacedWidget(QWidget):
    """For a top-level window.

    Qt paints straight after a change, and again after each layout that follows from it. A click
    would wait for all of that. After a short wait they are one painting, and input comes first.
    """

    def __init__(self) -> None:
        super().__init__()
        self._due = QTimer(self, singleShot=True, interval=_SHORTEST_MS)
        self._due.setTimerType(Qt.TimerType.PreciseTimer)
        self._due.timeout.connect(self._paint_or_wait)
        self._waiting, self._waits = QElapsedTimer(), 0

    def event(self, event: QEvent) -> bool:
        if event.type() != QEvent.Type.UpdateRequest:
            return super().event(event)
        if not self._due.isActive():
            self._wait()
        return True

    def _wait(self) -> None:
        self._waits += 1
        self._waiting.start()
        self._due.start()

    def _paint_or_wait(self) -> None:
        late = self._waiting.hasExpired(self._due.interval() + _LATE_MS)
        if late and self._waits < _MOST_WAITS:
            self._wait()
        else:
            self._paint()

    def _paint(self) -> None:
        self._waits = 0
        began = time.monotonic()
        super().event(QEvent(QEvent.Type.UpdateRequest))
        took = round(1000 * (time.monotonic() - began))
        self._due.setInterval(min(max(_SHORTEST_MS, took), _LONGEST_MS))
