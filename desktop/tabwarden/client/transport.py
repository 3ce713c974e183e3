"""HTTP to the controller. No other client module knows httpx."""

from collections.abc import AsyncGenerator, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Any, TypeVar
from urllib.parse import quote

import httpx
from pydantic import BaseModel, TypeAdapter, ValidationError
from pydantic_core import PydanticSerializationError, to_json

from tabwarden.controller.model import API, Address, Failure
from tabwarden.errors import Invalid, Unavailable, error_for

T = TypeVar("T")
Body = BaseModel | Mapping[str, Any] | None
Params = Mapping[str, Any] | None

SECONDS = 30.0


class NotRunning(Unavailable):
    """The controller did not answer, or what answered is not ours."""


def segment(text: str) -> str:
    """A name or id made safe for one step of a route's path."""
    if not text.strip(".") or "/" in text:
        raise Invalid(f"{text[:60]!r} is not a name or an id.")
    return quote(text, safe="", errors="replace")


class Transport:
    def __init__(self) -> None:
        # Loopback is plain HTTP; loading the certificate store would only cost time and memory.
        self._http = httpx.AsyncClient(trust_env=False, verify=False, timeout=SECONDS)

    def aim(self, address: Address) -> None:
        self._http.base_url = httpx.URL(address.url + API)
        self._http.headers["Authorization"] = f"Bearer {address.token}"

    async def close(self) -> None:
        await self._http.aclose()

    async def fetch(
        self,
        method: str,
        path: str,
        result: type[T],
        body: Body = None,
        params: Params = None,
        seconds: float | None = SECONDS,
    ) -> T:
        """Call a route and read its answer. With `seconds=None` it may take any time."""
        content = await self.send(method, path, body, params, seconds)
        kind: Any = result
        value: T = _adapter(kind).validate_json(content)
        return value

    async def send(
        self,
        method: str,
        path: str,
        body: Body = None,
        params: Params = None,
        seconds: float | None = SECONDS,
    ) -> bytes:
        """Call a route whose answer needs no reading."""
        with _reaching():
            response = await self._http.send(self._request(method, path, body, params, seconds))
        _raise_failure(response)
        return response.content

    async def lines(self, path: str, params: Params = None) -> AsyncGenerator[str, None]:
        """The lines of a streamed answer. Only a newline ends one: JSON may hold U+2028."""
        with _reaching():
            response = await self._http.send(
                self._request("GET", path, None, params, None), stream=True
            )
            try:
                if not response.is_success:
                    await response.aread()
                    _raise_failure(response)
                rest = b""
                async for chunk in response.aiter_bytes():
                    *whole, rest = (rest + chunk).split(b"\n")
                    for line in filter(None, whole):
                        yield line.decode()
            finally:
                await response.aclose()

    def _request(
        self, method: str, path: str, body: Body, params: Params, seconds: float | None
    ) -> httpx.Request:
        try:
            return self._http.build_request(
                method,
                path,
                content=None if body is None else to_json(body),
                headers={"Content-Type": "application/json"},
                params={key: value for key, value in (params or {}).items() if value is not None},
                timeout=httpx.Timeout(seconds, connect=5),
            )
        except (UnicodeError, PydanticSerializationError, httpx.InvalidURL):
            raise Invalid(
                "The input is too long, nested too deeply, or not valid Unicode."
            ) from None


@cache
def _adapter(kind: Any) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


@contextmanager
def _reaching() -> Iterator[None]:
    try:
        yield
    except httpx.ReadTimeout as error:
        raise NotRunning("The controller did not answer in time.") from error
    except httpx.TransportError as error:
        raise NotRunning("The controller is not running, or stopped before it answered.") from error


def _raise_failure(response: httpx.Response) -> None:
    if response.is_success:
        return
    try:
        failure = Failure.model_validate_json(response.content)
    except ValidationError:
        raise NotRunning("Another program answered on the controller's port.") from None
    if response.status_code == 401:
        raise NotRunning("The controller on that port is not the one in controller.json.")
    raise error_for(failure.code, failure.detail)
