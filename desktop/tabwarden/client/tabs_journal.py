"""The journal. A snapshot is named by its id or its name."""

from pathlib import Path

from tabwarden.client.transport import Transport, segment
from tabwarden.files import read_text
from tabwarden.tabs.journal.model import (
    Found,
    JournalTab,
    Naming,
    Reopened,
    Reopening,
    Snapshot,
    TabsFile,
)
from tabwarden.wording import one_line


class JournalClient:
    def __init__(self, transport: Transport) -> None:
        self._transport = transport

    async def all(self) -> list[Snapshot]:
        return await self._transport.fetch("GET", "/journal", list[Snapshot])

    async def tabs(self, snapshot: str) -> list[JournalTab]:
        return await self._transport.fetch("GET", _path(snapshot, "tabs"), list[JournalTab])

    async def search(self, words: str, most: int) -> list[Found]:
        params = {"words": words, "most": most}
        return await self._transport.fetch("GET", "/journal/search", list[Found], params=params)

    async def save(self, name: str) -> Snapshot:
        return await self._transport.fetch("POST", "/journal", Snapshot, Naming(name=name))

    async def import_file(self, path: Path, name: str | None = None) -> Snapshot:
        own_name = "Standard input" if str(path) == "-" else one_line(path.name)
        file = TabsFile(name=name or own_name, text=read_text(path))
        return await self._transport.fetch("POST", "/journal/import", Snapshot, file)

    async def reopen(self, snapshot: str, reopening: Reopening) -> Reopened:
        path = _path(snapshot, "reopen")
        return await self._transport.fetch("POST", path, Reopened, reopening, seconds=None)

    async def rename(self, snapshot: str, name: str) -> Snapshot:
        path = _path(snapshot, "name")
        return await self._transport.fetch("POST", path, Snapshot, Naming(name=name))

    async def delete(self, snapshot: str) -> None:
        await self._transport.send("POST", _path(snapshot, "delete"))


def _path(snapshot: str, step: str) -> str:
    return f"/journal/{segment(snapshot)}/{step}"
