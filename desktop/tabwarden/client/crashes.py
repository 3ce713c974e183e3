"""Crashes."""

from tabwarden.client.transport import Transport, segment
from tabwarden.crashes.model import Crash


class CrashesClient:
    def __init__(self, transport: Transport) -> None:
        self._transport = transport

    async def all(self) -> list[Crash]:
        return await self._transport.fetch("GET", "/crashes", list[Crash])

    async def reload(self, crash_id: str) -> None:
        await self._transport.send("POST", f"/crashes/{segment(crash_id)}/reload")
