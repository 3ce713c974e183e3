"""Rewrites the links in captured Markdown, and nothing that only looks like one."""

import re
from collections.abc import Callable, Iterator

_FENCE = re.compile(r"(?:[ >]|[-*+] |\d+[.)] )*+(`{3,})([^`]*)")
_INLINE = re.compile(
    r"\\.|(?<!`)(`++).*?(?<!`)\1(?!`)"
    r"|\]\((?:<(?P<wrapped>https?://(?:[^<>\\]|\\.)*+)>|(?P<bare>https?://(?:[^\s()\\]|\\.)*+))\)"
)
_ESCAPED = re.compile(r"\\([^\w\s]|_)")


def relink(markdown: str, target_of: Callable[[str], str | None]) -> str:
    """`target_of` gives a URL's new target, or None to leave it."""

    def replace(match: re.Match[str]) -> str:
        url = match["wrapped"] or match["bare"]
        target = url and target_of(_ESCAPED.sub(r"\1", url))
        return f"]({target})" if target else match[0]

    return "\n".join(
        _INLINE.sub(replace, line) if is_prose and "](" in line else line
        for line, is_prose in lines_of(markdown)
    )


def lines_of(markdown: str) -> Iterator[tuple[str, bool]]:
    """Each line, and whether it is outside a code block."""
    opened_with = ""
    for line in markdown.split("\n"):
        fence = _FENCE.fullmatch(line) if "```" in line else None
        yield line, not (opened_with or fence)
        if fence and not opened_with:
            opened_with = fence[1]
        elif fence and len(fence[1]) >= len(opened_with):
            opened_with = ""
