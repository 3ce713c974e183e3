"""Which URLs a base URL covers."""

import re
from dataclasses import dataclass

from tabwarden.crawl.urls import normal_escapes, split

_FILE_NAME = re.compile(r"/[^/]*\.([sx]?html?|php\d?|aspx?|jsp|cfm|cgi|mdx?)$", re.IGNORECASE)
_EDITIONS = re.compile(
    r"(/([a-z]{2}([-_][a-z]{2,4})?|v?\d[\w.-]*|latest|stable|current|main|master|dev|next)(?=/|$))*",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Scope:
    """A folder on a site. The scheme and a leading `www.` do not make another site."""

    site: str
    folder: str
    """With no trailing slash, so the whole site is the empty string."""

    @classmethod
    def of(cls, base_url: str) -> "Scope":
        site, path = _site_and_path(base_url)
        return cls(site, _FILE_NAME.sub("", path).rstrip("/"))

    @classmethod
    def parse(cls, text: str) -> "Scope":
        site, slash, folder = text.partition("/")
        return cls(site, slash + folder)

    def __str__(self) -> str:
        return self.site + self.folder

    def covers(self, url: str, *, loose: bool = False) -> bool:
        site, path = _site_and_path(url)
        return site == self.site and (
            path.startswith(self.folder) if loose else _is_within(path, self.folder)
        )

    def moved_to(self, final_url: str) -> "Scope":
        """The scope of a base URL that redirected to `final_url`.

        A redirect further in picks either an edition (`/en/latest/`), which narrows the scope,
        or a first page (`/docs/intro/`), which must not shut out the pages beside it.
        """
        target = Scope.of(final_url)
        if not _is_within(target.folder, self.folder):
            return target
        editions = _EDITIONS.match(target.folder, len(self.folder))
        return Scope(target.site, self.folder + (editions[0] if editions else ""))


def _site_and_path(url: str) -> tuple[str, str]:
    parts = split(url)
    return parts.host.removeprefix("www."), normal_escapes(parts.path)


def _is_within(path: str, folder: str) -> bool:
    return path == folder or path.startswith(f"{folder}/")
