"""How a person adds the extension to their own browser."""

from tabwarden.system.browsers import KNOWN, Known, executable_of


def offered() -> list[Known]:
    """The browsers installed here, or all that we know if none was found."""
    return [each for each in KNOWN if executable_of(each)] or list(KNOWN)


def steps_for(browser: Known) -> list[str]:
    opening = f"Type {browser.extensions_page} into the address bar."
    if browser.family == "firefox":
        return [
            opening,
            "Press “Load Temporary Add-on” and choose manifest.json in the folder below.",
            "Do this again after each restart: Firefox keeps only signed add-ons.",
        ]
    return [
        opening,
        "Turn on “Developer mode”.",
        "Press “Load unpacked” and choose the folder below.",
    ]
