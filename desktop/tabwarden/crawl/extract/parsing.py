"""From bytes to a tree, in the right encoding."""

import re

import turbohtml

_SELF_CLOSED = re.compile(rb"<(script|style|title|textarea|iframe)(\s[^<>]*)?/>")
"""Right in XHTML. Read as HTML, each would swallow the rest of the page."""


def parse(html: bytes, charset: str | None) -> turbohtml.Document:
    """`charset` is the Content-Type header's: a BOM outranks it, and it outranks a <meta>.

    With none of the three, the encoding is guessed from the bytes.
    """
    if b"/1999/xhtml" in html[:1024]:
        html = _SELF_CLOSED.sub(rb"<\1\2></\1>", html)
    try:
        document = _parse(html, charset)
    except (LookupError, ValueError):
        document, charset = _parse(html, None), None
    is_guessed = charset is None and document.encoding_confidence != "certain"
    if is_guessed and (document.encoding or "").lower() != "utf-8" and _is_nearly_utf8(html):
        return _parse(html, "utf-8")
    return document


def _parse(html: bytes, encoding: str | None) -> turbohtml.Document:
    return turbohtml.parse(
        html,
        encoding=encoding,
        detect_encoding=True,
        positions=False,
        allow_declarative_shadow_roots=False,
    )


def _is_nearly_utf8(html: bytes) -> bool:
    """One stray byte must not garble every other accent on an unlabelled page."""
    if b"charset" in html[:4096].lower():
        return False
    text = html.decode(errors="replace")
    damaged = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - damaged >= 2 * damaged > 0
