"""Crawl."""

from tabwarden.client.transport import Transport


class CrawlClient:
    def __init__(self, transport: Transport) -> None:
        self._transport = transport
