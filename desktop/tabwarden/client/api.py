"""The typed client. Every failure is a `TabwardenError` with a message fit to show."""

from collections.abc import AsyncGenerator
from contextlib import aclosing
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

from tabwarden.client.controller import ControllerClient
from tabwarden.client.starting import Starting
from tabwarden.client.transport import Transport
from tabwarden.feeds import Feed, Update
from tabwarden.home import Home

if TYPE_CHECKING:
    from tabwarden.client.browsers import BrowsersClient
    from tabwarden.client.crashes import CrashesClient
    from tabwarden.client.crawl import CrawlClient
    from tabwarden.client.library import LibraryClient
    from tabwarden.client.sessions import SessionsClient
    from tabwarden.client.settings import SettingsClient
    from tabwarden.client.tabs.open_tabs import TabsClient


class Client:
    """Call `controller.ensure()` or `controller.find()` before anything else.

    Each part loads when it is first used, since a command needs one and would wait for all.
    """

    def __init__(self, home: Home, starting: Starting | None = None) -> None:
        self.home = home
        self._transport = Transport()
        self.controller = ControllerClient(home, self._transport, starting)

    @cached_property
    def settings(self) -> "SettingsClient":
        from tabwarden.client.settings import SettingsClient

        return SettingsClient(self._transport)

    @cached_property
    def tabs(self) -> "TabsClient":
        from tabwarden.client.tabs.open_tabs import TabsClient

        return TabsClient(self._transport)

    @cached_property
    def browsers(self) -> "BrowsersClient":
        from tabwarden.client.browsers import BrowsersClient

        return BrowsersClient(self.home, self._transport, self.tabs)

    @cached_property
    def crashes(self) -> "CrashesClient":
        from tabwarden.client.crashes import CrashesClient

        return CrashesClient(self._transport)

    @cached_property
    def sessions(self) -> "SessionsClient":
        from tabwarden.client.sessions import SessionsClient

        return SessionsClient(self._transport)

    @cached_property
    def crawl(self) -> "CrawlClient":
        from tabwarden.client.crawl import CrawlClient

        return CrawlClient(self._transport)

    @cached_property
    def library(self) -> "LibraryClient":
        from tabwarden.client.library import LibraryClient

        return LibraryClient(self._transport)

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._transport.close()

    async def follow(self, *feeds: Feed[Any]) -> AsyncGenerator[Update, None]:
        """A snapshot of each feed and then its changes, as typed rows, until a clean stop."""
        kinds = {feed.name: feed.row for feed in feeds}
        async with aclosing(self._transport.lines("/events", {"feed": list(kinds)})) as lines:
            async for line in lines:
                update = Update.model_validate_json(line.removeprefix("data: "))
                update.rows = [kinds[update.feed].model_validate(row) for row in update.rows]
                yield update
