"""Removes the navigation and controls that sit inside the main content."""

from turbohtml import Element

from tabwarden.crawl.extract.names import (
    HEADINGS,
    Meaning,
    holds,
    link_share,
    text_length,
)
from tabwarden.crawl.extract.survey import Survey

_NEVER_CONTENT = ("script", "style", "template", "noscript", "svg", "dialog", "select", "textarea")
_FRAME_ROLES = ("navigation", "search", "banner", "contentinfo", "dialog", "toolbar", "tooltip")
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
    | viewcode-(link|back) | src | permalink | material-icons | katex-html | ttc
""")
PERMALINK_MARKS = "¶#§🔗⚓∞◆\uf0c1\u200b\ufe0e\ufe0f\u00a0 \t\r\n"
_CONTROL_LENGTH = 200


def drop_non_content(page: Survey) -> None:
    """Drops what is never content, wherever it is on the page."""
    for element in page.tagged(*_NEVER_CONTENT):
        element.extract()
    for element in [*page.tagged("nav"), *page.with_role(*_FRAME_ROLES)]:
        if not _holds_the_page(element):
            element.extract()


def _holds_the_page(element: Element) -> bool:
    """An unclosed <nav> swallows all that follows it."""
    if holds(element, "main", "article", "pre"):
        return True
    return holds(element, "h1") and holds(element, "p") and link_share(element) < 0.3


def drop_chrome(content: Survey) -> None:
    for element in [*content.meaning(_NAVIGATION), *content.tagged("footer", "aside")]:
        if _is_navigation(element):
            element.extract()
    for element in content.meaning(_CONTROL):
        is_small = text_length(element) < _CONTROL_LENGTH or element.has_class("katex-html")
        if is_small and not holds(element, "pre", "h1", "math") and element.tag != "code":
            element.extract()
    for button in content.tagged("button"):
        if not _is_accordion_title(button):
            button.extract()
    _drop_heading_links(content)


def _is_accordion_title(button: Element) -> bool:
    if heading := button.closest("h2,h3,h4,h5,h6,dt"):
        return heading.text.strip() == button.text.strip()
    return button.attr("aria-expanded") is not None and not button.attr("aria-haspopup")


def _is_navigation(element: Element) -> bool:
    """The name is not proof: authors put prose in sidebars, and `toc` lists are index pages."""
    if holds(element, "pre", "h1") or element.tag in (*HEADINGS, "a", "code", "span", "li"):
        return False
    if element.tag == "footer":
        return element.closest("blockquote,figure") is None and not _is_footnote(element)
    return not _is_footnote(element) and link_share(element) > 0.5


def _is_footnote(element: Element) -> bool:
    return "note" in f"{element.attr('class')} {element.attr('role')}"


def _drop_heading_links(content: Survey) -> None:
    for heading in content.tagged(*HEADINGS):
        for link in list(heading.iter_elements("a")):
            if "#" in (link.attr("href") or "#"):
                _drop_heading_link(link, heading)


def _drop_heading_link(link: Element, heading: Element) -> None:
    label = link.text.strip(PERMALINK_MARKS)
    if not label or label.lower() in ("permalink", "link to this heading"):
        link.extract()
    elif link.text.strip() == heading.text.strip() and (link.attr("href") or "#").startswith("#"):
        link.unwrap()
