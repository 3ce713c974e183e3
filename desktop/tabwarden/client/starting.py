"""A controller on its way up. This imports little, so one can begin while a front end loads."""

import tempfile
from contextlib import suppress

import psutil

from tabwarden.errors import AlreadyRunning, Unavailable
from tabwarden.home import Home, configured_port
from tabwarden.system.processes import own_command, start_detached


class Starting:
    def __init__(self, home: Home) -> None:
        configured_port()
        home.create()
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115 (closed by `close`)
        self._process = start_detached(
            own_command("serve"), errors=self._errors, cwd=home.path, variables=home.variables()
        )

    def gave_way(self) -> bool:
        """Whether it left since another controller has the lock. Other exits raise their cause."""
        code = self._process.returncode
        if code is None or code == AlreadyRunning.exit_code:
            return code is not None
        self._errors.seek(0)
        said = self._errors.read().decode(errors="replace").strip().removeprefix("Error: ")
        raise Unavailable(said[-1000:] or f"The controller exited with {code}.")

    def yield_to(self, pid: int) -> None:
        """End it unless it is that controller. Else it could take over after that one's stop."""
        with suppress(psutil.Error):
            # On Windows, what we started is a launcher, and the controller is its child.
            if self._process.pid not in (pid, psutil.Process(pid).ppid()):
                self._process.terminate()

    def close(self) -> None:
        self._errors.close()


def head_start(home: Home) -> Starting | None:
    """Begin a controller now if there is plainly none; hand the result to the `Client`."""
    return None if home.controller_file.exists() else Starting(home)
