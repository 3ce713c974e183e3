"""Puts formulas and drawings into words."""

import re

from turbohtml import Element, Text

from tabwarden.crawl.extract.names import Meaning, holds
from tabwarden.crawl.extract.survey import Survey

_TYPESET_LATER = Meaning(r"math(-inline|-display)?|arithmatex")
_DELIMITED = re.compile(r"\\\((.*)\\\)|\\\[(.*)\\\]|\$\$(.*)\$\$|\$(.*)\$", re.DOTALL)
_DIAGRAM_LENGTH = 500


def formula(math: Element, rendered: str) -> str:
    """The Markdown for a <math>."""
    source = math.select_one("annotation[encoding*=tex]")
    tex = " ".join((source.text if source else math.attr("alttext") or "").split())
    return f"${tex}$".replace("<", r"\lt ") if tex else rendered


def spell_out(page: Survey) -> None:
    """Saves what scripts and drawings say, before they are dropped."""
    for script in page.tagged("script"):
        if (script.attr("type") or "").startswith("math/tex"):
            script.replace_with(_math(script.text))
    for drawing in page.tagged("svg"):
        if drawing.attr("aria-hidden") != "true" and not drawing.closest("a,button,pre"):
            _describe(drawing)


def mark_formulas(content: Survey) -> None:
    """TeX that waits for a script to typeset it would be escaped like prose."""
    for holder in content.meaning(_TYPESET_LATER):
        if holds(holder, "math", "img", "pre"):
            continue
        for node in [node for node in holder.children if isinstance(node, Text)]:
            if found := _DELIMITED.fullmatch(node.data.strip()):
                node.replace_with(math := _math(found[found.lastindex or 0]))
                content.add(math)


def _math(tex: str) -> Element:
    return Element("math", {"alttext": tex}, children=[Text(tex)])


def _describe(drawing: Element) -> None:
    labels = [label.text.strip() for label in drawing.iter_elements("text")]
    if len(labels) > 1:
        words = " ".join(labels)
        cut = words if len(words) <= _DIAGRAM_LENGTH else f"{words[:_DIAGRAM_LENGTH]}…"
        drawing.replace_with(Text(f" (Diagram: {cut}) "))
    elif drawing.closest("td"):
        # A tick or a cross is the cell's whole value.
        title = next(drawing.iter_elements("title"), None)
        drawing.replace_with(Text(drawing.attr("aria-label") or (title.text if title else "")))
