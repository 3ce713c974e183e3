"""Is all well? Each pane's verdict, at a glance."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QGridLayout, QLabel, QStackedWidget, QWidget

from tabwarden.link.model import BROWSERS
from tabwarden.ui.browsers.welcome import welcome
from tabwarden.ui.overview.checks import show_checks
from tabwarden.ui.pane import Pane, Shell, Verdict
from tabwarden.ui.theme import MARGIN, Tone, icon, surface
from tabwarden.ui.widgets.card import Card
from tabwarden.ui.widgets.layout import column, row
from tabwarden.ui.widgets.text import Label

_ATTENTION = (Tone.WARNING, Tone.BAD)


class OverviewPane(Pane):
    title = "Overview"
    icon_name = "overview"

    def __init__(self, shell: Shell, panes: Sequence[Pane]) -> None:
        super().__init__(shell)
        self._panes, self._browsers = panes, shell.store.rows(BROWSERS)
        self._answer, self.headline = Card(Tone.GOOD), Label(scale=1.6, bold=True)
        self._reasons = Label(wrap=True)
        self._answer.setLayout(column(self.headline, self._reasons, margin=MARGIN, gap=4))
        grid = QGridLayout()
        grid.setSpacing(12)
        for at, pane in enumerate(panes):
            grid.addWidget(_Tile(pane), *divmod(at, 2))
            pane.verdict_changed.connect(lambda _: self._sum_up())
        self._summary, self._welcome, self._pages = QWidget(), welcome(self), QStackedWidget()
        self._summary.setLayout(column(self._answer, grid, None, gap=12))
        for page in (QWidget(), self._welcome, self._summary):
            self._pages.addWidget(page)
        self.add_action("Check this computer", "Ctrl+D", lambda: show_checks(self))
        self.lay_out(self._pages, grow=self._pages)
        self._browsers.changed.connect(lambda _: self._sum_up())

    def _sum_up(self) -> None:
        if not self._browsers.loaded:
            return
        self._pages.setCurrentWidget(self._summary if self._browsers.by_id else self._welcome)
        needy = [pane for pane in self._panes if pane.verdict.tone in _ATTENTION]
        bad = any(pane.verdict.tone is Tone.BAD for pane in needy)
        self._answer.tone = tone = Tone.BAD if bad else Tone.WARNING if needy else Tone.GOOD
        things = "One thing needs" if len(needy) == 1 else f"{len(needy)} things need"
        self.headline.say(f"{things} your attention" if needy else "All is well", tone)
        self._reasons.say(
            "\n".join(f"{pane.title}: {pane.verdict.text}" for pane in needy)
            or "Nothing needs your attention."
        )
        self._answer.update()
        self.set_verdict(
            Verdict("Everything at a glance", count=len(needy) if self._browsers.by_id else 0)
        )


class _Tile(QAbstractButton):
    def __init__(self, pane: Pane) -> None:
        super().__init__()
        picture, self._text = QLabel(), Label(wrap=True)
        picture.setPixmap(icon(pane.icon_name).pixmap(28, 28))
        words = column(Label(pane.title, scale=1.1, bold=True), self._text, gap=2)
        self.setLayout(row(picture, words, margin=MARGIN, gap=MARGIN, grow=words))
        self.setAccessibleName(pane.title)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.clicked.connect(lambda: pane.shell.navigate.emit(pane.title))
        pane.verdict_changed.connect(self._show)

    def _show(self, verdict: Verdict) -> None:
        self._text.say(verdict.text, verdict.tone)
        self.setAccessibleDescription(verdict.text)

    def sizeHint(self) -> QSize:
        return QSize(240, 5 * self.fontMetrics().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        lit = self.hasFocus() or self.underMouse()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(Tone.ACCENT.colour if lit else Tone.PLAIN.tint(0.14)))
            painter.setBrush(surface())
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
