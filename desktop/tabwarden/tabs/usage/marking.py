"""Finds the process that draws a page, which no browser will say.

The page is made to take a buffer of a random size and to give it up, several times over. Its
process is the one whose memory rises and falls by just that much at just those moments.
"""

import random
from collections import Counter
from collections.abc import Awaitable, Callable, Collection, Iterator, Mapping
from itertools import islice
from typing import NamedTuple

KIB, MIB = 2**10, 2**20
#: A process must follow this many steps.
NEEDED = 4


class Scale(NamedTuple):
    smallest: int
    largest: int
    tolerance: int
    #: A page that is allocating spoils some, so more are tried than are needed.
    steps: int


#: Each is large enough to be mapped by itself. The second stands out in a page that is allocating,
#: but makes Chromium collect a young page's garbage, which costs it time and about 1 MB.
SCALES = (Scale(2 * MIB, 5 * MIB, 128 * KIB, 8), Scale(12 * MIB, 27 * MIB, MIB, 12))

#: Has the page hold this many bytes; False if it did not answer.
Hold = Callable[[int], Awaitable[bool]]
#: The memory of these processes by pid, or of all that may draw a page.
Read = Callable[[Collection[int] | None], Mapping[int, int]]


async def find_process(hold: Hold, read: Read) -> int | None:
    """None unless exactly one process followed the steps."""
    for scale in SCALES:
        followed = Counter[int]()
        held, before = 0, read(None)
        for size in islice(_steps(scale), scale.steps):
            if not await hold(size):
                return None
            after = read(before.keys())
            matched = [
                pid
                for pid, now in after.items()
                if abs(now - before[pid] - (size - held)) <= scale.tolerance
            ]
            followed.update(matched)
            held = size
            # While the same processes keep following, the hundreds of others need not be read.
            before = {pid: after[pid] for pid in matched} or read(None)
            if not held and (winner := _winner(followed)):
                return winner
    return None


def _steps(scale: Scale) -> Iterator[int]:
    """No size is like the one before, which a page that churns buffers of its own could follow."""
    size = 0
    while True:
        chosen = random.randrange(scale.smallest, scale.largest, 64 * KIB)
        if abs(chosen - size) >= 4 * scale.tolerance:
            yield (size := chosen)
            yield 0


def _winner(followed: Counter[int]) -> int | None:
    (pid, steps), (_, next_best), *_ = [*followed.most_common(2), (0, 0), (0, 0)]
    return pid if steps >= NEEDED and next_best < NEEDED - 1 else None
