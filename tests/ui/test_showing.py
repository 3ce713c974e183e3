import time

from PySide6.QtWidgets import QWidget

from tabwarden.core.tasks import Tasks
from tabwarden.ui.widgets.showing import Refresh
from tests.rig.waiting import eventually


async def test_parts_that_are_shown_together_leave_qt_time_between_them(qapp, qtbot):
    widget, tasks, turns = QWidget(), Tasks(), []
    qtbot.addWidget(widget)

    def slow_work():
        began = time.monotonic()
        time.sleep(0.005)
        turns.append((began, time.monotonic()))

    for _ in range(2):
        Refresh(widget, tasks, slow_work)
    widget.show()
    await eventually(lambda: len(turns) >= 2)
    widget.hide()
    await tasks.close()
    (_, first_ended), (second_began, _) = turns[:2]
    assert second_began - first_ended >= 0.02
