"""The system's notification service."""

import asyncio
import html
import logging
import sys
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from tabwarden.bundled import resource

if TYPE_CHECKING:
    from desktop_notifier import DesktopNotifier

log = logging.getLogger(__name__)

ANSWER_SECONDS = 3
#: Older notifications are withdrawn: the library remembers each one until it is closed.
MAX_SHOWN = 20


class Desktop:
    def __init__(self) -> None:
        self._notifier: DesktopNotifier | None = None
        self._shown: list[str] = []

    async def answers(self) -> bool:
        """Also connects, so that the first notification is as quick as the rest."""
        try:
            async with asyncio.timeout(ANSWER_SECONDS):
                await self._connected().get_capabilities()
        except Exception as error:
            log.info("No notification service answers: %r", error)
            return False
        return True

    async def show(
        self, title: str, body: str, buttons: Mapping[str, Callable[[], object]]
    ) -> bool:
        """Whether a service took it. The library only logs a failure, so we watch for success."""
        from desktop_notifier import Button

        taken = asyncio.Event()
        try:
            async with asyncio.timeout(ANSWER_SECONDS):
                identifier = await self._connected().send(
                    title,
                    # Linux services read the body, but not the title, as markup.
                    html.escape(body, quote=False) if sys.platform == "linux" else body,
                    buttons=[Button(label, pressed) for label, pressed in buttons.items()],
                    on_dispatched=taken.set,
                )
                if taken.is_set():
                    await self._make_room_after(identifier)
        except Exception as error:
            log.info("A notification failed: %r", error)
        return taken.is_set()

    async def _make_room_after(self, identifier: str) -> None:
        self._shown.append(identifier)
        if len(self._shown) > MAX_SHOWN:
            oldest = self._shown.pop(0)
            if oldest in await self._connected().get_current_notifications():
                await self._connected().clear(oldest)

    def _connected(self) -> "DesktopNotifier":
        if self._notifier is None:
            from desktop_notifier import DesktopNotifier, Icon

            logging.getLogger("desktop_notifier").setLevel(logging.ERROR)
            self._notifier = DesktopNotifier("Tabwarden", Icon(resource("icons/tabwarden.svg")))
        return self._notifier
