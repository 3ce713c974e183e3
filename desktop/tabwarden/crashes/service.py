"""Records the crashes that extensions report, and tells the user."""

from datetime import UTC, datetime, timedelta

from pydantic import AwareDatetime, BaseModel, Field

from tabwarden.controller.context import Context
from tabwarden.crashes.model import CRASHES, Crash
from tabwarden.crashes.store import CrashStore
from tabwarden.errors import Conflict, NotFound
from tabwarden.link.connection import Connection
from tabwarden.tabs.directory import TabDirectory
from tabwarden.tabs.model import Opening, in_words

PRUNED_EVERY_SECONDS = 3600


class Report(BaseModel):
    id: str = Field(pattern=r"^[\w-]{8,64}$")
    key: str = Field(max_length=64)
    url: str = Field(max_length=65_536)
    title: str = Field(max_length=1024)
    detected_at: AwareDatetime


class Crashes:
    def __init__(self, context: Context, tabs: TabDirectory) -> None:
        self._context, self._tabs = context, tabs
        self._store = CrashStore(context.db)
        self._feed = context.events.publish(CRASHES, self._store.ids, self._store.get)
        context.link.on_request("crashes.report", Report, self._on_report)
        context.tasks.every(PRUNED_EVERY_SECONDS, self._prune)

    def all(self) -> list[Crash]:
        return [crash for crash in map(self._store.get, self._store.ids()) if crash]

    async def reload(self, crash_id: str) -> None:
        """Reload the crashed tab, or open its address again if it has been closed."""
        crash = self._store.get(crash_id)
        if crash is None:
            raise NotFound(f"No crash has the id {crash_id[:64]!r}.")
        tab = self._tabs.get(crash.tab_id or "")
        if tab is None or (tab.state != "crashed" and tab.url != crash.url):
            await self._tabs.open(Opening(browser_id=crash.browser_id, urls=[crash.url]))
        elif tab.state != "live" and (skipped := (await self._tabs.restore(tab.id)).skipped):
            raise Conflict(f"The tab was not reloaded: {in_words(skipped[0].reasons)}.")

    async def _on_report(self, connection: Connection, report: Report) -> None:
        tab = self._tabs.find(connection.browser_id, report.key)
        crash = Crash(
            **report.model_dump(),
            kind="tab",
            browser_id=connection.browser_id,
            tab_id=tab.id if tab else None,
        )
        if self._store.add(crash):
            self._feed.changed(crash.id)
            actions = {"Reload": lambda: self.reload(crash.id)}
            self._context.notifier.notify(
                "crash", "A tab crashed", crash.title or crash.url, actions
            )

    def _prune(self) -> None:
        age = timedelta(days=self._context.settings.current.keep_crashes_days)
        if self._store.prune(datetime.now(UTC) - age):
            self._feed.all_changed()
