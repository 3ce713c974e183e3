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
        return await self._transport.fetch(
            "GET", await self._path(snapshot, "tabs"), list[JournalTab]
        )

    async def search(self, words: str, most: int) -> list[Found]:
        params = {"words": words, "most": most}
        return await self._transport.fetch("GET", "/journal/search", list[Found], params=params)

    async def save(self, name: str) -> Snapshot:
        return await self._transport.fetch("POST", "/journal", Snapshot, Naming(name=name))

    async def import_file(self, path: Path, name: str | None = None) -> Snapshot:
        own_name = "Standard input" if str(path) == "-" else one_line(path.name)
        own_name = f"File {own_name}" if own_name.isdecimal() else own_name
        file = TabsFile(name=name or own_name, text=read_text(path))
        return await self._transport.fetch("POST", "/journal/import", Snapshot, file)

    async def reopen(self, snapshot: str, reopening: Reopening) -> Reopened:
        path = await self._path(snapshot, "reopen")
        return await self._transport.fetch("POST", path, Reopened, reopening, seconds=None)

    async def rename(self, snapshot: str, name: str) -> Snapshot:
        path = await self._path(snapshot, "name")
        return await self._transport.fetch("POST", path, Snapshot, Naming(name=name))

    async def delete(self, snapshot: str) -> None:
        await self._transport.send("POST", await self._path(snapshot, "delete"))

    async def _path(self, snapshot: str, step: str) -> str:
        """A name that cannot stand in a path is looked up here."""
        if "/" in snapshot or not snapshot.strip("."):
            same = (
                each for each in await self.all() if each.name.casefold() == snapshot.casefold()
            )
            snapshot = next((each.id for each in same), snapshot)
        return f"/journal/{segment(snapshot)}/{step}"
