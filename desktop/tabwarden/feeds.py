"""The event stream's vocabulary: named feeds of rows, and updates to them."""

from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from pydantic import BaseModel


class Row(BaseModel):
    id: str


R = TypeVar("R", bound=Row)


@dataclass(frozen=True)
class Feed(Generic[R]):
    """A set of rows that clients can follow live."""

    name: str
    row: type[R]


class Update(BaseModel):
    """One server-sent event. A large snapshot comes as several, so that none takes long to read."""

    feed: str
    rows: list[Any] = []
    removed: list[str] = []
    #: On the last part of a snapshot, every id in the feed: a client drops the rows not named.
    snapshot: list[str] | None = None
