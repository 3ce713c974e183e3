import asyncio

from hypothesis import given
from hypothesis import strategies as st

from tabwarden.tabs.usage.marking import KIB, MIB, SCALES, find_process

MOST_STEPS = sum(scale.steps for scale in SCALES)
#: What a process allocates or frees by itself between two readings.
STEP = st.integers(-30, 30).map(MIB.__mul__) | st.integers(-20, 20).map((256 * KIB).__mul__)
NOISE = st.lists(STEP, min_size=MOST_STEPS, max_size=MOST_STEPS)
QUIET = [0] * MOST_STEPS


def search(noises, followers, answers=MOST_STEPS, marks=None):
    """Among processes numbered from 1, of which `followers` hold the mark. Gives it too."""
    marks = marks or [0]

    async def hold(size):
        marks.append(size)
        return len(marks) - 1 <= answers

    def read(pids):
        return {
            pid: 1000 * MIB + sum(noise[: len(marks) - 1]) + marks[-1] * (pid in followers)
            for pid, noise in enumerate(noises, 1)
            if pids is None or pid in pids
        }

    return asyncio.run(find_process(hold, read)), marks[-1]


@given(st.lists(NOISE, max_size=20))
def test_a_quiet_page_is_found_among_busy_ones_and_keeps_no_mark(others):
    assert search([QUIET, *others], {1}) == (1, 0)


@given(NOISE, st.lists(NOISE, max_size=20))
def test_a_busy_page_is_found_or_not_but_never_mistaken(own, others):
    assert search([own, *others], {1}) in [(1, 0), (None, 0)]


def test_a_page_that_allocates_now_and_then_is_found():
    assert search([QUIET, [40 * MIB, 0, 0] * 7], {2}) == (2, 0)


def test_only_a_page_that_keeps_allocating_is_given_a_large_mark():
    quiet, busy = [0], [0]
    assert search([QUIET], {1}, marks=quiet) == (1, 0)
    assert search([[512 * KIB] * MOST_STEPS], {1}, marks=busy) == (1, 0)
    assert max(quiet) < 5 * MIB
    assert max(busy) >= 12 * MIB


def test_nothing_is_guessed():
    assert search([QUIET, QUIET], set())[0] is None
    assert search([QUIET, QUIET], {1, 2})[0] is None
    assert search([QUIET], {1}, answers=3)[0] is None
