"""Settings for suspending."""

from typing import Annotated

from pydantic import AfterValidator, Field

from tabwarden.settings.section import Section
from tabwarden.sites import domain_from


def _domains(typed: list[str]) -> list[str]:
    return list(dict.fromkeys(domain_from(each) for each in typed if each.strip()))


class TabSettings(Section):
    heading = "Suspending"

    suspend_after_minutes: float = Field(
        default=30, gt=0, le=525_600, title="Suspend a tab left alone for (minutes)"
    )
    paused: bool = Field(default=False, title="Pause automatic suspending")
    keep_active: bool = Field(default=True, title="Keep the tab in front of each window")
    keep_pinned: bool = Field(default=True, title="Keep pinned tabs")
    keep_audio: bool = Field(default=True, title="Keep tabs that play sound")
    allow_list: Annotated[list[str], AfterValidator(_domains)] = Field(
        default=["mail.google.com", "calendar.google.com", "docs.google.com"],
        max_length=5000,
        title="Never suspend these sites",
        description="One domain a line. A domain covers its subdomains.",
    )
