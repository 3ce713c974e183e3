"""Follows a page's fragment ids into its Markdown.

The rules move, rename and drop elements, so each id is noted before they run. Afterwards a mark
goes into the first word at or after it, rides through the Markdown writer and is taken out again.
"""

import re
from itertools import accumulate, chain, islice

from turbohtml import Element, Node, Text

from tabwarden.crawl import limits
from tabwarden.crawl.extract.names import HEADINGS

_ONE_PLACE = frozenset((*HEADINGS, "dt", "pre", "summary"))
_IN_ONE_PLACE = ",".join(sorted(_ONE_PLACE))
# Anywhere else, a mark could change what is escaped: "1." opens a list and "1?." does not.
_WORD_START = re.compile(r"[^\W\d_]|\d++(?![.)])")
_MARK = re.compile("\ufdd0([0-9]{1,6})\ufdd1")
_NODES_SEARCHED = 200
_LONGEST_ID = 300


class Anchors:
    def __init__(self, region: Element) -> None:
        self._at_top = region.attr("id")
        self._places: dict[str, tuple[Node | None, ...]] = {}
        for element in region.select("[id],a[name]")[: limits.PAGE_ANCHORS]:
            places = _places_for(element)
            for name in (element.attr("id"), element.attr("name") if element.tag == "a" else None):
                if name and len(name) <= _LONGEST_ID:
                    self._places.setdefault(name, places)

    def mark(self) -> None:
        for number, places in enumerate(self._places.values()):
            for place in places:
                if place is not None and place.closest("body"):
                    _mark_first_word(place, f"\ufdd0{number}\ufdd1")
                    break

    def take_from(self, marked: str) -> tuple[str, dict[str, int]]:
        """The Markdown without its marks, and the line of each id."""
        pieces = _MARK.split(marked) if self._places else [marked]
        texts = pieces[::2]
        ends = accumulate(text.count("\n") for text in texts)
        lines = dict(zip(map(int, pieces[1::2]), ends, strict=False))
        line, anchors = 0, {self._at_top: 0} if self._at_top else {}
        for index, name in enumerate(self._places):
            anchors[name] = line = lines.get(index, line)
        return "".join(texts), anchors


def _places_for(element: Element) -> tuple[Node | None, ...]:
    """Where the id lands, and where else if a rule takes that away."""
    holder = element if element.tag in _ONE_PLACE else element.closest(_IN_ONE_PLACE)
    if holder:
        return holder, holder.parent
    return element, next(element.iter_elements(), None), element.parent


def _mark_first_word(place: Node, mark: str) -> None:
    for node in islice(chain(place.descendants, place.following), _NODES_SEARCHED):
        if isinstance(node, Text) and (word := _word_in(text := node.data)):
            node.data = text[:word] + mark + text[word:]
            return


def _word_in(text: str) -> int:
    """An earlier mark follows the same word start, so its digits are never found first."""
    found = _WORD_START.search(text)
    return found.end() if found else 0
