"""The Crawl pane."""

from tabwarden.ui.pane import Pane, Shell


class CrawlPane(Pane):
    title = "Crawl"
    icon_name = "crawl"

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self.lay_out(None, grow=None)
