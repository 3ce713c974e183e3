"""The extension's files, made for each browser family from one source."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from tabwarden import __version__
from tabwarden.bundled import resource
from tabwarden.files import write_private
from tabwarden.link.model import Family

FAMILIES: tuple[Family, ...] = ("chromium", "firefox")
_CHROMIUM_PERMISSIONS = {"favicon"}


def extension_files(family: Family) -> dict[str, bytes]:
    """The packaged extension, by relative path. It holds no secret."""
    source = resource("extension")
    files = {
        path.relative_to(source).as_posix(): path.read_bytes()
        for path in sorted(source.rglob("*"))
        if path.is_file()
    }
    manifest = json.loads(files["manifest.json"]) | {"version": __version__}
    if family == "firefox":
        manifest = _for_firefox(manifest)
    return files | {"manifest.json": json.dumps(manifest, indent=2).encode()}


def _for_firefox(manifest: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in manifest.items() if key != "minimum_chrome_version"} | {
        "background": {"scripts": [manifest["background"]["service_worker"]], "type": "module"},
        "permissions": [
            each for each in manifest["permissions"] if each not in _CHROMIUM_PERMISSIONS
        ],
        "browser_specific_settings": {
            "gecko": {
                "id": "extension@tabwarden",
                "strict_min_version": "140.0",
                "data_collection_permissions": {"required": ["none"]},
            }
        },
    }


def write_folder(folder: Path, family: Family, port: int, secret: str) -> None:
    """Write the extension with the port and the secret that let it pair by itself."""
    pairing = json.dumps({"port": port, "secret": secret}).encode()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    _mirror(folder, extension_files(family) | {"pairing.json": pairing})


def _mirror(folder: Path, files: Mapping[str, bytes]) -> None:
    """A browser may be running from the folder, so only what differs is touched."""
    for name, data in files.items():
        path = folder / name
        if not path.is_file() or path.read_bytes() != data:
            path.parent.mkdir(parents=True, exist_ok=True)
            write_private(path, data)
    for path in folder.rglob("*"):
        if path.is_file() and path.relative_to(folder).as_posix() not in files:
            path.unlink()
