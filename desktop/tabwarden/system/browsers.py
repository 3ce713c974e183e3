"""Where browsers are installed."""

import os
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from tabwarden.link.model import Family


@dataclass(frozen=True)
class Known:
    name: str
    family: Family
    extensions_page: str
    commands: tuple[str, ...]
    windows_path: str
    #: Branded Chrome 137+ ignores `--load-extension`.
    loads_at_start: bool = True


_FIREFOX_NAMES = ("firefox", "librewolf", "waterfox", "floorp", "iceweasel")

KNOWN = (
    Known(
        "Chromium",
        "chromium",
        "chrome://extensions",
        ("chromium", "chromium-browser"),
        r"Chromium\Application\chrome.exe",
    ),
    Known(
        "Brave Browser",
        "chromium",
        "brave://extensions",
        ("brave-browser", "brave"),
        r"BraveSoftware\Brave-Browser\Application\brave.exe",
    ),
    Known(
        "Microsoft Edge",
        "chromium",
        "edge://extensions",
        ("microsoft-edge",),
        r"Microsoft\Edge\Application\msedge.exe",
    ),
    Known(
        "Vivaldi",
        "chromium",
        "vivaldi://extensions",
        ("vivaldi",),
        r"Vivaldi\Application\vivaldi.exe",
    ),
    Known(
        "Firefox",
        "firefox",
        "about:debugging#/runtime/this-firefox",
        ("firefox", "firefox-esr"),
        r"Mozilla Firefox\firefox.exe",
    ),
    Known(
        "Google Chrome",
        "chromium",
        "chrome://extensions",
        ("google-chrome",),
        r"Google\Chrome\Application\chrome.exe",
        loads_at_start=False,
    ),
)


def executable_of(browser: Known) -> str | None:
    return next(filter(None, map(shutil.which, _places(browser))), None)


def family_of(executable: str) -> Family:
    """By its name, or that of what it links to, such as `x-www-browser`."""
    names = f"{Path(executable).name} {Path(executable).resolve().name}".lower()
    return "firefox" if any(name in names for name in _FIREFOX_NAMES) else "chromium"


def _places(browser: Known) -> list[str]:
    if sys.platform == "darwin":
        binary = "firefox" if browser.family == "firefox" else browser.name
        return [f"/Applications/{browser.name}.app/Contents/MacOS/{binary}", *browser.commands]
    if sys.platform == "win32":
        roots = map(os.environ.get, ("LOCALAPPDATA", "PROGRAMFILES", "PROGRAMFILES(X86)"))
        return [str(Path(root, browser.windows_path)) for root in roots if root]
    return list(browser.commands)
