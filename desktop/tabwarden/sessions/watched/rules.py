"""What the findings say about a site's sign-in."""

from collections.abc import Sequence
from datetime import datetime

from tabwarden.sessions.watched.model import Finding, SiteState


def judged(findings: Sequence[Finding], now: datetime) -> tuple[SiteState, datetime | None]:
    """The state, and when it ends. Tokens outrank cookies, which guests are given too."""
    tokens = [each for each in findings if each.layout != "cookie"]
    if live := _unexpired(tokens, now):
        return "signed_in", _last_expiry(live)
    if any(each.has_refresh_token for each in tokens):
        return "renewable", _last_expiry(tokens)
    if tokens:
        return "expired", _last_expiry(tokens)
    if cookies := _unexpired(findings, now):
        return "cookie", _last_expiry(cookies)
    return "signed_out", None


def next_change(findings: Sequence[Finding], now: datetime) -> datetime | None:
    return min(filter(None, (each.expires_at for each in _unexpired(findings, now))), default=None)


def _unexpired(findings: Sequence[Finding], now: datetime) -> list[Finding]:
    return [each for each in findings if each.expires_at is None or each.expires_at > now]


def _last_expiry(findings: Sequence[Finding]) -> datetime | None:
    return max(filter(None, (each.expires_at for each in findings)), default=None)
