"""How tabs are shown in a table."""

import base64
import math
from datetime import UTC, datetime, timedelta

from PySide6.QtGui import QIcon, QPixmap

from tabwarden.link.model import BROWSERS
from tabwarden.tabs.model import ICONS, TABS, Icon, Tab, TabState, in_passing
from tabwarden.ui.browsers.names import browser_name
from tabwarden.ui.store import Change, Store
from tabwarden.ui.theme import Tone, icon
from tabwarden.ui.widgets.model import Column, Grouping, RowsModel
from tabwarden.ui.widgets.text import exactly
from tabwarden.wording import count, duration

STATES: dict[TabState, tuple[str, Tone]] = {
    "live": ("Live", Tone.GOOD),
    "suspended": ("Suspended", Tone.ACCENT),
    "crashed": ("Crashed", Tone.BAD),
    "hung": ("Hung", Tone.WARNING),
}


def countdown(seconds: float) -> str:
    if seconds < 1:
        return "now"
    if 60 <= seconds < 600:
        return f"in {int(seconds // 60)} min {int(seconds % 60):02} s"
    return f"in {duration(seconds)}"


class TabsModel(RowsModel[Tab]):
    def __init__(self, store: Store) -> None:
        self._tabs, self._icons, self._browsers = (
            store.rows(TABS),
            store.rows(ICONS),
            store.rows(BROWSERS),
        )
        self._favicons: dict[str, QIcon] = {}
        self._icons.changed.connect(self._forget_favicons)
        super().__init__(
            [
                Column(
                    "Title",
                    lambda tab: tab.title or tab.url,
                    tone=_faded,
                    icon=self._favicon,
                    tip=lambda tab: f"{tab.title}\n{tab.url}",
                ),
                Column("Site", lambda tab: tab.site, 24, tone=lambda _: Tone.MUTED),
                Column(
                    "State",
                    lambda tab: STATES[tab.state][0],
                    12,
                    tone=lambda tab: STATES[tab.state][1],
                ),
                Column(
                    "Suspends",
                    self.fate,
                    28,
                    sort=self._due,
                    tone=_kept,
                    tip=self._exactly,
                    ticks=True,
                ),
            ],
            order=lambda tab: tab.index,
            grouping=Grouping(lambda tab: (tab.browser_id, tab.window_id), self._heading),
        )

    def fate(self, tab: Tab) -> str:
        if tab.suspend_in is not None:
            return countdown(tab.suspend_in - self._tabs.age(tab.id))
        if tab.state != "live":
            return ""
        left = tab.kept_for and f" ({duration(tab.kept_for - self._tabs.age(tab.id))} left)"
        return f"Kept: {in_passing(tab.kept_because)}{left or ''}".replace(": kept by", " by")

    def _due(self, tab: Tab) -> float:
        return (
            math.inf
            if tab.suspend_in is None
            else round(tab.suspend_in + self._tabs.received_at(tab.id))
        )

    def _exactly(self, tab: Tab) -> str:
        if tab.suspend_in is None:
            return self.fate(tab)
        return exactly(
            datetime.now(UTC) + timedelta(seconds=tab.suspend_in - self._tabs.age(tab.id))
        )

    def _heading(self, key: tuple[str, int], size: int) -> str:
        browser_id, window_id = key
        number = sum(
            browser == browser_id and window <= window_id for browser, window in self.groups
        )
        return (
            f"{browser_name(self._browsers, browser_id)} · Window {number} · {count(size, 'tab')}"
        )

    def _favicon(self, tab: Tab) -> QIcon:
        if tab.site not in self._favicons and (sent := self._icons.by_id.get(tab.site)):
            self._favicons[tab.site] = _decoded(sent)
        return self._favicons.get(tab.site) or icon("page")

    def _forget_favicons(self, change: Change[Icon]) -> None:
        for site in [*change.removed, *(each.id for each in change.put)]:
            self._favicons.pop(site, None)


def _decoded(sent: Icon) -> QIcon:
    pixmap = QPixmap()
    try:
        pixmap.loadFromData(base64.b64decode(sent.png_base64))
    except ValueError:
        return icon("page")
    return icon("page") if pixmap.isNull() else QIcon(pixmap)


def _faded(tab: Tab) -> Tone:
    return Tone.MUTED if tab.state == "suspended" else Tone.PLAIN


def _kept(tab: Tab) -> Tone:
    return Tone.MUTED if tab.suspend_in is None else Tone.PLAIN
