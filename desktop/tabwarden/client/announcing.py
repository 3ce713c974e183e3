"""Tells the controller that a crawl is coming, so that it gets ready while a command loads."""

import json
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPException

from tabwarden.errors import TabwardenError
from tabwarden.home import Home


def announce_crawl() -> None:
    """It waits for no answer, and a failure costs only time. The typed client is slow to load."""
    with suppress(
        OSError, ValueError, LookupError, TypeError, OverflowError, HTTPException, TabwardenError
    ):
        address = json.loads(Home.find().controller_file.read_bytes())
        port = int(str(address["url"]).removeprefix("http://127.0.0.1:"))
        bearer = {"Authorization": f"Bearer {address['token']}"}
        with closing(HTTPConnection("127.0.0.1", port, timeout=0.2)) as connection:
            connection.request("POST", "/api/v1/crawl/prepare", headers=bearer)
