"""Puts the tabs feature together."""

from fastapi import APIRouter

from tabwarden.controller.context import Context
from tabwarden.tabs.commands import Commands
from tabwarden.tabs.directory import TabDirectory
from tabwarden.tabs.icons import Icons
from tabwarden.tabs.model import Opening, Outcome, Tab
from tabwarden.tabs.registry import Registry
from tabwarden.tabs.routes import routes
from tabwarden.tabs.store import migrations
from tabwarden.tabs.timers import Timers

__all__ = ["migrations", "start"]


def start(context: Context) -> tuple[APIRouter, TabDirectory]:
    registry = Registry(context)
    commands = Commands(context, registry)
    Timers(context, registry, commands)
    Icons(context)
    return routes(registry, commands), _Directory(registry, commands)


class _Directory:
    def __init__(self, registry: Registry, commands: Commands) -> None:
        self._registry, self._commands = registry, commands
        self.changed = registry.changed

    def get(self, tab_id: str) -> Tab | None:
        return self._registry.get(tab_id)

    def all(self) -> list[Tab]:
        return self._registry.all()

    def find(self, browser_id: str, key: str) -> Tab | None:
        entry = self._registry.find(browser_id, key)
        return self.get(entry.id) if entry else None

    def key_of(self, tab_id: str) -> str:
        return self._registry.named([tab_id])[0].facts.key

    def set_hung(self, tab_id: str, hung: bool) -> None:
        if entry := self._registry.entries.get(tab_id):
            entry.hung = hung
            self._registry.judge(entry)

    async def restore(self, tab_id: str) -> Outcome:
        return await self._commands.restore(self._registry.named([tab_id]))

    async def open(self, opening: Opening) -> None:
        await self._commands.open(opening)
