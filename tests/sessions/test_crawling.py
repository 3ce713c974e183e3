from tests.crawl.site import Site, page, redirect


def test_a_crawl_sends_the_token_only_to_the_sessions_origins(session, scripted):
    with Site() as docs, Site() as other:
        docs.routes = {"/": page("Home", "moved"), "/moved": redirect(f"{other.url}/landing")}
        other.routes = {"/landing": page("Landing"), "/": page("Other")}
        session.take_over(scripted.sign_in(expires_in=0, origins=[docs.url]))
        urls = (f"{docs.url}/", f"{other.url}/")
        session.controller.cli("crawl", *urls, "--session", session.name, "--delay", "0")
    assert docs.hits("/moved")[0].headers["authorization"] == "Bearer access-1"
    assert other.hits("/landing")
    assert not any("authorization" in each.headers for each in other.seen)
