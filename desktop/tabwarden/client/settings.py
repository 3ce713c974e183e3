"""Settings."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from tabwarden.client.transport import Transport
from tabwarden.errors import Invalid
from tabwarden.files import read_text, write_private
from tabwarden.settings.model import Settings, SettingsFile


class SettingsClient:
    def __init__(self, transport: Transport) -> None:
        self._transport = transport

    async def read(self) -> Settings:
        return await self._transport.fetch("GET", "/settings", Settings)

    async def change(self, changes: Mapping[str, Any]) -> Settings:
        return await self._transport.fetch("PATCH", "/settings", Settings, changes)

    async def import_file(self, path: Path) -> Settings:
        file = SettingsFile(text=read_text(path))
        return await self._transport.fetch("POST", "/settings/import", Settings, file)

    async def export_file(self, path: Path) -> None:
        text = (await self.read()).model_dump_json(indent=2) + "\n"
        try:
            write_private(path, text.encode())
        except OSError as error:
            raise Invalid(f"Cannot write {path}: {error.strerror}.") from error
