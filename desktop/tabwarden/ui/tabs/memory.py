"""What suspending has saved, where the memory was, and focus mode."""

from datetime import datetime
from itertools import pairwise
from statistics import median

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QTabWidget

from tabwarden.tabs.figures.model import CAUSES, FIGURES, Figures, Sample, SiteSaving, Suspension
from tabwarden.tabs.focus.model import FOCUS, FocusPeriod
from tabwarden.ui.pane import Pane, Shell, Verdict
from tabwarden.ui.tabs.questions import start_focus
from tabwarden.ui.theme import GAP, MARGIN, Tone
from tabwarden.ui.widgets.card import Card
from tabwarden.ui.widgets.chart import LineChart
from tabwarden.ui.widgets.layout import column, row
from tabwarden.ui.widgets.model import Column, RowsModel, when_column
from tabwarden.ui.widgets.table import Table
from tabwarden.ui.widgets.text import Label, exactly
from tabwarden.wording import count, size

SPANS = {"Last hour": 1, "Last 24 hours": 24, "Last 7 days": 168}
#: Samples come at least this often, so a longer silence means that no browser was connected.
SILENCE_SECONDS = 400


class MemoryPane(Pane):
    title = "Memory"
    icon_name = "memory"

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._figures, self._periods = shell.store.rows(FIGURES), shell.store.rows(FOCUS)
        self._fetched_for: tuple[int, datetime | None] | None = None
        self.tiles = _Tiles()
        self.chart = LineChart("Browser memory", size, "Measured while a browser is connected")
        self.span = QComboBox()
        self.span.setAccessibleName("Time shown in the chart")
        self.span.addItems(list(SPANS))
        self.span.setCurrentIndex(1)
        self.span.currentIndexChanged.connect(lambda: self.run(self._plot()))
        self.suspensions = Table(
            "Recent suspensions",
            _suspensions_model(),
            "Each suspension appears here, with what it saved",
        )
        self.sites = Table(
            "Heaviest sites",
            _sites_model(),
            "Sites appear here once their tabs have been suspended",
        )
        self.periods = Table(
            "Focus periods",
            _periods_model(),
            "Start focus suspends all but your current work, for a while",
        )
        self.pages = QTabWidget(documentMode=True)
        for table in (self.suspensions, self.sites, self.periods):
            self.pages.addTab(table, table.accessibleName())
        self._header.addWidget(self.span)
        self.focus = self.add_action("Start focus", "Ctrl+Shift+F", self._toggle_focus)
        self.lay_out(self.tiles, self.chart, self.pages, grow=self.pages)
        self._figures.changed.connect(lambda _: self._on_figures())
        self._periods.changed.connect(
            lambda change: self.periods.rows.apply(change.put, change.removed)
        )
        self._periods.changed.connect(lambda _: self._sum_up())

    def showEvent(self, event: QShowEvent) -> None:
        self._on_figures()

    @property
    def _focusing(self) -> FocusPeriod | None:
        return next((each for each in self._periods.all() if not each.ended_at), None)

    def _on_figures(self) -> None:
        """The lists are fetched only while they are on show, and only when they have changed."""
        for figures in self._figures.all():
            self.tiles.show_figures(figures)
            sample = figures.browser_memory
            version = (figures.lifetime.suspensions, sample.at if sample else None)
            if self.isVisible() and version != self._fetched_for:
                self._fetched_for = version
                self.shell.tasks.spawn(self._attempt(self._fetch(), ""))
        self._sum_up()

    def _sum_up(self) -> None:
        text, period = "Nothing suspended yet", self._focusing
        for figures in self._figures.all():
            if figures.lifetime.suspensions:
                suspensions = count(figures.today.suspensions, "suspension")
                text = f"{figures.today.in_words()} saved today by {suspensions}"
        if period:
            text += f" · focus mode until {period.ends_at.astimezone():%H:%M}"
        self.set_verdict(Verdict(text, Tone.ACCENT if period else Tone.MUTED))
        self.focus.setText("End focus" if period else "Start focus")

    async def _fetch(self) -> None:
        await self._plot()
        self.suspensions.rows.replace(await self.client.tabs.figures.suspensions())
        self.sites.rows.replace(await self.client.tabs.figures.sites())

    async def _plot(self) -> None:
        samples = await self.client.tabs.figures.memory(SPANS[self.span.currentText()])
        self.chart.plot([(each.at, each.bytes) for each in samples], _longest_step(samples))

    async def _toggle_focus(self) -> None:
        if self._focusing:
            await self.client.tabs.focus_mode.end()
        else:
            await start_focus(self, [])


