"""Checks Markdown against the HTML it came from, with parsers that the product does not use."""

import json
import re
from collections import Counter
from dataclasses import dataclass, field
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urljoin

from markdown_it import MarkdownIt

from tests.crawl.folder_server import serving

HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6")
_LINK = re.compile(r'<a [^>]*?href="(?!//)([^"#?:]+)["#?]')
_BLOCKS = MarkdownIt("commonmark", {"maxNesting": 100}).disable("inline")
MARKDOWN = MarkdownIt("commonmark", {"maxNesting": 100}).enable("table")


@dataclass(frozen=True)
class RealSite:
    package: str
    root: Path
    content: tuple[str, str]
    """The attribute and value that mark this site's content element."""
    navigation: tuple[str, ...]

    def file_at(self, path):
        path = path.partition("?")[0]
        return self.root / (path + "index.html" if path.endswith("/") or not path else path)

    def reachable(self):
        """The HTML files that a chain of links leads to from the front page."""
        found, waiting = set(), {"/index.html"}
        while waiting:
            path = waiting.pop()
            file = self.file_at(path[1:])
            if file not in found and file.suffix == ".html" and file.is_file():
                found.add(file)
                links = set(_LINK.findall(file.read_text(encoding="utf-8")))
                waiting.update(unquote(urljoin(path, link)) for link in links)
        return found


REAL_SITES = {
    "python": RealSite(
        "python3.11-doc",
        Path("/usr/share/doc/python3.11/html"),
        ("role", "main"),
        ("Previous topic", "Report a Bug", "Show Source", "Found a bug", "¶"),
    ),
    "django": RealSite(
        "python-django-doc",
        Path("/usr/share/doc/python-django-doc/html"),
        ("id", "yui-main"),
        ("Prev page", "You are here:", "Quick search", "Last update:", "« [previous", "¶"),
    ),
    "mkdocs": RealSite(
        "mkdocs-doc",
        Path("/usr/share/doc/mkdocs/html"),
        ("role", "main"),
        ("Keyboard Shortcuts", "Documentation built with", "Edit on GitHub]", "\uf0c1]("),
    ),
}


class Source(HTMLParser):
    """The code blocks and headings inside a page's content element."""

    def __init__(self, html, content):
        super().__init__()
        self.code, self.headings = [], []
        self._content, self._container, self._depth = content, None, 0
        self._open, self._text, self._muted = None, [], None
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        if self._container is None and self._content in attrs:
            self._container = tag
        self._depth += tag == self._container and (self._depth > 0 or self._content in attrs)
        if self._depth and self._open is None and tag in ("pre", *HEADINGS):
            self._open, self._text = tag, []
        if dict(attrs).get("class") in ("headerlink", "linenos") and tag in ("a", "span"):
            self._muted = tag

    def handle_endtag(self, tag):
        self._depth -= tag == self._container and self._depth > 0
        if tag == self._muted:
            self._muted = None
        if tag == self._open:
            text, self._open = "".join(self._text), None
            if text.strip() and tag == "pre":
                self.code.append(text.strip("\n"))
            elif text.strip():
                self.headings.append((tag, squeezed(text)))

    def handle_data(self, data):
        if self._open and not self._muted:
            self._text.append(data)


def squeezed(text):
    return re.sub(r"\s+", " ", text).strip()


def fences(markdown):
    """(language, code) for each fenced block."""
    return [(t.info, t.content.strip("\n")) for t in MARKDOWN.parse(markdown) if t.type == "fence"]


def headings(markdown):
    return _headings_in(_BLOCKS.parse(markdown))


def _headings_in(blocks):
    return [
        (token.tag, plain(blocks[index + 1].content))
        for index, token in enumerate(blocks)
        if token.type == "heading_open"
    ]


def plain(inline):
    [line] = MARKDOWN.parseInline(inline)
    kept = ("text", "code_inline", "text_special")
    return squeezed("".join(part.content for part in line.children if part.type in kept))


@dataclass
class Score:
    code_blocks: int = 0
    headings: int = 0
    lost_code: list = field(default_factory=list)
    lost_headings: list = field(default_factory=list)
    navigation: list = field(default_factory=list)

    def add(self, site, path, markdown):
        source = Source(path.read_text(encoding="utf-8"), site.content)
        blocks = _BLOCKS.parse(markdown)
        code = Counter(token.content.strip("\n") for token in blocks if token.type == "fence")
        self.code_blocks += len(source.code)
        self.headings += len(source.headings)
        self.lost_code += [(path, lost) for lost in (Counter(source.code) - code).elements()]
        missing = Counter(source.headings) - Counter(_headings_in(blocks))
        self.lost_headings += [(path, lost) for lost in missing.elements()]
        self.navigation += [(path, text) for text in site.navigation if text in markdown]


def crawl_real_site(controller, site):
    """The Markdown captured for each of the site's files."""
    assert site.root.is_dir(), f"Install the Debian package {site.package}"
    with serving(site.root) as url:
        job = controller.cli("crawl", url, "--workers", "10", "--delay", "0")
    export = controller.request("GET", f"/crawl/jobs/{job['id']}/export")
    captured = {}
    for page in map(json.loads, export.content.splitlines()):
        for address in page["alternate_urls"]:
            captured[site.file_at(unquote(address.removeprefix(url)))] = page["markdown"]
    return captured
