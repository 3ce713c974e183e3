import re

import psutil
import pytest

from tabwarden.controller.guard import MAX_BODY_BYTES


def test_no_route_answers_without_the_token(shared_controller):
    paths = shared_controller.get("/openapi.json")["paths"]
    routes = [(method, path.removeprefix("/api/v1")) for path in paths for method in paths[path]]
    assert ("get", "/tabs") in routes
    for method, path in [*routes, ("get", "/openapi.json"), ("get", "/link"), ("options", "/tabs")]:
        for authorization in ("", "Bearer", "Bearer wrong", "Basic abc"):
            headers = {"Authorization": authorization}
            response = shared_controller.request(method, re.sub(r"{\w+}", "1", path), headers)
            assert response.status_code == 401, (method, path)


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "rebound.example"},
        {"Host": "127.0.0.1:1"},
        {"Origin": "https://example.com"},
        {"Origin": "null"},
    ],
)
def test_another_host_or_origin_is_refused_even_with_the_token(shared_controller, headers):
    assert shared_controller.request("GET", "/tabs", headers).status_code == 403


def test_it_listens_on_loopback_alone(shared_controller):
    sockets = psutil.Process(shared_controller.pid).net_connections()
    assert [each.laddr.ip for each in sockets if each.status == "LISTEN"] == ["127.0.0.1"]


@pytest.mark.parametrize("chunked", [False, True])
def test_an_oversized_body_is_refused(shared_controller, chunked):
    body = b" " * (MAX_BODY_BYTES + 1)
    response = shared_controller.request(
        "PATCH", "/settings", content=iter([body]) if chunked else body
    )
    assert (response.status_code, response.json()["code"]) == (413, "invalid")


@pytest.mark.parametrize(
    "body",
    [
        b"[" * 200_000,
        b"\xff",
        b'{"\\ud800": 1}',
        b'{"allow_list": ["\\ud800"]}',
        b'{"suspend_after_minutes": NaN}',
        b'{"paused": ' + b"9" * 9000 + b"}",
    ],
    ids=["deep", "not text", "half a key", "half a value", "nan", "long number"],
)
def test_an_odd_body_is_refused_with_a_message(shared_controller, body):
    response = shared_controller.request(
        "PATCH", "/settings", {"Content-Type": "application/json"}, content=body
    )
    assert response.status_code in (400, 422)
    assert response.json()["detail"]
