"""Starting a Chromium-family browser with the extension loaded."""

from contextlib import suppress
from pathlib import Path

from tabwarden.browsers.model import Launch
from tabwarden.files import peek_json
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
#: Chromium's number for an extension that was loaded, or reloaded, in developer mode.
_UNPACKED = 4
#: A profile with larger preferences is taken not to have the extension.
_MAX_PREFERENCES_BYTES = 2**25


def profile_flag(profile: Path) -> str:
    return f"--user-data-dir={profile}"


def arguments(launch: Launch, profile: Path, extension: Path, first_url: str) -> list[str]:
    # Loaded both ways, the extension's worker can hang as it starts.
    people = [each.parent for each in profile.glob("*/Preferences") if _is_persons(each.parent)]
    remembered = people and all(_loads_by_itself(each, extension) for each in people)
    return [
        profile_flag(profile),
        *([] if remembered else [f"--load-extension={extension}"]),
        "--no-first-run",
        "--no-default-browser-check",
        *(_HEADLESS if launch.headless else ()),
        # Chromium refuses to start as root with its sandbox on.
        *(["--no-sandbox"] if is_root() else []),
        *launch.flags,
        first_url,
    ]


def _is_persons(folder: Path) -> bool:
    return folder.name not in ("System Profile", "Guest Profile")


def _loads_by_itself(folder: Path, extension: Path) -> bool:
    """Windows and macOS list extensions in the second file."""
    for name in ("Preferences", "Secure Preferences"):
        with suppress(OSError, ValueError, LookupError, TypeError, AttributeError):
            listed = peek_json(folder / name, _MAX_PREFERENCES_BYTES)["extensions"]["settings"]
            for each in listed.values():
                if each.get("location") == _UNPACKED and Path(each["path"]) == extension.resolve():
                    return not each.get("disable_reasons")
    return False
