"""The API for settings."""

from typing import Any

from fastapi import APIRouter

from tabwarden.settings.model import Settings, SettingsFile
from tabwarden.settings.service import SettingsStore
from tabwarden.settings.transfer import changes_in


def routes(store: SettingsStore) -> APIRouter:
    router = APIRouter(prefix="/settings", tags=["settings"])

    @router.get("")
    async def read() -> Settings:
        """Every setting."""
        return store.current

    @router.patch("")
    async def change(changes: dict[str, Any]) -> Settings:
        """Change some settings: all of them, or none if one is wrong."""
        return store.update(changes)

    @router.post("/import")
    async def import_file(file: SettingsFile) -> Settings:
        """Apply the text of a settings file."""
        return store.update(changes_in(file.text, store.current))

    return router
