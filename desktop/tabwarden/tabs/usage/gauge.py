"""One process's memory and CPU over time.

Private memory takes milliseconds to measure, and the system's counters microseconds. So it is
measured now and then, and in between it moves as the counters do.
"""

import math
from array import array

from tabwarden.system.inspection.counters import Counters

#: When the history is this long, its older half is thinned: a slow leak and the end both show.
MAX_POINTS = 320
#: CPU use over a shorter time is mostly noise.
SHORTEST_SECONDS = 0.2
#: A process that has run for less than this since it was measured has hardly changed.
STIRRED_CPU_SECONDS = 0.01
#: Above this size, what the counters miss is a small part, and measuring is slow.
LARGE_BYTES = 100e6
#: How long a measurement lasts: for a small, stirred process that is being watched, and otherwise.
BRIEFLY, USUALLY, AT_MOST = 1, 60, 600

#: Seconds since 1970, bytes, and percent of a core.
Reading = tuple[float, int, float | None]


class Gauge:
    """`now` is on the monotonic clock."""

    def __init__(self) -> None:
        self.cpu_percent: float | None = None
        self._last: Counters | None = None
        #: Where the stretch began over which CPU use will next be taken.
        self._since: Counters | None = None
        self._measured: Counters | None = None
        self._since_at = self._measured_at = -math.inf
        self._private = self._share = 0
        self._steady = True
        self._history = array("d")

    @property
    def private_bytes(self) -> int | None:
        return self._moved(self._private)

    @property
    def share_bytes(self) -> int | None:
        """With its share of the memory that it has in common with others."""
        return self._moved(self._share)

    @property
    def cpu_seconds(self) -> float:
        """Since the process began."""
        return self._last.cpu_seconds if self._last else 0

    def count(self, counters: Counters, now: float) -> None:
        self._last = counters
        if now - self._since_at >= SHORTEST_SECONDS:
            if self._since:
                used = max(0, counters.cpu_seconds - self._since.cpu_seconds)
                self.cpu_percent = round(100 * used / (now - self._since_at), 1)
            self._since, self._since_at = counters, now

    def measure(
        self, private: int, share: int, counters: Counters, now: float, *, steady: bool = True
    ) -> None:
        """What is not `steady` was measured as it changed, and stands only until the next try."""
        self._private, self._share, self._steady = private, share, steady
        self._measured, self._measured_at = counters, now
        # It may have been counted again while the measurement was on its way.
        if not self._last or counters.cpu_seconds >= self._last.cpu_seconds:
            self._last = counters

    def overdue(self, now: float, watched: bool) -> float:
        """Above 1 when it is time to measure again; the higher, the sooner."""
        if not (self._measured and self._last):
            return math.inf
        stirred = self._last.cpu_seconds - self._measured.cpu_seconds >= STIRRED_CPU_SECONDS
        if not self._steady:
            lasts = BRIEFLY
        elif watched:
            lasts = BRIEFLY if stirred and self._private < LARGE_BYTES else USUALLY
        else:
            lasts = USUALLY if stirred else AT_MOST
        return (now - self._measured_at) / lasts

    def note(self, at: float) -> None:
        """Add the present figures to the history."""
        if (held := self.private_bytes) is None:
            return
        if len(self._history) >= 3 * MAX_POINTS:
            old, half = self._history, 3 * MAX_POINTS // 2
            thinned = (value for start in range(0, half, 6) for value in old[start : start + 3])
            self._history = array("d", thinned) + old[half:]
        self._history.extend((at, held, -1 if self.cpu_percent is None else self.cpu_percent))

    def catch_up(self, at: float) -> None:
        """Have the history end with the present size, if the counters have moved that since."""
        if self._history and self._history[-2] != self.private_bytes:
            self.note(at)

    def history(self) -> list[Reading]:
        values = iter(self._history)
        return [
            (at, int(held), None if cpu < 0 else cpu)
            for at, held, cpu in zip(values, values, values, strict=True)
        ]

    def _moved(self, measured: int) -> int | None:
        if not (self._measured and self._last):
            return None
        moved = measured + self._last.resident - self._measured.resident
        return moved if moved > 0 else None
