"""Failures with a message for the user. They cross the API and the link with their kind intact."""

from collections.abc import Iterable, Mapping
from typing import Any


class TabwardenError(Exception):
    code = "failed"
    status = 500
    exit_code = 1


class Invalid(TabwardenError):
    """The input is wrong; the message names the part at fault."""

    code = "invalid"
    status = 422


class NotFound(TabwardenError):
    code = "not_found"
    status = 404


class Conflict(TabwardenError):
    """The input is fine, but the present state forbids it."""

    code = "conflict"
    status = 409


class AlreadyRunning(Conflict):
    """Another controller holds the lock."""

    exit_code = 3


class Unavailable(TabwardenError):
    """Something that we depend on (the controller, a browser, a server) is out of reach."""

    code = "unavailable"
    status = 503


class StorageError(TabwardenError):
    """The disk or the database refused."""

    code = "storage"
    status = 507


def error_for(code: str, message: str) -> TabwardenError:
    kinds = {kind.code: kind for kind in (Invalid, NotFound, Conflict, Unavailable, StorageError)}
    return kinds.get(code, TabwardenError)(message)


_PLACES = ("body", "query")


def invalid_fields(problems: Iterable[Mapping[str, Any]]) -> Invalid:
    """Word pydantic's findings by field. The values stay out, since they may be secrets."""
    lines = []
    for problem in list(problems)[:5]:
        field = ".".join(str(part)[:60] for part in problem["loc"] if part not in _PLACES)
        message = problem["msg"].removeprefix("Value error, ")
        lines.append(f"{field}: {message}" if field else message)
    return Invalid("; ".join(lines))
