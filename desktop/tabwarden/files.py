"""Reading files as people save them, and writing ours safely."""

import codecs
import json
import os
import re
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

from tabwarden.errors import Invalid

MAX_FILE_BYTES = 10_000_000

# UTF-32 comes first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"\s*<.*?<meta[^>]*charset=[\"']?([\w-]+)", re.IGNORECASE | re.DOTALL)


def read_text(path: Path, limit: int = MAX_FILE_BYTES) -> str:
    """The text of a user's file, or of standard input for `-`."""
    name = "Standard input" if str(path) == "-" else str(path)
    try:
        if str(path) == "-":
            data = sys.stdin.buffer.read(limit + 1)
        else:
            with path.open("rb") as file:
                data = file.read(limit + 1)
    except OSError as error:
        raise Invalid(f"Cannot read {name}: {error.strerror}.") from error
    if len(data) > limit:
        raise Invalid(f"{name} is larger than the limit of {limit // 10**6} MB.")
    return decode_text(data)


def decode_text(data: bytes) -> str:
    """Unicode, or HTML in the encoding that it declares, with plain newlines and no BOM."""
    encoding = _encoding_of(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        raise Invalid(f"Line {line} is not {encoding.upper()}. Save the file as UTF-8.") from error
    return text.lstrip("\ufeff").rstrip("\x1a\x00").replace("\r\n", "\n").replace("\r", "\n")


def _encoding_of(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Our formats start with ASCII, so a zero among the first two bytes means unmarked UTF-16.
    return (
        {0: "utf-16-be", 1: "utf-16-le"}.get(data[:2].find(b"\x00")) or _declared(data) or "utf-8"
    )


def _declared(data: bytes) -> str | None:
    """An editor that saves a file as UTF-8 leaves its old declaration standing."""
    if not (found := _DECLARED.match(data[:2000])):
        return None
    with suppress(UnicodeDecodeError):
        data.decode()
        return None
    with suppress(LookupError, ValueError):
        if b"<".decode(name := found[1].decode()) == "<":
            return name
    return None


def parse_json(text: str) -> Any:
    if not text.strip():
        raise Invalid("The file is empty.")
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise Invalid(f"Line {error.lineno} is not valid JSON: {error.msg}.") from error
    except (RecursionError, ValueError) as error:
        raise Invalid("The JSON is nested too deeply, or holds too long a number.") from error


def peek_json(path: Path, limit: int) -> dict[str, Any]:
    """The object in a browser's own file. Empty if it is missing, too large or anything else."""
    with suppress(OSError, ValueError, RecursionError):
        # A pipe of that name would never open.
        if path.is_file():
            with path.open("rb") as file:
                if isinstance(value := json.loads(file.read(limit)), dict):
                    return value
    return {}


def write_private(path: Path, data: bytes, *, durable: bool = True) -> None:
    """Replace a file in one step, readable by the user alone. If `durable`, wait for the disk."""
    handle, temporary = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.")
    try:
        with os.fdopen(handle, "wb") as file:
            file.write(data)
            if durable:
                file.flush()
                os.fsync(file.fileno())
        Path(temporary).replace(path)
    finally:
        Path(temporary).unlink(missing_ok=True)
