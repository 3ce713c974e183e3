"""The messages on the link, and the three ways that they are framed."""

import base64
from enum import Enum
from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field, TypeAdapter, ValidationError

from tabwarden.errors import invalid_fields

VERSION = 1
MAX_MESSAGE_BYTES = 16_000_000

Name = Annotated[str, Field(min_length=1, max_length=100)]


class Framing(Enum):
    TEXT = "text"
    BINARY = "binary"
    BASE64 = "base64"


class Problem(BaseModel):
    code: Name
    message: str = ""


class _Envelope(BaseModel):
    v: int = VERSION


class Request(_Envelope):
    type: Literal["request"] = "request"
    id: Name
    method: Name
    params: Any = None


class Response(_Envelope):
    type: Literal["response"] = "response"
    id: Name
    result: Any = None
    error: Problem | None = None


class Event(_Envelope):
    type: Literal["event"] = "event"
    name: Name
    data: Any = None


Message = Request | Response | Event
_MESSAGE: TypeAdapter[Message] = TypeAdapter(Annotated[Message, Field(discriminator="type")])


class Malformed(ValueError):
    pass


def decode(frame: str | bytes) -> tuple[Message, Framing]:
    """Read a frame. pydantic's JSON parser refuses nesting deeper than 200."""
    framing = Framing.BINARY if isinstance(frame, bytes) else Framing.TEXT
    try:
        if isinstance(frame, str) and not frame.lstrip().startswith("{"):
            frame, framing = base64.b64decode(frame.strip(), validate=True), Framing.BASE64
        return _MESSAGE.validate_json(frame), framing
    except ValidationError as error:
        raise Malformed(str(invalid_fields(error.errors()))[:200]) from None
    except ValueError:
        raise Malformed("neither JSON nor base64") from None


def encode(message: Message, framing: Framing) -> str | bytes:
    text = message.model_dump_json()
    if framing is Framing.TEXT:
        return text
    return text.encode() if framing is Framing.BINARY else base64.b64encode(text.encode()).decode()
