"""Installs the built package, uses it, and removes it. As root: `python -m tests.packaging.deb`."""

import configparser
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

from tabwarden import APP_ID, __version__
from tests.rig import desktop
from tests.rig.controller import Controller
from tests.rig.installed import does_the_main_job
from tests.rig.site import Site

ENTRY = Path(f"/usr/share/applications/{APP_ID}.desktop")


def use_it(home):
    subprocess.run(["desktop-file-validate", ENTRY], check=True)
    subprocess.run(
        ["appstreamcli", "validate", "--no-net", f"/usr/share/metainfo/{APP_ID}.metainfo.xml"],
        check=True,
    )
    (entry := configparser.RawConfigParser()).read(ENTRY)
    command = shlex.split(entry["Desktop Entry"]["Exec"])
    with (
        desktop.screen() as display,
        desktop.notifications(display) as dunst,
        Site() as site,
        Controller(home, command, PATH="/usr/bin:/bin", **dunst.env) as controller,
    ):
        does_the_main_job(controller, site)
        assert len(dunst.received()) >= 1
        print(controller.run("doctor").stdout)
        controller.stop()


def main():
    assert not ENTRY.exists(), "Tabwarden is installed here already."
    (package,) = (Path(__file__).parents[2] / "dist").glob(f"tabwarden_{__version__}_*.deb")
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(
            ["apt-get", "install", "-y", "-qq", "--no-install-recommends", package], check=True
        )
        try:
            use_it(Path(folder, "home"))
        finally:
            subprocess.run(["apt-get", "purge", "-y", "-qq", "tabwarden"], check=True)
        assert not ENTRY.exists()
        assert not shutil.which("tabwarden", path="/usr/bin")
        with Controller(Path(folder, "home")) as controller:
            assert controller.cli("crashes"), "the user's data did not stay"
    print("Installed, used and removed; the user's data stayed.")


if __name__ == "__main__":
    main()
