"""Watched sites as clients see them, and what the extension reports of them."""

from datetime import datetime
from typing import Literal

from pydantic import AwareDatetime, BaseModel, Field

from tabwarden.feeds import Feed, Row

MAX_SITES = 100
MAX_FINDINGS = 50

SiteState = Literal["signed_in", "renewable", "cookie", "expired", "signed_out", "unknown"]

SITE_STATES: dict[SiteState, str] = {
    "signed_in": "Signed in",
    "renewable": "Due for refresh",
    "cookie": "Has a session cookie",
    "expired": "Expired",
    "signed_out": "No session found",
    "unknown": "Not seen yet",
}


class Finding(BaseModel):
    """A sign of a session. It has no field that could hold a value."""

    place: Literal["cookie", "localStorage", "sessionStorage"]
    name: str = Field(max_length=200)
    #: `cookie` is one whose name suggests a session, and whose value says nothing.
    layout: Literal["supabase-js", "oidc-client-ts", "auth0-spa-js", "tokens", "JWT", "cookie"]
    expires_at: AwareDatetime | None = None
    has_refresh_token: bool = False


class Reuse(BaseModel):
    """Several tabs sent one refresh token."""

    at: datetime
    tabs: int
    digest: str


class WatchedSite(Row):
    """The id is the origin."""

    origin: str
    state: SiteState
    expires_at: datetime | None
    findings: list[Finding]
    tabs: int
    #: Requests that carried a refresh token, since the controller started.
    refreshes: int
    reuse: Reuse | None


class Watchlist(BaseModel):
    origins: list[str]


class Sighting(BaseModel):
    origin: str = Field(max_length=2000)
    tabs: int = Field(ge=0)
    cookies: list[Finding] = Field(max_length=MAX_FINDINGS)
    #: None when no tab of the site could be read.
    storage: list[Finding] | None = Field(max_length=MAX_FINDINGS)


class RefreshSeen(BaseModel):
    origin: str = Field(max_length=2000)
    tab: int
    digest: str = Field(pattern=r"^[0-9a-f]{16}$")


WATCHED_SITES = Feed("watched_sites", WatchedSite)
