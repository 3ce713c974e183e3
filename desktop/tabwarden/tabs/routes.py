"""The API for tabs."""

from fastapi import APIRouter

from tabwarden.errors import Invalid
from tabwarden.tabs.commands import Commands
from tabwarden.tabs.model import Opening, Outcome, Selection, Tab
from tabwarden.tabs.registry import Registry
from tabwarden.tabs.rules import Cause


def routes(registry: Registry, commands: Commands) -> APIRouter:
    router = APIRouter(prefix="/tabs", tags=["tabs"])

    @router.get("")
    async def tabs() -> list[Tab]:
        """Every tab of every connected browser."""
        return registry.all()

    @router.post("/suspend")
    async def suspend(selection: Selection) -> Outcome:
        """`all` respects every guard; named tabs are spared only if input would be lost."""
        if selection.all:
            return await commands.suspend(list(registry.entries.values()), Cause.ALL)
        cause = Cause.FORCE if selection.force else Cause.HAND
        return await commands.suspend(registry.named(selection.ids), cause)

    @router.post("/restore")
    async def restore(selection: Selection) -> Outcome:
        """Load suspended tabs again, a few at a time. A crashed tab is reloaded if named."""
        suspended = [each for each in registry.entries.values() if each.state == "suspended"]
        return await commands.restore(suspended if selection.all else registry.named(selection.ids))

    @router.post("/close")
    async def close(selection: Selection) -> Outcome:
        """Close the named tabs."""
        if selection.all:
            raise Invalid("Name the tabs to close.")
        return await commands.close(registry.named(selection.ids))

    @router.post("/open", status_code=204)
    async def open_tabs(opening: Opening) -> None:
        """Open addresses in a connected browser."""
        await commands.open(opening)

    @router.post("/{tab_id}/focus")
    async def focus(tab_id: str) -> Outcome:
        """Bring a tab and its window to the front."""
        return await commands.focus(registry.named([tab_id])[0])

    return router
