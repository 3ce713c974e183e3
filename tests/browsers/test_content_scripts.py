"""The joined content scripts are the program that their sources are."""

import json
import subprocess
from pathlib import Path

import pytest

from tabwarden.browsers.content_scripts import joined
from tabwarden.browsers.extension import extension_files

ROOT = Path(__file__).parents[2]
SOURCE = ROOT / "resources/extension"
ENTRIES = json.loads((SOURCE / "manifest.json").read_text())["content_scripts"]


def program(script):
    """The script as a real parser reads it, without its layout and comments."""
    command = [ROOT / "node_modules/.bin/esbuild", "--minify-whitespace", "--legal-comments=none"]
    return subprocess.run(command, input=script, capture_output=True, check=True).stdout


@pytest.mark.parametrize("at", range(len(ENTRIES)))
def test_a_joined_script_is_its_sources_in_less_text(at):
    files = extension_files("chromium")
    (name,) = json.loads(files["manifest.json"])["content_scripts"][at]["js"]
    sources = b"\n".join((SOURCE / each).read_bytes() for each in ENTRIES[at]["js"])
    assert program(files[name]) == program(sources)
    assert len(files[name]) < 0.8 * len(sources)
    # One other character, and each page keeps the whole text at two bytes a character.
    assert files[name].isascii()


@pytest.mark.parametrize("end", [b"\n", b"\r\n"])
def test_code_beside_a_comment_stays(end):
    lines = [b"/**", b" * Goes.", b" */", b"  /** @type {A} */ (a).b();", b"  // c", b"  d('//e');"]
    _, scripts = joined({"content_scripts": [{"js": ["a.js"]}]}, {"a.js": end.join(lines)})
    kept = scripts["pages/joined-isolated.js"].split()
    assert b" ".join(kept) == b"// a.js /** @type {A} */ (a).b(); d('//e');"