def _longest_step(samples: list[Sample]) -> float:
    """A long span comes averaged, with its points further apart."""
    steps = [(later.at - earlier.at).total_seconds() for earlier, later in pairwise(samples)]
    return max(SILENCE_SECONDS, 3 * median(steps or [0]))


class _Tiles(Card):
    def __init__(self) -> None:
        super().__init__()
        self.values: dict[str, Label] = {}
        self._notes: dict[str, Label] = {}
        self._row = row(gap=MARGIN)
        self._row.setContentsMargins(12, GAP, 12, GAP)
        self.setLayout(self._row)

    def show_figures(self, figures: Figures) -> None:
        for name, words in figures.in_words().items():
            if name not in self.values:
                self.values[name] = Label(scale=1.35, bold=True)
                self._notes[name] = Label(tone=Tone.MUTED, scale=0.9)
                self._row.addLayout(column(self.values[name], self._notes[name], gap=0))
            # "(estimated)" goes with the name, where there is room for it.
            value, bracket, remark = words.partition(" (")
            self.values[name].say(value)
            self._notes[name].say(name + bracket + remark)


def _suspensions_model() -> RowsModel[Suspension]:
    return RowsModel[Suspension](
        [
            Column("Tab", lambda each: each.title or each.url, tip=lambda each: each.url),
            Column("Site", lambda each: each.site, 22, tone=lambda _: Tone.MUTED),
            Column("Why", lambda each: CAUSES[each.cause], 18),
            Column(
                "Saved", Suspension.in_words, 18, sort=lambda each: each.saved_bytes, right=True
            ),
            when_column("When", lambda each: each.at),
        ],
        order=lambda each: -int(each.id),
    )


def _sites_model() -> RowsModel[SiteSaving]:
    def each_tab(site: SiteSaving) -> float:
        return site.saved_bytes / site.suspensions

    return RowsModel[SiteSaving](
        [
            Column("Site", lambda site: site.id),
            Column("A tab", SiteSaving.each_in_words, 24, sort=each_tab, right=True),
            Column(
                "Suspended",
                lambda site: f"{site.suspensions:,}",
                12,
                sort=lambda site: site.suspensions,
                right=True,
            ),
            Column(
                "Saved", SiteSaving.in_words, 24, sort=lambda site: site.saved_bytes, right=True
            ),
        ],
        order=lambda site: -each_tab(site),
    )


def _periods_model() -> RowsModel[FocusPeriod]:
    return RowsModel[FocusPeriod](
        [
            Column(
                "Started", lambda each: exactly(each.started_at), sort=lambda each: each.started_at
            ),
            Column(
                "Length",
                FocusPeriod.length_in_words,
                18,
                sort=lambda each: (each.ended_at or each.ends_at) - each.started_at,
                tone=lambda each: Tone.PLAIN if each.ended_at else Tone.ACCENT,
                ticks=True,
            ),
            Column(
                "Suspended",
                lambda each: f"{each.suspended:,}",
                12,
                lambda each: each.suspended,
                right=True,
            ),
            Column(
                "Restored",
                lambda each: f"{each.restored:,}",
                12,
                lambda each: each.restored,
                right=True,
            ),
        ],
        order=lambda each: -int(each.id),
    )
