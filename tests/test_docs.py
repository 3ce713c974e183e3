import json
import re

from tabwarden.bundled import resource
from tests.reference import DOCS, MARK, pages

README = DOCS.parent / "README.md"


def test_the_reference_matches_the_program_and_describes_everything(shared_controller):
    for page, text in pages(shared_controller).items():
        assert page.read_text() == text, "run `python -m tests.reference`"
        if page.name != "settings.md":
            assert not re.findall(r"(?m)^\| `[^`]*` \|  \|", text.partition(MARK)[2])


def test_every_feed_is_documented(shared_controller):
    known = (
        shared_controller.request("GET", "/events?feed=?").json()["detail"].partition("Known: ")[2]
    )
    text = (DOCS / "api.md").read_text()
    assert [feed for feed in known.rstrip(".").split(", ") if f"`{feed}`" not in text] == []


def test_every_browser_permission_is_explained():
    manifest = json.loads(resource("extension/manifest.json").read_text())
    text = (DOCS / "privacy.md").read_text()
    wanted = manifest["permissions"] + manifest["host_permissions"]
    assert [each for each in wanted if f"`{each}`" not in text] == []


def test_the_readme_lists_every_page_and_no_link_is_dead():
    assert [
        page.name for page in DOCS.glob("*.md") if f"(docs/{page.name})" not in README.read_text()
    ] == []
    for page in (README, *DOCS.glob("*.md")):
        prose = re.sub(r"(?s)```.*?```|`[^`\n]*`", "", page.read_text())
        for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", prose):
            assert (page.parent / target).exists(), (page.name, target)
