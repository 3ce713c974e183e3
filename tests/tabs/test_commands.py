"""The commands that need no browser to act, against a real controller."""

from tests.rig.peer import Peer, facts


def test_a_rule_replaces_the_one_for_the_same_pattern_and_can_be_removed(shared_controller):
    rules = shared_controller.cli("rules", "add", "DOCS.google.com", "--minutes", "90")
    assert [each for each in rules if "docs" in each["site"]] == [
        {"site": "docs.google.com", "minutes": 90}
    ]
    assert len(shared_controller.cli("rules", "remove", "https://docs.google.com/")) == 2
    assert "no rule" in shared_controller.run("rules", "remove", "docs.google.com").stderr


def test_a_bad_file_changes_nothing(shared_controller):
    before = shared_controller.get("/settings"), shared_controller.get("/journal")
    for command in ("settings", "journal"):
        done = shared_controller.run(command, "import", "-", stdin="https://a.example/\n/(/\n")
        assert (done.returncode, "Line 2" in done.stderr) == (1, True)
    assert (shared_controller.get("/settings"), shared_controller.get("/journal")) == before


async def test_a_tab_is_kept_saved_and_found_with_its_title_defused(shared_controller):
    async with await Peer.paired(shared_controller, tabs=[facts(1, title="\x1b[2JRecipe")]):
        (tab,) = shared_controller.get("/tabs")
        shared_controller.cli("keep", tab["id"], "--minutes", "5")
        shared_controller.tab(tab["url"], kept_because=["kept"])
        assert "1 tab in 1 window" in shared_controller.run("journal", "save", "Dinner").stdout
    for command in (("show", "dinner"), ("search", "recipe")):
        printed = shared_controller.run("journal", *command).stdout
        assert "Recipe" in printed
        assert "\x1b" not in printed
