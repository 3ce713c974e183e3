"""Detected crashes."""

from functools import partial

from tabwarden.crashes.model import CRASHES, Crash
from tabwarden.sites import site_of
from tabwarden.ui.pane import Hit, Pane, Shell, Verdict
from tabwarden.ui.theme import Tone
from tabwarden.ui.widgets.commands import Command
from tabwarden.ui.widgets.details import Details
from tabwarden.ui.widgets.empty import Empty
from tabwarden.ui.widgets.listing import Listing, matches
from tabwarden.ui.widgets.model import Column, RowsModel
from tabwarden.ui.widgets.text import exactly, since
from tabwarden.wording import count

COLUMNS: list[Column[Crash]] = [
    Column("Page", lambda crash: crash.title or crash.url),
    Column("Site", lambda crash: site_of(crash.url), 24, tone=lambda _: Tone.MUTED),
    Column("Kind", lambda crash: crash.kind.capitalize(), 10, tone=lambda _: Tone.BAD),
    Column(
        "When",
        lambda crash: since(crash.detected_at),
        16,
        sort=lambda crash: crash.detected_at,
        tip=lambda crash: exactly(crash.detected_at),
        ticks=True,
    ),
]


class CrashesPane(Pane):
    title = "Crashes"
    icon_name = "crashes"

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._crashes = shell.store.rows(CRASHES)
        self._details = Details("Title", "Address", "Detected")
        self.listing = Listing(
            "Crashes",
            RowsModel(COLUMNS, order=lambda crash: -crash.detected_at.timestamp()),
            run=self.run,
            empty=Empty(
                "crashes", "No crashes", "A tab that crashes appears here at once, ready to reload."
            ),
            searched=_searched,
            details=self._details,
        )
        self.listing.follow(self._crashes)
        self.listing.add(Command("Reload", "Ctrl+R", self._reload), default=True)
        self.listing.table.selection_updated.connect(self._describe)
        self.lay_out(self.listing, grow=self.listing)
        self._crashes.changed.connect(lambda _: self._sum_up())

    async def search(self, words: str, most: int) -> list[Hit]:
        found = [each for each in self._crashes.all() if matches(words, _searched(each))]
        return [
            Hit(each.title, each.url, partial(self.listing.reveal, each.id))
            for each in found[:most]
        ]

    def _sum_up(self) -> None:
        number = len(self._crashes.by_id)
        self.set_verdict(
            Verdict(count(number, "crash", "crashes"), Tone.BAD, number)
            if number
            else Verdict("No crashes")
        )

    def _describe(self) -> None:
        match self.listing.table.selected():
            case [crash]:
                self._details.say(
                    {
                        "Title": crash.title,
                        "Address": crash.url,
                        "Detected": exactly(crash.detected_at),
                    }
                )
            case _:
                self._details.say({})

    async def _reload(self, crashes: list[Crash]) -> None:
        for crash in crashes:
            await self.client.crashes.reload(crash.id)


def _searched(crash: Crash) -> str:
    return f"{crash.title} {crash.url}"
