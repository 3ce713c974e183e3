"""Origins and endpoints, read as a browser reads them."""

import re
from typing import Annotated

from ada_url import URL
from pydantic import AfterValidator, Field

from tabwarden.errors import Invalid
from tabwarden.sites import is_web_page, url_from


def origin_from(typed: str) -> str:
    """The origin in what a person typed or pasted: a bare host, any case, or a whole address."""
    try:
        url = url_from(typed)
    except Invalid:
        url = ""
    if not is_web_page(url) or "*" in URL(url).host or "%" in URL(url).host:
        raise ValueError(f"{typed[:60]!r} is not an origin such as https://app.example.com")
    return URL(url).origin


def is_loopback(url: str) -> bool:
    """`*.localhost` does not count: outside a browser it may be looked up like any other name."""
    return bool(re.fullmatch(r"localhost|\[::1\]|127(\.\d+){3}", URL(url).hostname))


def endpoint_from(typed: str) -> str:
    """An address that may be sent a secret. The message leaves it out, as it may hold one."""
    try:
        url = URL(typed.strip())
    except ValueError:
        raise ValueError("must be a whole address, starting with https://") from None
    if not (url.protocol == "https:" or (url.protocol == "http:" and is_loopback(url.href))):
        raise ValueError("must be https, or http on this machine (127.0.0.1 or localhost)")
    if url.username or url.password:
        raise ValueError("must not hold a user name or password")
    return url.href


Origin = Annotated[str, Field(max_length=2000), AfterValidator(origin_from)]
Endpoint = Annotated[str, Field(max_length=2000), AfterValidator(endpoint_from)]
