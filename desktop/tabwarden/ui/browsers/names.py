"""What a browser profile is called in the window."""

from tabwarden.link.model import Browser
from tabwarden.ui.store import Rows


def browser_name(browsers: Rows[Browser], browser_id: str) -> str:
    """Profiles of one browser are told apart by the start of their id."""
    browser = browsers.by_id.get(browser_id)
    if browser is None:
        return "Browser"
    namesakes = sum(each.name == browser.name for each in browsers.by_id.values())
    return f"{browser.name} ({browser.id[:4]})" if namesakes > 1 else browser.name
