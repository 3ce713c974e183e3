"""Colours, icons and spacing. All of it follows the system's palette and font."""

from enum import Enum
from functools import cache

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QColor, QFont, QGuiApplication, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer

from tabwarden.bundled import resource

GAP = 8
MARGIN = 16

#: Readable on light and on dark, so icons need no redrawing when the palette changes.
_ICON_GREY = "#7d8590"


class Tone(Enum):
    """What a colour means, as (on light, on dark). Always show it with a word."""

    PLAIN = ("", "")
    MUTED = ("#5f6670", "#a4abb5")
    GOOD = ("#17743a", "#5fcf80")
    ACCENT = ("#1f5fd6", "#82aefc")
    WARNING = ("#8f5b00", "#eab54c")
    BAD = ("#c2261e", "#ff8a80")

    @property
    def colour(self) -> QColor:
        if self is Tone.PLAIN:
            return QGuiApplication.palette().color(QPalette.ColorRole.Text)
        return QColor(self.value[_is_dark()])

    def tint(self, strength: float = 0.12) -> QColor:
        colour = self.colour
        colour.setAlphaF(strength)
        return colour


def _is_dark() -> bool:
    return QGuiApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128


def surface() -> QColor:
    """A card's colour. On dark it is raised, or the fields on it would have no visible edge."""
    palette = QGuiApplication.palette()
    return palette.window().color().lighter(122) if _is_dark() else palette.base().color()


@cache
def icon(name: str) -> QIcon:
    """A line icon from `resources/icons`."""
    source = resource(f"icons/{name}.svg").read_text(encoding="utf-8")
    result = QIcon()
    for pixels in (18, 36, 96):
        result.addPixmap(_drawn(source.replace("currentColor", _ICON_GREY), pixels))
    return result


def app_icon() -> QIcon:
    return icon("tabwarden")


def _drawn(svg: str, pixels: int) -> QPixmap:
    pixmap = QPixmap(pixels, pixels)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        QSvgRenderer(QByteArray(svg.encode())).render(painter)
    return pixmap


def font(scale: float = 1.0, *, bold: bool = False) -> QFont:
    result = QGuiApplication.font()
    result.setPointSizeF(result.pointSizeF() * scale)
    result.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    return result
