"""Words that the window and the command line share."""

import time
from datetime import datetime

from tabwarden.sessions.watched.model import Finding, Reuse
from tabwarden.wording import ago, duration


def countdown(moment: datetime | None, past: str = "") -> str:
    if moment is None:
        return ""
    left = moment.timestamp() - time.time()
    return f"in {duration(left)}" if left > 0.5 else past or ago(-left)


def finding_in_words(finding: Finding) -> str:
    if finding.layout == "cookie":
        return f"Cookie {finding.name}"
    return f"{finding.layout} in {finding.place} {finding.name}"


def reuse_in_words(reuse: Reuse) -> str:
    return f"{reuse.tabs} tabs sent the same refresh token"
