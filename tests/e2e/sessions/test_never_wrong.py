"""No token goes to the wrong user, and neither Tabwarden nor a lesser browser locks anyone out."""

import base64
import json
import uuid

import pytest

from tests.rig.providers.example_app import AppTabs
from tests.rig.providers.rotations import add_app, answer_of, frozen, reload, start_asking
from tests.rig.providers.scripted import HANG_UP, ScriptedProvider
from tests.rig.waiting import until
from tests.sessions.handle import Handle

CONFLICT = {"error": "conflict"}
NO_INDEXED_DB = "Object.defineProperty(window, 'indexedDB', {value: undefined})"
SPY = "window.calls = []; addEventListener('tabwarden-call', ({detail}) => calls.push(detail))"


@pytest.fixture
def scripted():
    with ScriptedProvider() as provider:
        yield provider


@pytest.fixture
def session(shared_browser):
    return Handle(shared_browser.controller, uuid.uuid4().hex)


@pytest.fixture
def open_app(shared_browser, site, session):
    with AppTabs(shared_browser) as opener:
        yield lambda number=1, options="{}", first="", **headers: opener.open(
            add_app(site, session.name, options, first, **headers), number
        )


def allow(session, site):
    session.request("POST", "/origins", {"origin": site.url()})


def save(tab, sign_in, user="ada"):
    fields = {"user": user and {"id": user}, "tokens": sign_in, "provider": sign_in}
    return tab.call("saveLatest", fields)


def user_in(tab):
    return (tab.call("getSession").get("user") or {}).get("id")


def mode_of(tab):
    return tab.run("return client.mode")


@pytest.mark.parametrize("mode", ["tabwarden", "local"])
def test_a_call_never_ends_with_another_users_token(open_app, session, site, provider, mode):
    allow(session, site)
    asker, other = open_app(2, json.dumps({"mode": mode}))
    for old, new in (("ada", "grace"), (None, None)):
        save(asker, provider.sign_in("ada"), old)
        adas = asker.call("getAccessToken")
        provider.control(hold=True, refreshes=0)
        start_asking(asker, adas)
        until(lambda: provider.refreshes)
        save(other, graces := provider.sign_in("grace"), new)
        provider.control(hold=False)
        assert answer_of(asker)["code"] == "conflict"
        assert asker.call("getAccessToken", {"rejected": adas}) == CONFLICT
        assert asker.call("getAccessToken") == graces["access_token"]


def jwt(user):
    return f"e30.{base64.urlsafe_b64encode(json.dumps({'sub': user}).encode()).decode()}.x"


def test_a_cookie_that_has_become_another_users_is_noticed(open_app):
    [tab] = open_app(1, f"{{refresh: async () => ({{access_token: '{jwt('grace')}'}})}}")
    tab.call("saveLatest", {"user": {"id": "ada"}, "tokens": {"access_token": jwt("ada")}})
    assert tab.call("getAccessToken", {"rejected": jwt("ada")}) == CONFLICT
    assert user_in(tab) is None


def test_a_sign_in_made_before_the_origin_is_allowed_stays_with_the_tabs(
    open_app, session, site, scripted
):
    first, second = open_app(2, first=SPY)
    assert save(first, scripted.sign_in())["signedIn"]
    allow(session, site)
    session.becomes(state="signed_in", kept_by="page")
    assert session.token(rejected="access-0") == second.call("getAccessToken") == "access-1"
    assert scripted.sent == ["refresh-0"]
    calls = str([tab.page.evaluate("calls") for tab in (first, second)])
    assert "access-1" in calls
    assert "refresh-" not in calls

    second.call("signOut")
    session.becomes(state="signed_out")
    save(first, scripted.sign_in(), "grace")
    session.becomes(state="signed_in", kept_by="tabwarden")
    until(lambda: (user_in(second), mode_of(second)) == ("grace", "tabwarden"))


def test_the_app_can_be_quit_and_the_page_still_signs_in_and_out(open_app, session, site, scripted):
    allow(session, site)
    first, second = open_app(2)
    second.listen()
    save(first, adas := scripted.sign_in(revocation_endpoint=f"{scripted.url}/revoke"))
    session.controller.kill()
    try:
        assert first.call("getAccessToken") == {"error": "unavailable"}
        assert save(first, adas) == CONFLICT
        save(first, scripted.sign_in(access_token="grace", refresh_token="hers"), "grace")
        until(lambda: second.call("getAccessToken") == "grace")
        second.call("signOut")
    finally:
        session.controller.start()
    # Ada's sign-in must not come back to a page that has signed out.
    session.becomes(state="signed_out")
    assert until(lambda: scripted.forms)[0]["token"] == "refresh-0"
    until(lambda: first.call("getSession") and mode_of(first) == "tabwarden")
    versions = [each["session"]["version"] for each in second.heard()]
    assert versions == sorted(set(versions))


def test_a_frozen_tab_holds_nobody_up(open_app, scripted):
    asleep, awake = open_app(2, "{mode: 'local'}")
    save(awake, scripted.sign_in())
    with frozen(asleep):
        for number in range(3):
            rejected = {"rejected": f"access-{number}"}
            assert awake.call("getAccessToken", rejected) == f"access-{number + 1}"
    assert asleep.call("getAccessToken") == "access-3"


