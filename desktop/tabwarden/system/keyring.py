"""The system's store of secrets. A call can block for good on a prompt: make it in a thread."""

import importlib
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from tabwarden.errors import Unavailable

if TYPE_CHECKING:
    from keyring.backend import KeyringBackend

SERVICE = "Tabwarden"

_BACKENDS = {"darwin": ("macOS", "Keyring"), "win32": ("Windows", "WinVaultKeyring")}


class KeyringAbsent(Unavailable):
    """Asking again costs the user nothing."""


class KeyringLocked(Unavailable):
    """Asking again shows the user another prompt."""


def read_secret(name: str) -> str | None:
    with _keyring() as keyring:
        return keyring.get_password(SERVICE, name)


def write_secret(name: str, secret: str) -> None:
    with _keyring() as keyring:
        keyring.set_password(SERVICE, name, secret)
        if keyring.get_password(SERVICE, name) != secret:
            raise KeyringAbsent


@contextmanager
def _keyring() -> Iterator["KeyringBackend"]:
    """keyring's own choice is made once for good, but at login we may start before the daemon."""
    from keyring import core, errors

    module, kind = _BACKENDS.get(sys.platform, ("SecretService", "Keyring"))
    try:
        backend = getattr(importlib.import_module(f"keyring.backends.{module}"), kind)
        chosen = core.load_env() or backend()
        # Without this, a daemon that is not running would look like a locked one.
        if not chosen.viable:
            raise KeyringAbsent
        yield chosen
    except (errors.KeyringLocked, errors.InitError) as error:
        raise KeyringLocked("The system keyring is locked. Unlock it, then refresh.") from error
    except Exception as error:  # each backend lets its own library's errors through
        raise KeyringAbsent("The system keyring cannot be reached.") from error
