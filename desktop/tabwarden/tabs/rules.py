"""Whether a tab may be suspended."""

from enum import Enum, auto

from tabwarden.sites import covers, is_web_page, site_of
from tabwarden.tabs.messages import TabFacts
from tabwarden.tabs.model import REASONS, WOULD_LOSE_INPUT, TabState
from tabwarden.tabs.settings import TabSettings


class Cause(Enum):
    """Who wants the tab suspended. The more deliberate the wish, the fewer reasons stand."""

    TIMER = auto()
    ALL = auto()
    HAND = auto()
    FORCE = auto()


_NEVER = frozenset({"internal", "ours", "crashed", "already_suspended"})


def state_of(facts: TabFacts, hung: bool) -> TabState:
    if facts.process_gone:
        return "crashed"
    if facts.unloaded:
        return "suspended"
    return "hung" if hung else "live"


def guards(settings: TabSettings, cause: Cause) -> frozenset[str]:
    """The reasons that stop a suspension, should they hold."""
    if cause is Cause.FORCE:
        return _NEVER
    if cause is Cause.HAND:
        return _NEVER | WOULD_LOSE_INPUT
    wanted = {
        "active": settings.keep_active,
        "pinned": settings.keep_pinned,
        "audio": settings.keep_audio,
        "paused": cause is Cause.TIMER,
    }
    return frozenset(reason for reason in REASONS if wanted.get(reason, True))


def kept_because(
    facts: TabFacts, state: TabState, settings: TabSettings, cause: Cause
) -> list[str]:
    if state == "suspended":
        return ["already_suspended"]
    site = site_of(facts.url)
    holds = {
        "internal": not is_web_page(facts.url),
        "allow_list": any(covers(domain, site) for domain in settings.allow_list),
        "paused": settings.paused,
        "crashed": state == "crashed",
        "hung": state == "hung",
    }
    standing = guards(settings, cause)
    return [each for each in REASONS if each in standing and holds.get(each, each in facts.flags)]
