"""Starting Firefox, and handing it the extension over WebDriver BiDi.

Firefox has no flag that loads an extension, and keeps no unsigned one, so this is done each start.
"""

import asyncio
import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pydantic import BaseModel, ValidationError

from tabwarden.browsers.model import Launch
from tabwarden.errors import Unavailable

if TYPE_CHECKING:
    from websockets.asyncio.client import ClientConnection

_PREFERENCES = {
    # Otherwise BiDi sets the profile up for test robots: no Safe Browsing, no saved passwords.
    "remote.prefs.recommended": False,
    # Each quit uninstalls a temporary add-on. Its storage holds the profile's identity.
    "extensions.webextensions.keepStorageOnUninstall": True,
    "extensions.webextensions.keepUuidOnUninstall": True,
    "browser.shell.checkDefaultBrowser": False,
    "browser.aboutwelcome.enabled": False,
    # Safe mode, offered after crashes in a row, would run no extension.
    "toolkit.startup.max_resumed_crashes": -1,
}


class _Server(BaseModel):
    ws_port: int


def profile_flag(profile: Path) -> str:
    return f"--profile {profile}"


def arguments(launch: Launch, profile: Path, first_url: str) -> list[str]:
    return [
        *("--profile", str(profile)),
        "--no-remote",
        "--remote-debugging-port=0",
        *(["--headless"] if launch.headless else []),
        *launch.flags,
        first_url,
    ]


def prepare(profile: Path) -> None:
    """Add our preferences to user.js. One that the user has named there is left as it is."""
    _server_file(profile).unlink(missing_ok=True)
    with (profile / "user.js").open("a+b") as file:
        file.seek(0)
        present = file.read()
        for name, value in _PREFERENCES.items():
            if json.dumps(name).encode() not in present:
                file.write(f"\nuser_pref({json.dumps(name)}, {json.dumps(value)});".encode())


def bidi_url(profile: Path) -> str | None:
    """None until Firefox listens."""
    try:
        server = _Server.model_validate_json(_server_file(profile).read_bytes())
    except (OSError, ValidationError):
        return None
    return f"ws://127.0.0.1:{server.ws_port}/session"


async def install(url: str, extension: Path, seconds: float) -> None:
    from websockets.asyncio.client import connect
    from websockets.exceptions import WebSocketException

    source = {"type": "path", "path": str(extension)}
    try:
        async with asyncio.timeout(seconds), connect(url, proxy=None, open_timeout=None) as socket:
            await _command(socket, "session.new", capabilities={})
            await _command(socket, "webExtension.install", extensionData=source)
            await _command(socket, "session.end")
    except (OSError, WebSocketException) as error:
        raise Unavailable("Firefox did not answer when it was handed the extension.") from error


async def _command(socket: "ClientConnection", method: str, **params: Any) -> None:
    await socket.send(json.dumps({"id": 1, "method": method, "params": params}))
    answer = json.loads(await socket.recv())
    if answer["type"] == "error":
        raise Unavailable(
            f"Firefox refused the extension: {answer['message']}. It must be version 140 or later."
        )


def _server_file(profile: Path) -> Path:
    return profile / "WebDriverBiDiServer.json"
