import json

import pytest

from tabwarden.errors import Invalid
from tabwarden.settings.model import SECTIONS, Settings


def test_every_setting_has_a_title_and_one_section():
    keys = [key for section in SECTIONS for key in section.model_fields]
    assert sorted(keys) == sorted(Settings.model_fields)
    assert all(field.title for field in Settings.model_fields.values())


@pytest.mark.parametrize("value", [0, -1, "soon", "nan", "inf", True, None, [], 1e12])
def test_a_bad_value_is_refused_by_its_key(value):
    with pytest.raises(Invalid, match=r"^suspend_after_minutes: "):
        Settings().changed({"suspend_after_minutes": value})


def test_a_choice_is_taken_in_any_letter_case():
    assert (
        Settings().changed({"webhook_format": " Reporting-API"}).webhook_format == "reporting-api"
    )


def test_a_mistyped_key_gets_a_suggestion():
    with pytest.raises(Invalid, match="Did you mean keep_pinned"):
        Settings().changed({"keep_pined": False})


def test_settings_are_changed_kept_and_carried_by_the_command_line(controller, tmp_path):
    controller.cli("settings", "set", "Suspend-After-Minutes", "0.05")
    controller.cli("settings", "set", "allow_list", "Example.com, https://b.example/")
    controller.kill()
    assert controller.cli("settings", "get", "suspend_after_minutes") == 0.05
    exported = controller.cli("settings", "export")
    assert exported["allow_list"] == ["example.com", "b.example"]

    file = tmp_path / "settings.json"
    file.write_text(json.dumps(exported | {"keep_pinned": False, "keep_audio": "loud"}))
    refused = controller.run("settings", "import", file)
    assert (refused.returncode, "keep_audio" in refused.stderr) == (1, True)
    assert controller.get("/settings") == exported

    file.write_text(json.dumps(exported | {"keep_pinned": False}), encoding="utf-16")
    controller.cli("settings", "import", file)
    assert controller.get("/settings") == exported | {"keep_pinned": False}
