"""The API for crashes."""

from typing import Annotated

from fastapi import APIRouter, Query

from tabwarden.crashes.model import Choice, Count, Crash, Delivery, Details, Ending
from tabwarden.crashes.service import Crashes
from tabwarden.crashes.store import MAX_KEPT


def routes(service: Crashes) -> APIRouter:
    router = APIRouter(tags=["crashes"])
    for part in (_history(service), _endings(service), _webhook(service)):
        router.include_router(part)
    return router


def _history(service: Crashes) -> APIRouter:
    router, history = APIRouter(), service.history

    @router.get("/crashes")
    async def crashes() -> list[Crash]:
        """Recorded crashes and hangs, newest first."""
        return history.all()

    @router.get("/crash-details")
    async def all_details(
        offset: Annotated[int, Query(ge=0, le=100 * MAX_KEPT)] = 0,
        limit: Annotated[int, Query(ge=1, le=100)] = 100,
    ) -> list[Details]:
        """A page of crashes with all that is known of each, newest first."""
        return history.page(offset, limit)

    @router.get("/crashes/{crash_id}/details")
    async def details(crash_id: str) -> Details:
        """All that is known of a crash: memory, errors, context, and the likely cause."""
        return history.details(crash_id)

    @router.post("/crashes/seen")
    async def mark_seen(choice: Choice) -> Count:
        """Mark crashes as seen."""
        return Count(count=history.mark_seen(choice))

    @router.post("/crashes/delete")
    async def delete(choice: Choice) -> Count:
        """Delete crashes. Reports still waiting for the webhook are sent all the same."""
        return Count(count=history.delete(choice))

    @router.post("/crashes/{crash_id}/reload", status_code=204)
    async def reload(crash_id: str) -> None:
        """Reload the crashed or hung tab, or open its address again if it has been closed."""
        await service.recovery.reload(crash_id)

    @router.post("/crashes/{crash_id}/reopen")
    async def reopen(crash_id: str) -> Count:
        """Reopen the windows that a browser had when it crashed; counts the tabs opened."""
        return Count(count=await service.recovery.reopen(crash_id))

    return router


def _endings(service: Crashes) -> APIRouter:
    router, watch = APIRouter(prefix="/browser-endings"), service.browsers

    @router.get("")
    async def endings() -> list[Ending]:
        """Browsers that ended with nothing to say whether they quit or died, newest first."""
        return list(filter(None, map(watch.store.ending, watch.store.ending_ids())))

    @router.delete("")
    async def clear_endings() -> Count:
        """Forget those endings."""
        cleared = watch.store.clear_endings()
        watch.feed.all_changed()
        return Count(count=cleared)

    return router


def _webhook(service: Crashes) -> APIRouter:
    router, webhook = APIRouter(prefix="/webhook"), service.history.webhook

    @router.get("")
    async def delivery() -> Delivery:
        """How the delivery of crash reports stands."""
        return webhook.state()

    @router.post("/test", status_code=204)
    async def send_test() -> None:
        """Send a made-up report now. Fails unless the webhook answers with a 2xx."""
        await webhook.send_test()

    @router.post("/retry", status_code=204)
    async def retry() -> None:
        """Try the waiting reports now."""
        webhook.retry_now()

    @router.post("/discard")
    async def discard() -> Count:
        """Give up on the waiting reports."""
        return Count(count=webhook.discard_all())

    return router
