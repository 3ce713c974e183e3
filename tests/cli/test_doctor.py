import json
import socket

from tabwarden.wording import size
from tests.rig import desktop

NAMES = {"display", "tray", "notifications", "keyring", "port", "browsers", "database"}


def findings(done):
    checks = {each["name"]: each for each in json.loads(done.stdout)}
    assert set(checks) == NAMES
    assert all(bool(each["remedy"]) == (each["result"] != "ok") for each in checks.values())
    return checks


def test_a_desktop_with_a_tray_and_notifications_is_found_well(unstarted):
    with (
        desktop.screen() as display,
        desktop.tray(display),
        desktop.notifications(display) as dunst,
    ):
        done = unstarted.run("doctor", "--json", QT_QPA_PLATFORM="xcb", **dunst.env)
    well = {name for name, check in findings(done).items() if check["result"] == "ok"}
    assert (done.returncode, well) == (0, NAMES - {"keyring", "browsers"})


def test_a_taken_port_is_a_problem_and_no_display_a_warning(unstarted):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        done = unstarted.run(
            "doctor",
            "--json",
            TABWARDEN_PORT=port,
            DISPLAY="",
            WAYLAND_DISPLAY="",
            QT_QPA_PLATFORM="",
        )
    checks = findings(done)
    assert (done.returncode, checks["port"]["result"], checks["display"]["result"]) == (
        1,
        "problem",
        "warning",
    )
    assert "TABWARDEN_PORT" in checks["port"]["remedy"]


def test_the_databases_size_counts_its_write_ahead_log(controller):
    main_file = size(controller.home.database.stat().st_size)
    detail = findings(controller.run("doctor", "--json"))["database"]["detail"]
    assert detail.startswith("Sound; ")
    assert not detail.startswith(f"Sound; {main_file}")
