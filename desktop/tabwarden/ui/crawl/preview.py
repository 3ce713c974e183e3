"""Shows a captured page. It loads nothing, from the network or from disk."""

import re

from PySide6.QtCore import QUrl
from PySide6.QtGui import (
    QDesktopServices,
    QImage,
    QTextBlock,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
)
from PySide6.QtWidgets import QTextBrowser, QWidget

from tabwarden.crawl.export.relink import lines_of
from tabwarden.crawl.model import Page
from tabwarden.ui.theme import Tone
from tabwarden.ui.widgets.layout import column
from tabwarden.ui.widgets.text import Label

#: Qt lays out a whole document at once, which would freeze the window on a huge page.
_SHOWN_CHARACTERS = 100_000
_DIALECT = (
    QTextDocument.MarkdownFeature.MarkdownDialectGitHub
    | QTextDocument.MarkdownFeature.MarkdownNoHTML
)
_IMAGE = re.compile(r"(?<!\\)!\[(?=[^`]*\]\()")
_INLINE_TAG = re.compile(r"(?<![\\`])</?(su[bp]|em|strong)>")


class _SealedDocument(QTextDocument):
    def loadResource(self, kind: int, name: QUrl | str) -> QImage:
        """Something must be returned, or Qt goes on to look for a file of that name."""
        blank = QImage(1, 1, QImage.Format.Format_ARGB32)
        blank.fill(0)
        return blank


class Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.address = Label(tone=Tone.MUTED)
        self.alternates = Label(tone=Tone.MUTED)
        self.text = QTextBrowser(openLinks=False)
        self.text.setPlaceholderText("Select a page to read it")
        self.text.setAccessibleName("Page preview")
        self.text.setDocument(_SealedDocument(self.text))
        self.text.document().setDocumentMargin(12)
        self.text.document().setIndentWidth(22)
        self.text.document().setUndoRedoEnabled(False)
        self.text.anchorClicked.connect(open_in_browser)
        self.setLayout(column(self.text, self.address, self.alternates, gap=4, grow=self.text))
        self.say(None)

    def say(self, page: Page | None, *sought: str) -> None:
        """Scrolls to the first of `sought` that the page has."""
        others = page.alternate_urls[1:] if page else []
        self.address.say(page.url if page else "")
        self.address.setVisible(page is not None)
        self.alternates.say(f"Also at {', '.join(others)}")
        self.alternates.setVisible(bool(others))
        self.text.document().setMarkdown(_shown(page) if page else "", _DIALECT)
        _style(self.text.document())
        self.text.moveCursor(QTextCursor.MoveOperation.Start)
        if any(map(self.text.find, sought)):
            bar = self.text.verticalScrollBar()
            bar.setValue(bar.value() + self.text.cursorRect().top() - self.text.height() // 4)


def open_in_browser(url: QUrl) -> None:
    if url.scheme() in ("http", "https"):
        QDesktopServices.openUrl(url)


def _shown(page: Page) -> str:
    text = page.markdown[:_SHOWN_CHARACTERS]
    lines = [_as_prose(line) if is_prose else line for line, is_prose in lines_of(text)]
    if len(page.markdown) > len(text):
        lines.insert(0, "*This page is long. The preview shows its start; an export has it all.*\n")
    return "\n".join(lines) or "*This page has no content.*"


def _as_prose(line: str) -> str:
    """An image becomes a link to it."""
    return _INLINE_TAG.sub("", _IMAGE.sub("[Image: ", line))


def _style(document: QTextDocument) -> None:
    """Tints code blocks, and wraps them: one long line would widen the whole page."""
    cursor = QTextCursor(document)
    cursor.beginEditBlock()
    block = document.begin()
    while block.isValid():
        style = block.blockFormat()
        if style.hasProperty(QTextFormat.Property.BlockCodeFence):
            style.setBackground(Tone.MUTED.tint(0.1))
            style.setNonBreakableLines(False)
        elif style.headingLevel() and block.position():
            style.setTopMargin(14)
        QTextCursor(block).setBlockFormat(style)
        _colour_links(block)
        block = block.next()
    cursor.endEditBlock()


def _colour_links(block: QTextBlock) -> None:
    """Qt's own blue cannot be read on a dark background."""
    accent, cursor = QTextCharFormat(), QTextCursor(block)
    accent.setForeground(Tone.ACCENT.colour)
    for run in block.textFormats():
        if run.format.isAnchor():
            cursor.setPosition(block.position() + run.start)
            cursor.setPosition(cursor.position() + run.length, QTextCursor.MoveMode.KeepAnchor)
            cursor.mergeCharFormat(accent)
