"""Reading a settings file."""

from typing import Any

from tabwarden.errors import Invalid
from tabwarden.files import parse_json
from tabwarden.settings.model import Settings


def changes_in(text: str, _current: Settings) -> dict[str, Any]:
    """The changes that a file asks for. An export is the JSON object of all settings."""
    document = parse_json(text)
    if not isinstance(document, dict):
        raise Invalid("A settings file holds one JSON object of keys and values.")
    return document
