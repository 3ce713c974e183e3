import logging
from contextlib import closing

import pytest

from tabwarden.controller.log import BACKUPS, MAX_BYTES, log_handler


def write(path, *messages):
    with closing(log_handler(path)) as handler:
        for message in messages:
            handler.handle(logging.makeLogRecord({"msg": message}))


@pytest.mark.parametrize(
    "message",
    [
        "Authorization: Bearer hunter2hunter2",
        '{"refresh_token": "hunter2"}',
        "client_secret=hunter2&x=1",
        "GET https://example.com/cb?code=hunter2",
        "https://me:hunter2@example.com/",
        "[type=x, input_value='hunter2', input_type=str]",
    ],
)
def test_secrets_quoted_by_a_library_are_hidden(tmp_path, message):
    write(tmp_path / "log", f"before {message}")
    text = (tmp_path / "log").read_text()
    assert "before" in text
    assert "hunter2" not in text


def test_the_log_rotates_within_a_fixed_size(tmp_path):
    write(tmp_path / "log", *["word " * 20_000] * 50)
    sizes = [path.stat().st_size for path in tmp_path.iterdir()]
    assert len(sizes) == BACKUPS + 1
    assert max(sizes) <= MAX_BYTES