def test_only_a_refusal_stops_the_tabs_tries_and_it_keeps_the_tokens(open_app, scripted):
    [tab] = open_app(1, "{mode: 'local'}")
    for reply, code in (
        ((400, {"error": "interaction_required"}, {}), "conflict"),
        ((401, {"code": "token_not_valid"}, {}), "conflict"),
        ((200, {"error": "bad_refresh_token"}, {}), "conflict"),
        ((200, "<html>Welcome to the hotel", {}), "unavailable"),
        ((403, "<html>Blocked", {"Content-Type": "text/html"}), "unavailable"),
        ((503, {"error": "invalid_grant"}, {}), "unavailable"),
        (HANG_UP, "unavailable"),
    ):
        save(tab, scripted.sign_in())
        scripted.replies = [reply] * 9
        assert tab.call("getAccessToken", {"rejected": "access-0"}) == {"error": code}, reply
        assert ("Sign in again" in str(tab.call("getSession")["problem"])) == (code == "conflict")
        assert tab.call("getAccessToken") == "access-0"


def test_a_sign_out_made_offline_is_revoked_by_the_next_visit(open_app):
    [tab] = open_app(1, "{mode: 'local'}")
    with ScriptedProvider() as gone:
        save(tab, gone.sign_in(revocation_endpoint=f"{gone.url}/revoke"))
    assert tab.call("signOut")["signedIn"] is False
    with ScriptedProvider(gone.port) as back:
        reload(tab)
        assert until(lambda: back.forms)[0]["token"] == "refresh-0"


def test_what_is_heard_on_the_channel_is_checked(open_app, session, scripted):
    [tab] = open_app(1, "{mode: 'local'}")
    real = save(tab, scripted.sign_in())
    tab.listen()
    forged = real | {"version": 99, "user": {"id": "mallory"}}
    said = [None, "text", {"type": "ODD"}, {"type": "SESSION_UPDATED", "session": forged}]
    said.append({"type": "REFRESH_COMPLETE", "session": forged | {"version": real["version"]}})
    channel = f"new BroadcastChannel('tabwarden:{session.name}')"
    tab.run(f"for (const each of {json.dumps(said)}) {channel}.postMessage(each)")
    until(lambda: len(tab.heard()) > 1)
    assert [each["session"] for each in tab.heard()] == [real, real]


@pytest.mark.parametrize(
    ("first", "words"),
    [
        ("delete Navigator.prototype.locks; delete window.BroadcastChannel", "Locks.*Broadcast"),
        (NO_INDEXED_DB, "IndexedDB"),
    ],
    ids=["locks", "storage"],
)
def test_a_browser_that_lacks_something_still_works_and_says_so(open_app, scripted, first, words):
    one, other = open_app(2, "{mode: 'local'}", first)
    assert one.run(f"return /{words}/.test(client.limits)")
    other.listen()
    save(one, scripted.sign_in())
    until(lambda: other.heard()[-1]["session"]["signedIn"])
    assert one.call("getAccessToken", {"rejected": "access-0"}) == "access-1"
    until(lambda: other.call("getAccessToken") == "access-1")
    assert scripted.sent == ["refresh-0"]


def test_a_write_to_local_storage_is_heard_though_the_word_of_it_came_first(
    open_app, session, scripted
):
    one, other = open_app(2, "{mode: 'local'}", NO_INDEXED_DB)
    key = f"tabwarden:{session.name}"
    # Opening writes nothing there, since it could land on a sign-in that has not yet shown.
    assert other.run(f"return localStorage['{key}']") is None
    other.listen()
    one.run("BroadcastChannel.prototype.postMessage = () => {}")
    save(one, scripted.sign_in())
    until(lambda: other.heard()[-1]["session"]["signedIn"])
    one.call("signOut")
    until(lambda: not other.heard()[-1]["session"]["signedIn"])


def test_a_page_whose_policy_forbids_the_worker_refreshes_by_itself(open_app, scripted):
    [tab] = open_app(1, "{mode: 'local'}", Content_Security_Policy="worker-src 'none'")
    save(tab, scripted.sign_in())
    assert tab.call("getAccessToken", {"rejected": "access-0"}) == "access-1"
    assert scripted.sent == ["refresh-0"]


def test_a_reply_that_may_not_be_cached_still_spends_its_token_once(open_app, scripted):
    [tab] = open_app(1, "{mode: 'local'}")
    save(tab, scripted.sign_in())
    scripted.replies = [(200, {"access_token": "new"}, {"Vary": "*", "Cache-Control": "no-store"})]
    assert tab.call("getAccessToken", {"rejected": "access-0"}) == "new"
    assert scripted.sent == ["refresh-0"]


def test_save_latest_tries_again_on_a_conflict_but_not_for_ever(open_app, scripted):
    [tab] = open_app(1, "{mode: 'local'}")
    save(tab, scripted.sign_in())
    racing = """let tries = 0;
        const change = async () => (++tries <= %d && await client.updateActivity(), {user: {}});
        return [await client.saveLatest(change).then(() => "saved", (e) => e.code), tries]"""
    assert tab.run(racing % 2) == ["saved", 3]
    assert tab.run(racing % 99) == ["conflict", 5]
