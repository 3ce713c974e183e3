"""Where Tabwarden keeps its state, and the port that it listens on."""

import os
from dataclasses import dataclass
from pathlib import Path

import platformdirs

from tabwarden.errors import Invalid, StorageError

DEFAULT_PORT = 17365


@dataclass(frozen=True)
class Home:
    path: Path

    @classmethod
    def find(cls) -> "Home":
        chosen = os.environ.get("TABWARDEN_HOME", "").strip()
        if chosen:
            return cls(Path(chosen).expanduser().resolve())
        return cls(_default_path())

    def variables(self) -> dict[str, str]:
        """What makes another process find this home, from any working directory."""
        return {"TABWARDEN_HOME": "" if self.path == _default_path() else str(self.path)}

    def create(self) -> None:
        try:
            self.path.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise self.unusable(error) from error

    def unusable(self, error: OSError) -> StorageError:
        return StorageError(
            f"Cannot write to {self.path}: {error.strerror}. Free some space or make the folder "
            "writable, or set TABWARDEN_HOME to another one."
        )

    @property
    def controller_file(self) -> Path:
        return self.path / "controller.json"

    @property
    def controller_lock(self) -> Path:
        return self.path / "controller.lock"

    @property
    def window_lock(self) -> Path:
        return self.path / "window.lock"

    @property
    def database(self) -> Path:
        return self.path / "tabwarden.db"

    @property
    def log(self) -> Path:
        return self.path / "controller.log"

    @property
    def extensions(self) -> Path:
        return self.path / "extension"

    @property
    def profiles(self) -> Path:
        return self.path / "profiles"


def _default_path() -> Path:
    return platformdirs.user_data_path("tabwarden", appauthor=False)


def configured_port() -> int:
    text = os.environ.get("TABWARDEN_PORT", "").strip()
    if not text:
        return DEFAULT_PORT
    if not (text.isdecimal() and len(text) <= 5 and int(text) <= 65535):
        raise Invalid(f"TABWARDEN_PORT must be a number from 0 to 65535, not {text[:20]!r}.")
    return int(text)
