"""Compression for what is stored. Zstandard takes a third of zlib's time on HTML."""

import asyncio
import sys

from tabwarden.crawl import limits

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd


def pack(data: bytes) -> bytes:
    return zstd.compress(data, 1)


async def pack_large(data: bytes) -> bytes:
    """For data that may be too large to pack on the event loop."""
    return pack(data) if len(data) < 4 * limits.MEGABYTE else await asyncio.to_thread(pack, data)


def unpack(data: bytes) -> bytes:
    return zstd.decompress(data)
