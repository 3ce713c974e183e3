"""The API for watched sites."""

from typing import Annotated

from fastapi import APIRouter, Query

from tabwarden.sessions.addresses import Origin
from tabwarden.sessions.model import Permit
from tabwarden.sessions.watched.model import WatchedSite
from tabwarden.sessions.watched.service import WatchedSites


def watched_routes(sites: WatchedSites) -> APIRouter:
    router = APIRouter(prefix="/watched-sites", tags=["sessions"])

    @router.get("")
    async def watched_sites() -> list[WatchedSite]:
        """The sign-in state of every watched site."""
        return sites.all()

    @router.post("")
    async def watch(permit: Permit) -> WatchedSite:
        """Watch a site's sign-in, read-only."""
        sites.watch(permit.origin)
        return sites.get(permit.origin)

    @router.delete("", status_code=204)
    async def unwatch(origin: Annotated[Origin, Query()]) -> None:
        """Stop watching a site, and forget what was seen."""
        sites.unwatch(origin)

    @router.post("/dismiss", status_code=204)
    async def dismiss_warning(permit: Permit) -> None:
        """Clear the warning that several tabs sent one refresh token."""
        sites.set_reuse(permit.origin, None)

    return router
