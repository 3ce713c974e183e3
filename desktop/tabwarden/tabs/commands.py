"""Having the browser suspend, restore, show, close and open tabs."""

import asyncio
from collections.abc import Awaitable, Callable, Sequence

from tabwarden.controller.context import Context
from tabwarden.errors import Invalid
from tabwarden.link.model import LinkError, Nothing
from tabwarden.sites import is_web_page
from tabwarden.tabs.messages import Open, Refusal, Suspend, Target
from tabwarden.tabs.model import Opening, Outcome, Skipped
from tabwarden.tabs.registry import Entry, Registry
from tabwarden.tabs.rules import Cause, guards, kept_because

#: Restoring hundreds of tabs at once would stall the machine.
AT_ONCE = 6


class Commands:
    def __init__(self, context: Context, registry: Registry) -> None:
        self._link, self._settings, self._registry = context.link, context.settings, registry

    async def suspend(self, entries: Sequence[Entry], cause: Cause) -> Outcome:
        return await _each(entries, lambda entry: self.suspend_one(entry, cause))

    async def restore(self, entries: Sequence[Entry]) -> Outcome:
        """Load suspended and crashed tabs again."""
        return await _each(entries, self._restore_one)

    async def close(self, entries: Sequence[Entry]) -> Outcome:
        return await _each(entries, lambda entry: self._ask(entry, "tabs.close"))

    async def focus(self, entry: Entry) -> Outcome:
        return await _each([entry], lambda entry: self._ask(entry, "tabs.focus"))

    async def open(self, opening: Opening) -> None:
        for url in opening.urls:
            if not (is_web_page(url) or url.startswith(("about:", "chrome:", "file:", "data:"))):
                raise Invalid(f"{url[:80]!r} is not an address that a tab can open.")
        key = (
            self._registry.named([opening.in_place_of])[0].facts.key
            if opening.in_place_of
            else None
        )
        params = Open(urls=opening.urls, in_place_of=key)
        await self._link.request(
            opening.browser_id, "tabs.open", params, Nothing, 15 + len(opening.urls)
        )

    async def suspend_one(self, entry: Entry, cause: Cause) -> list[str]:
        """The reasons why not; none if the tab is now suspended."""
        settings, facts = self._settings.current, entry.facts
        if reasons := kept_because(facts, entry.state, settings, cause):
            return reasons
        params = Suspend(
            key=facts.key,
            unless=sorted(guards(settings, cause)),
            url=facts.url,
            used_at=facts.used_at if cause is Cause.TIMER else None,
        )
        return await self._ask(entry, "tabs.suspend", params)

    async def _restore_one(self, entry: Entry) -> list[str]:
        if entry.state not in ("suspended", "crashed"):
            return ["not_suspended"]
        return await self._ask(entry, "tabs.restore")

    async def _ask(self, entry: Entry, method: str, params: Target | None = None) -> list[str]:
        params = params or Target(key=entry.facts.key)
        try:
            return (await self._link.request(entry.browser_id, method, params, Refusal)).reasons
        except LinkError as error:
            return ["unreachable" if error.problem in ("timeout", "closed") else "refused"]


async def _each(entries: Sequence[Entry], act: Callable[[Entry], Awaitable[list[str]]]) -> Outcome:
    waiting = iter(entries)
    refused: dict[str, list[str]] = {}

    async def work() -> None:
        for entry in waiting:
            refused[entry.id] = await act(entry)

    await asyncio.gather(*(work() for _ in range(AT_ONCE)))
    skipped = [
        Skipped(id=each.id, reasons=refused[each.id]) for each in entries if refused[each.id]
    ]
    return Outcome(count=len(entries) - len(skipped), skipped=skipped)
