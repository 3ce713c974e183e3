import time

from PySide6.QtCore import QCoreApplication

from tabwarden.ui.pacing import PacedWidget


class Counting(PacedWidget):
    paintings = 0

    def paintEvent(self, event):
        self.paintings += 1


def test_changes_that_follow_each_other_are_painted_once_and_later_ones_again(qtbot):
    window = Counting()
    qtbot.addWidget(window)
    window.show()
    qtbot.waitUntil(lambda: window.paintings > 0)
    for _ in range(2):
        before = window.paintings
        for _ in range(5):
            window.update()
            QCoreApplication.sendPostedEvents()
        assert window.paintings == before
        qtbot.waitUntil(lambda before=before: window.paintings > before)


def test_a_painting_gives_way_to_other_work_but_not_for_ever(qtbot):
    window = Counting()
    qtbot.addWidget(window)
    window.show()
    qtbot.waitUntil(lambda: window.paintings > 0)
    before, painted = window.paintings, []
    for _ in range(8):
        window.update()
        QCoreApplication.sendPostedEvents()
        time.sleep(0.04)
        QCoreApplication.processEvents()
        painted.append(window.paintings > before)
    assert not painted[0]
    assert painted[-1]
