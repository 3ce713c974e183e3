import json
import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile

import pytest

from tabwarden import APP_ID, __version__
from tabwarden.system.entries import desktop_entry

PACKAGING = Path(__file__).parents[2] / "packaging"


def test_the_desktop_file_is_valid_and_matches_the_one_a_pip_install_writes():
    path = PACKAGING / f"{APP_ID}.desktop"
    assert subprocess.check_output(["desktop-file-validate", path]) == b""
    assert path.read_text() == desktop_entry(["tabwarden"], APP_ID)


def test_the_metainfo_is_valid_and_names_this_release():
    path = PACKAGING / f"{APP_ID}.metainfo.xml"
    subprocess.run(["appstreamcli", "validate", "--no-net", path], check=True)
    assert f'<release version="{__version__}"' in path.read_text()


@pytest.mark.parametrize(
    ("family", "background"), [("chromium", "service_worker"), ("firefox", "scripts")]
)
def test_an_extension_zip_is_whole_and_holds_no_secret(tmp_path, family, background):
    subprocess.run([sys.executable, PACKAGING / "extension_zips.py", tmp_path], check=True)
    with ZipFile(tmp_path / f"tabwarden-{family}-{__version__}.zip") as archive:
        manifest, names = json.loads(archive.read("manifest.json")), set(archive.namelist())
    assert manifest["version"] == __version__
    assert set(manifest["background"]) == {background, "type"}
    scripts = {name for each in manifest["content_scripts"] for name in each["js"]}
    assert scripts | set(manifest["icons"].values()) | {"background.js"} <= names
    assert "pairing.json" not in names
