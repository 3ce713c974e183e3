"""Removes the navigation and controls that sit inside the main content."""

from turbohtml import Element

from tabwarden.crawl.extract.frame.buttons import settle_buttons
from tabwarden.crawl.extract.names import (
    HEADINGS,
    Meaning,
    ancestors,
    holds,
    link_share,
    text_length,
)
from tabwarden.crawl.extract.survey import Survey

_NEVER_CONTENT = ("script", "style", "template", "noscript", "svg", "dialog", "select", "textarea")
_FRAME_ROLES = ("navigation", "search", "banner", "contentinfo", "dialog", "toolbar", "tooltip")
_OF_A_PAGE = ("main", "article", "pre", "h1")
_NAVIGATION = Meaning(r"""
    (.*-)?(nav|navbar|navigation|breadcrumbs?|pagination|pager|prev-next|side-?bar|toc|footer
           |table-of-contents|on-this-page|toolbar|aside)
    (-(links?|buttons?|wrapper|container|mobile|desktop|list|bar|area|primary|secondary))?
    | nav-?(header|footer)
""")
_CONTROL = Meaning(r"""
    sr-only | visually-?hidden | screen-reader-(text|only) | skip-(link|to-.*) | hideme
    | (.*-)?(copy-?(button|btn|code)|clipboard|feedback|back-to-top|last-updated?|page-meta(-\w+)?)
    | (.*-)?edit-(this-page|page|link|section|meta|on-.*) | mw-editsection | .*-content-button
    | viewcode-(link|back) | permalink | material-icons | katex-html | ttc
""")
_CONTENTS = Meaning(r"toc|table-of-contents")
_ANY_CONTENTS = Meaning(r".*-toc")
_REMARK = Meaning(r"""
    .*note.* | (.*-)?(admonition|callout|alert|hint|tip|warning|caution|danger|important)(-.*)?
""")
_UNSEEN = "a.src,span[style*='display:none'],span[style*='display: none']"
PERMALINK_MARKS = "¶#§🔗⚓∞◆\uf0c1\u200b\ufe0e\ufe0f\u00a0 \t\r\n"
_SOURCE_LABELS = ("[src]", "[source]")
_CONTROL_LENGTH = 200


def drop_non_content(page: Survey) -> None:
    """Drops what is never content, wherever it is on the page."""
    for element in page.tagged(*_NEVER_CONTENT):
        element.extract()
    for element in dict.fromkeys([*page.tagged("nav"), *page.with_role(*_FRAME_ROLES)]):
        if not _holds_the_page(element):
            element.extract()


def _holds_the_page(element: Element) -> bool:
    """An unclosed <nav> swallows all that follows it."""
    found = {each.tag for each in element.iter_elements(_OF_A_PAGE, include_self=True)}
    if found != {"h1"}:
        return bool(found)
    return holds(element, "p") and link_share(element) < 0.3


def drop_chrome(content: Survey) -> None:
    contents = filter(_is_contents, content.matching("[id]", "div", "details"))
    for element in [*content.meaning(_NAVIGATION), *contents, *content.tagged("footer", "aside")]:
        if _is_navigation(element) and not _is_the_page(element, content):
            element.extract()
    for element in [*content.meaning(_CONTROL), *content.root.select(_UNSEEN)]:
        if _is_control(element):
            element.extract()
    settle_buttons(content)
    _drop_heading_links(content)


def _is_contents(element: Element) -> bool:
    return _CONTENTS.describes(element) or _CONTENTS.fits(element.attr("id") or "")


def _is_the_page(element: Element, content: Survey) -> bool:
    """On a book's first page, a table of contents is all there is under the heading."""
    is_contents = _is_contents(element) or _ANY_CONTENTS.describes(element)
    if not is_contents or not element.select_one("a[href]:not([href^='#'])"):
        return False
    whole = next((each for each in ancestors(element) if _is_contents(each)), element)
    is_below = bool(whole.xpath("preceding::*[self::h1 or self::h2]"))
    return is_below and text_length(content.root) - text_length(whole) < _CONTROL_LENGTH


def _is_control(element: Element) -> bool:
    is_small = text_length(element) < _CONTROL_LENGTH or element.has_class("katex-html")
    is_section = holds(element, *HEADINGS) and holds(element, "p") and not holds(element, "button")
    is_content = is_section or holds(element, "pre", "h1", "math") or element.tag == "code"
    return is_small and not is_content


def _is_navigation(element: Element) -> bool:
    """The name is not proof: authors put prose in sidebars, and `toc` lists are index pages."""
    if holds(element, "pre", "h1") or element.tag in (*HEADINGS, "a", "code", "span", "li"):
        return False
    if element.tag == "footer":
        return element.closest("blockquote,figure") is None and not _is_remark(element)
    return not _is_remark(element) and link_share(element) > 0.5


def _is_remark(element: Element) -> bool:
    return _REMARK.describes(element) or "note" in (element.attr("role") or "")


def _drop_heading_links(content: Survey) -> None:
    for heading in content.tagged(*HEADINGS):
        for link in list(heading.iter_elements("a")):
            if link.text in _SOURCE_LABELS:
                link.extract()
            elif "#" in (link.attr("href") or "#"):
                _drop_heading_link(link, heading)


def _drop_heading_link(link: Element, heading: Element) -> None:
    label = link.text.strip(PERMALINK_MARKS)
    if not label or label.lower() in ("permalink", "link to this heading"):
        link.extract()
    elif label == heading.text.strip(PERMALINK_MARKS) and (link.attr("href") or "#")[0] == "#":
        link.unwrap()
