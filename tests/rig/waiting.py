"""Waiting on a condition, never on the clock."""

import asyncio
import time

PATIENCE = 30


def until(condition, seconds=PATIENCE, every=0.05):
    """The condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, _failure(condition, seconds)
        time.sleep(every)
    return value


async def eventually(condition, seconds=PATIENCE, every=0.02):
    """The same, while the event loop (and so the window) keeps running."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, _failure(condition, seconds)
        await asyncio.sleep(every)
    return value


def _failure(condition, seconds):
    code = getattr(condition, "__code__", None)
    where = f"{code.co_filename}:{code.co_firstlineno}" if code else repr(condition)
    return f"still false after {seconds} s: {where}"
