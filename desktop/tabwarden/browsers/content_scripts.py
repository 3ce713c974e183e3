"""Joining each world's content scripts into one file, since every frame pays for each file."""

import re
from collections.abc import Mapping
from typing import Any

_INDENT_AND_COMMENT = re.compile(rb"^ *(//.*|/\*\*((?!\*/)[\s\S])*\*/ *(?=\r?$))?", re.MULTILINE)
"""Every page keeps the scripts' text in its memory, and a third of it is this."""


def joined(
    manifest: dict[str, Any], files: Mapping[str, bytes]
) -> tuple[dict[str, Any], dict[str, bytes]]:
    """The manifest with one script an entry, and those scripts."""
    entries, scripts = [], {}
    for entry in manifest["content_scripts"]:
        name = f"pages/joined-{entry.get('world', 'isolated').lower()}.js"
        scripts[name] = b"\n".join(
            b"// %s\n%s" % (each.encode(), _INDENT_AND_COMMENT.sub(b"", files[each]))
            for each in entry["js"]
        )
        entries.append(entry | {"js": [name]})
    return manifest | {"content_scripts": entries}, scripts
