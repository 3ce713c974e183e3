"""Schemathesis sends every route what its schema allows, and what it does not."""

import re
import shlex
import subprocess
import sys

import pytest

#: One would end the run, and the other never ends.
NOT_FUZZED = r"^/api/v1/(stop|events)$"


@pytest.mark.timeout(300)
def test_no_request_gets_a_server_error(unstarted, tmp_path):
    """In a network of its own with only loopback, so that a generated address reaches nobody."""
    fuzz = [
        *(sys.executable, "-c", "from schemathesis.cli import schemathesis; schemathesis()", "run"),
        *("--checks", "not_a_server_error", "--phases", "coverage,fuzzing", "--max-examples", "10"),
        *("--seed", "1", "--suppress-health-check", "all", "--exclude-path-regex", NOT_FUZZED),
    ]
    script = f"""
        ip link set lo up || exit 1
        {shlex.join(unstarted.command)} tabs
        field() {{ grep -oP "(?<=\\"$1\\":\\")[^\\"]+" "$TABWARDEN_HOME/controller.json"; }}
        schema="$(field url)/api/v1/openapi.json"
        {shlex.join(fuzz)} -H "Authorization: Bearer $(field token)" "$schema"
    """
    # 503 is our answer when a browser or a sign-in server is out of reach, as all are here.
    (tmp_path / "schemathesis.toml").write_text(
        '[checks.not_a_server_error]\nexpected-statuses = ["2xx", "3xx", "4xx", "503"]\n'
    )
    command = ["unshare", "--map-root-user", "--net", "bash", "-c", script]
    done = subprocess.run(command, env=unstarted.env, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert int(re.search(r"Tested: (\d+)", done.stdout)[1]) > 15
    assert "Traceback" not in unstarted.log
