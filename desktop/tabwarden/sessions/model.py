"""Sessions as features and clients see them."""

from collections.abc import Awaitable, Callable

from pydantic import BaseModel


class Grant(BaseModel):
    """A valid access token, and the only origins that may be sent it."""

    access_token: str
    origins: list[str]


#: From a session's name. Raises `NotFound`, `Conflict` (signed out) or `Unavailable`.
Credentials = Callable[[str], Awaitable[Grant]]
