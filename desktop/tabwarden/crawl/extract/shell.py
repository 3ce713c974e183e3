"""Tells a page that scripts have yet to build from one that is merely short."""

import re

from tabwarden.crawl.extract.names import HEADINGS, holds
from tabwarden.crawl.extract.survey import Survey

_MOUNT_POINTS = (
    "#root,#app,#__next,#__nuxt,#___gatsby,#__docusaurus,#svelte,#swagger-ui,#redoc,#docs,"
    "#content,#main,main,app-root,redoc,rapi-doc,elements-api,[data-reactroot],[ng-view]"
)
_PLACEHOLDER = re.compile(
    r"\W*((loading|please wait)\b[^\n]{0,40}"
    r"|.{0,80}\b(enable|requires?|without) javascript\b.{0,120})?",
    re.IGNORECASE | re.DOTALL,
)
_SHORT = 300


def runs_scripts(page: Survey) -> bool:
    kinds = (script.attr("type") or "module" for script in page.tagged("script"))
    return any(kind == "module" or "script" in kind.lower() for kind in kinds)


def is_placeholder(text: str, markdown: str) -> bool:
    return _is_slight(text, markdown) and _PLACEHOLDER.fullmatch(text.strip()) is not None


def looks_unbuilt(page: Survey, text: str, markdown: str) -> bool:
    """Whether the content found is only what a page shows until its scripts run."""
    if not _is_slight(text, markdown):
        return False
    mounts = [mount for mount in page.root.select(_MOUNT_POINTS) if not holds(mount, *HEADINGS)]
    texts = [text, *(mount.text.strip() for mount in mounts)]
    return any(len(found) <= _SHORT and _PLACEHOLDER.fullmatch(found.strip()) for found in texts)


def _is_slight(text: str, markdown: str) -> bool:
    return len(text) <= _SHORT and "![" not in markdown and "```" not in markdown
