"""Converters that are started ahead of a crawl, so that its pages need not wait for them."""

import asyncio

from tabwarden.crawl.engine.converter_pool import ConverterPool

WAITS_SECONDS = 10


class Standby:
    def __init__(self) -> None:
        self._converter: ConverterPool | None = None
        self._waiting: asyncio.Task[None] | None = None

    def prepare(self) -> None:
        if self._waiting is None or self._waiting.done():
            self._converter = ConverterPool()
            self._converter.start_both()
            self._waiting = asyncio.create_task(self._expire())

    def take(self) -> ConverterPool | None:
        """Whoever takes it closes it."""
        converter, self._converter = self._converter, None
        if converter and self._waiting:
            self._waiting.cancel()
        return converter

    async def close(self) -> None:
        if converter := self.take():
            await converter.close()

    async def _expire(self) -> None:
        await asyncio.sleep(WAITS_SECONDS)
        converter, self._converter = self._converter, None
        if converter:
            await converter.close()
