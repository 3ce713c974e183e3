"""Entries that start Tabwarden: at login, and from the applications menu."""

import os
import plistlib
import re
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from tabwarden import APP_ID
from tabwarden.bundled import resource

_RUN_KEY = r"Software\Microsoft\Windows\CurrentVersion\Run"


def set_login_entry(command: Sequence[str] | None) -> None:
    """Run this command at login; None takes the entry away."""
    if sys.platform == "win32":
        import winreg

        with winreg.CreateKey(winreg.HKEY_CURRENT_USER, _RUN_KEY) as key:
            if command:
                winreg.SetValueEx(
                    key, "Tabwarden", 0, winreg.REG_SZ, subprocess.list2cmdline(command)
                )
            else:
                with suppress(FileNotFoundError):
                    winreg.DeleteValue(key, "Tabwarden")
    elif sys.platform == "darwin":
        _put(
            Path.home() / f"Library/LaunchAgents/{APP_ID}.plist",
            launch_agent(command) if command else None,
        )
    else:
        _put(
            _xdg("XDG_CONFIG_HOME", ".config") / f"autostart/{APP_ID}.desktop",
            _local_entry(command),
        )


def set_menu_entry(command: Sequence[str] | None) -> None:
    """Only Linux desktops have such an entry."""
    if sys.platform == "linux":
        menu = _xdg("XDG_DATA_HOME", ".local/share") / "applications"
        _put(menu / f"{APP_ID}.desktop", _local_entry(command))


def desktop_entry(command: Sequence[str], icon: str) -> str:
    fields = {
        "Type": "Application",
        "Name": "Tabwarden",
        "GenericName": "Browser Tab Keeper",
        "Comment": "Suspend idle tabs, catch crashes and capture documentation",
        "Exec": " ".join(map(_exec_argument, command)),
        "Icon": icon,
        "Terminal": "false",
        "Categories": "Network;Monitor;",
        "Keywords": "browser;tabs;suspend;memory;crash;crawl;",
        "StartupWMClass": "Tabwarden",
    }
    lines = (f"{key}={_escaped(value)}\n" for key, value in fields.items())
    return "[Desktop Entry]\n" + "".join(lines)


def launch_agent(command: Sequence[str]) -> str:
    return plistlib.dumps(
        {"Label": APP_ID, "ProgramArguments": list(command), "RunAtLoad": True}
    ).decode()


def _local_entry(command: Sequence[str] | None) -> str | None:
    return desktop_entry(command, str(resource("icons/tabwarden.svg"))) if command else None


def _exec_argument(argument: str) -> str:
    """The Desktop Entry Specification's quoting, which is not the shell's."""
    if re.fullmatch(r"[\w/.=:+-]+", argument):
        return argument
    return '"' + re.sub(r'(["`$\\])', r"\\\1", argument).replace("%", "%%") + '"'


def _escaped(value: str) -> str:
    return value.replace("\\", "\\\\").replace("\n", "\\n")


def _xdg(variable: str, default: str) -> Path:
    return Path(os.environ.get(variable) or Path.home() / default)


def _put(path: Path, text: str | None) -> None:
    if text:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
    else:
        path.unlink(missing_ok=True)
