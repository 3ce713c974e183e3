"""Puts the crashes feature together, with its API."""

from fastapi import APIRouter

from tabwarden.controller.context import Context
from tabwarden.crashes.model import Crash
from tabwarden.crashes.service import Crashes
from tabwarden.crashes.store import migrations
from tabwarden.tabs.directory import TabDirectory

__all__ = ["migrations", "start"]


def start(context: Context, tabs: TabDirectory) -> APIRouter:
    service = Crashes(context, tabs)
    router = APIRouter(prefix="/crashes", tags=["crashes"])

    @router.get("")
    async def crashes() -> list[Crash]:
        """Recorded crashes, newest first."""
        return service.all()

    @router.post("/{crash_id}/reload", status_code=204)
    async def reload(crash_id: str) -> None:
        """Reload the crashed tab, or open its address again if it has been closed."""
        await service.reload(crash_id)

    return router
