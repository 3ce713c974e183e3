"""Keeps Python's garbage collector from stalling the window."""

import gc

_ROWS_PER_STEP = 200


def collect_in_small_steps() -> None:
    """Call it once the window is built."""
    # What exists by now lives for good, and need not be walked again.
    gc.freeze()
    # Young objects are walked often, while they are few, and the others seldom.
    gc.set_threshold(700, 0, 2000)


class Turnover:
    """A row that replaces another does not count towards a collection, so thousands can pile up."""

    def __init__(self) -> None:
        self._rows = 0

    def add(self, rows: int) -> None:
        self._rows += rows
        if self._rows >= _ROWS_PER_STEP:
            self._rows = 0
            gc.collect(1)
