"""Starting a Chromium-family browser with the extension loaded."""

from pathlib import Path

from tabwarden.browsers.model import Launch
from tabwarden.system.processes import is_root

#: A headless browser is a tool, and has no business updating or syncing itself.
_HEADLESS = (
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
)


def profile_flag(profile: Path) -> str:
    return f"--user-data-dir={profile}"


def arguments(launch: Launch, profile: Path, extension: Path, first_url: str) -> list[str]:
    return [
        profile_flag(profile),
        f"--load-extension={extension}",
        "--no-first-run",
        "--no-default-browser-check",
        *(_HEADLESS if launch.headless else ()),
        # Chromium refuses to start as root with its sandbox on.
        *(["--no-sandbox"] if is_root() else []),
        *launch.flags,
        first_url,
    ]
