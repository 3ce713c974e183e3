"""Opening a browser. A client does it, since only the client has the user's display.

The browser starts on a page with a mark of its own. The connection that reports that tab is
the one we started, whatever else connects meanwhile.
"""

import asyncio
import re
import secrets
import shutil
import subprocess
import time
from pathlib import Path

from pydantic import ValidationError

from tabwarden.browsers import chromium
from tabwarden.browsers.model import ExtensionFolders, Launch, Launched
from tabwarden.client.tabs import TabsClient
from tabwarden.errors import Invalid, NotFound, Unavailable
from tabwarden.files import write_private
from tabwarden.home import Home
from tabwarden.sites import url_from
from tabwarden.system.browsers import KNOWN, executable_of
from tabwarden.system.display import has_display
from tabwarden.system.processes import main_process_with, start_detached
from tabwarden.tabs.model import Opening, Tab

CONNECT_SECONDS = 45


async def launch_browser(
    launch: Launch, home: Home, folders: ExtensionFolders, tabs: TabsClient
) -> Launched:
    urls = [url_from(each) for each in launch.urls]
    executable = _executable(launch.path)
    if not (launch.headless or has_display()):
        raise Unavailable("There is no display to open a browser on. Add --headless.")
    profile = _profile(home, executable, launch.profile)
    record = profile.with_name(f"{profile.name}.json")
    if running := _still_running(record, profile):
        await tabs.open(Opening(browser_id=running.browser_id, urls=urls))
        return running
    mark = f"data:,Connecting-to-Tabwarden-{secrets.token_hex(8)}"
    log = profile.with_name(f"{profile.name}.log")
    process = _start(
        [executable, *chromium.arguments(launch, profile, folders.chromium, mark)], log
    )
    try:
        marked = await _marked_tab(tabs, mark, process, log)
    except BaseException:
        process.terminate()
        raise
    # Some launchers are scripts that start the browser and exit.
    pid = (
        process.pid
        if process.returncode is None
        else main_process_with(chromium.profile_flag(profile))
    )
    launched = Launched(pid=pid or process.pid, browser_id=marked.browser_id, profile=profile)
    write_private(record, launched.model_dump_json().encode())
    await tabs.open(Opening(browser_id=marked.browser_id, urls=urls, in_place_of=marked.id))
    return launched


def _still_running(record: Path, profile: Path) -> Launched | None:
    """A profile takes one browser at a time, so a second launch opens its tabs in the first."""
    try:
        launched = Launched.model_validate_json(record.read_bytes())
    except (OSError, ValidationError):
        return None
    return launched if main_process_with(chromium.profile_flag(profile)) == launched.pid else None


def _executable(chosen: str | None) -> str:
    if chosen:
        if found := shutil.which(Path(chosen).expanduser()):
            return found
        raise NotFound(f"{chosen} is not a program that can be run.")
    for browser in KNOWN:
        if (
            browser.family == "chromium"
            and browser.loads_from_flag
            and (found := executable_of(browser))
        ):
            return found
    raise NotFound(
        "No browser was found that loads an extension at start. Install Chromium, name one with "
        "--path, or add the extension to your own browser (`tabwarden extension`)."
    )


def _profile(home: Home, executable: str, name: str) -> Path:
    if not re.fullmatch(r"[\w-]{1,40}", name):
        raise Invalid("A profile's name is up to 40 letters, digits, - and _.")
    profile = home.profiles / f"{Path(executable).stem}-{name}"
    try:
        profile.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise home.unusable(error) from error
    return profile


def _start(command: list[str], log: Path) -> subprocess.Popen[bytes]:
    try:
        with log.open("wb") as errors:
            return start_detached(command, errors=errors)
    except OSError as error:
        raise Unavailable(f"{command[0]} could not be started: {error.strerror}.") from error


async def _marked_tab(
    tabs: TabsClient, mark: str, process: subprocess.Popen[bytes], log: Path
) -> Tab:
    deadline = time.monotonic() + CONNECT_SECONDS
    while time.monotonic() < deadline:
        if marked := next((tab for tab in await tabs.all() if tab.url == mark), None):
            return marked
        if process.returncode == 0:
            deadline = min(deadline, time.monotonic() + 10)
        elif process.returncode is not None:
            raise Unavailable(f"The browser exited with {process.returncode}. See {log}.")
        await asyncio.sleep(0.1)
    raise Unavailable(
        "The browser did not connect. Google Chrome cannot load an extension at start, and a "
        "revoked profile must be paired again; see `tabwarden extension` and `tabwarden pair`."
    )
