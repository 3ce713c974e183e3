"""Crashes as clients see them."""

from datetime import datetime
from typing import Literal

from tabwarden.feeds import Feed, Row


class Crash(Row):
    kind: Literal["tab", "hang", "browser"]
    url: str
    title: str
    detected_at: datetime
    browser_id: str
    tab_id: str | None


CRASHES = Feed("crashes", Crash)
