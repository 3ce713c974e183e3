"""Stops glibc from keeping freed buffers for the rest of a process's life."""

import sys

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3
_LARGE = 400_000
"""Above asyncio's 256 kB reads, which are too frequent to map one by one."""


def map_large_buffers() -> None:
    """glibc otherwise raises this threshold to the largest buffer that it has seen."""
    _call("mallopt", _M_MMAP_THRESHOLD, _LARGE)
    _call("mallopt", _M_TRIM_THRESHOLD, 5 * _LARGE)


def give_back() -> None:
    """Unasked, glibc returns only the end of its heap, and none of the holes in it."""
    _call("malloc_trim", 0)


def _call(name: str, *arguments: int) -> None:
    if sys.platform == "linux":
        import ctypes

        if function := getattr(ctypes.CDLL(None), name, None):
            function(*arguments)
