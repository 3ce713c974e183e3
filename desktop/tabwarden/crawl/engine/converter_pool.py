"""Gives the converter a second process while pages arrive faster than it converts them."""

import os
from typing import Any

from tabwarden.crawl.engine.converter import Converter
from tabwarden.crawl.store.compression import unpacked_size

_LARGE_BYTES = 300_000
"""A page takes fifteen times its size while it is converted, so large ones go one at a time."""
_BACKLOG = 4
_WORTH_A_PROCESS = 10
"""How often pages must have met a backlog, which a small or a slow site never causes."""


class ConverterPool(Converter):
    def __init__(self) -> None:
        super().__init__()
        self._second: Converter | None = None
        self._has_cores = (os.cpu_count() or 1) > 1
        self._backlogs = 0
        self._waiting_bytes = {True: 0, False: 0}

    def start_both(self) -> None:
        self.start()
        if self._has_cores:
            self._second = Converter()
            self._second.start()

    async def end_second(self) -> None:
        """A backlog starts it again."""
        second, self._second = self._second, None
        if second:
            await second.close()

    async def close(self) -> None:
        await super().close()
        await self.end_second()

    async def call(self, task: str, packed: bytes, *arguments: Any) -> object:
        size = unpacked_size(packed)
        second = self._second_for(size)
        self._waiting_bytes[bool(second)] += size
        try:
            return await Converter.call(second or self, task, packed, *arguments)
        finally:
            self._waiting_bytes[bool(second)] -= size

    def _second_for(self, size: int) -> Converter | None:
        if size > _LARGE_BYTES or not self._has_cores:
            return None
        self._backlogs += self.backlog >= _BACKLOG
        is_freer = self._waiting_bytes[True] < self._waiting_bytes[False]
        if not (is_freer and (self._second or self._backlogs >= _WORTH_A_PROCESS)):
            return None
        self._second = self._second or Converter()
        return self._second
