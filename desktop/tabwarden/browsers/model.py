"""Where the extension is, and which browsers can take it."""

from pathlib import Path

from pydantic import BaseModel

from tabwarden.link.model import Family


class ExtensionFolders(BaseModel):
    chromium: Path
    firefox: Path

    def of(self, family: Family) -> Path:
        return self.firefox if family == "firefox" else self.chromium


class Launch(BaseModel):
    urls: list[str] = []
    headless: bool = False
    path: str | None = None
    profile: str = "default"
    flags: list[str] = []


class Launched(BaseModel):
    pid: int
    browser_id: str
    profile: Path
