import json

import pytest

from tabwarden.client.sessions import read_import


def test_import_token_refresh_and_logout_keep_the_public_contract(shared_controller, provider):
    run, cli = shared_controller.run, shared_controller.cli
    sign_in = provider.sign_in() | {"expires_in": 0}
    cli("sessions", "import", "work", "--origin", "app.example", stdin=json.dumps(sign_in))
    token = run("token", "work").stdout.removesuffix("\n")
    assert token != sign_in["access_token"]
    assert provider.accepts(token)
    assert cli("sessions", "refresh", "work")["version"] == 3
    [listed] = cli("sessions")
    assert (listed["name"], listed["state"], listed["version"]) == ("work", "signed_in", 3)
    assert listed["expires_at"]
    assert listed["origins"] == ["https://app.example"]
    shown = run("sessions").stdout + run("sessions", "timeline", "work").stdout
    assert all(words in shown for words in ("Signed in", "Refreshed", "No keyring"))
    everything = shown + json.dumps(listed) + shared_controller.log
    assert not any(each in everything for each in (token, sign_in["refresh_token"]))
    assert cli("sessions", "logout", "work")["state"] == "signed_out"
    refused = run("token", "work")
    assert (refused.returncode, refused.stdout) == (1, "")
    assert "signed out" in refused.stderr


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[]", "JSON object"),
        (
            '{"token_endpoint": "http://id.example/", "access_token": "SECRET"}',
            "token_endpoint: must be https",
        ),
    ],
)
def test_a_bad_import_names_its_fault_and_not_its_secrets(shared_controller, text, words):
    done = shared_controller.run("sessions", "import", "bad", stdin=text)
    assert done.returncode == 1
    assert words in done.stderr
    assert "SECRET" not in done.stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_as_windows_saves_it_imports_like_a_clean_one(tmp_path, scripted, encoding):
    clean, saved = tmp_path / "clean.json", tmp_path / "saved.json"
    clean.write_text(json.dumps(scripted.sign_in()))
    loose = {key.upper(): f" {value} " for key, value in scripted.sign_in().items()}
    saved.write_text(json.dumps(loose, indent=2), encoding, newline="\r\n")
    assert read_import(saved) == read_import(clean)
