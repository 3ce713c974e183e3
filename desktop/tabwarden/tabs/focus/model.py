"""Periods of focus, as clients see them."""

from datetime import UTC, datetime

from pydantic import BaseModel, Field

from tabwarden.feeds import Feed, Row
from tabwarden.wording import duration


class FocusRequest(BaseModel):
    minutes: float = Field(default=25, gt=0, le=24 * 60)
    #: The current work, beside the tab in front of each window and its group.
    keep: list[str] = Field(default=[], max_length=50_000)


class FocusPeriod(Row):
    started_at: datetime
    ends_at: datetime
    #: None while it lasts.
    ended_at: datetime | None
    suspended: int
    restored: int

    def seconds_left(self) -> float:
        return max(0, (self.ends_at - datetime.now(UTC)).total_seconds())

    def length_in_words(self) -> str:
        if self.ended_at is None:
            return f"{duration(self.seconds_left())} left"
        return duration((min(self.ended_at, self.ends_at) - self.started_at).total_seconds())


FOCUS = Feed("focus", FocusPeriod)
