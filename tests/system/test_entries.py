import plistlib
import subprocess
from pathlib import Path

from tabwarden import APP_ID
from tabwarden.system.entries import desktop_entry, launch_agent


def test_awkward_paths_are_quoted_as_the_specification_says(tmp_path):
    entry = desktop_entry(['/opt/my apps/100%/$x\\"', "--tray"], "icon")
    assert 'Exec="/opt/my apps/100%%/\\\\$x\\\\\\\\\\\\"" --tray\n' in entry
    (path := tmp_path / f"{APP_ID}.desktop").write_text(entry)
    assert subprocess.check_output(["desktop-file-validate", path]) == b""


def test_the_launch_agent_runs_the_command_at_login():
    agent = plistlib.loads(launch_agent(["/a b/tabwarden", "--tray"]).encode())
    assert (agent["ProgramArguments"], agent["RunAtLoad"]) == (["/a b/tabwarden", "--tray"], True)


def test_the_settings_write_and_remove_the_entries(controller):
    login = Path(controller.env["XDG_CONFIG_HOME"], "autostart", f"{APP_ID}.desktop")
    menu = Path(controller.env["XDG_DATA_HOME"], "applications", f"{APP_ID}.desktop")
    controller.set(start_at_login=True, show_in_menu=True)
    assert "-m tabwarden --tray\n" in login.read_text()
    assert f"TABWARDEN_HOME={controller.home.path}" in menu.read_text()
    assert subprocess.check_output(["desktop-file-validate", login, menu]) == b""
    controller.set(start_at_login=False, show_in_menu=False)
    assert (login.exists(), menu.exists()) == (False, False)

    login.mkdir()
    refusal = controller.request("PATCH", "/settings", json={"start_at_login": True})
    assert f"Cannot write {login}" in refusal.json()["detail"]
    assert controller.get("/settings")["start_at_login"] is False
