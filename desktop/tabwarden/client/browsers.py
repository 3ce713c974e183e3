"""Browsers: listing, pairing, and opening one on a profile of ours."""

from tabwarden.browsers.model import ExtensionFolders, Launch, Launched
from tabwarden.client.launch import launch_browser
from tabwarden.client.tabs import TabsClient
from tabwarden.client.transport import Transport, segment
from tabwarden.home import Home
from tabwarden.link.model import Browser, PairingCode
from tabwarden.link.proofs import clean_code


class BrowsersClient:
    def __init__(self, home: Home, transport: Transport, tabs: TabsClient) -> None:
        self._home, self._transport, self._tabs = home, transport, tabs

    async def all(self) -> list[Browser]:
        return await self._transport.fetch("GET", "/browsers", list[Browser])

    async def pair(self, code: str) -> Browser:
        body = PairingCode(code=clean_code(code))
        return await self._transport.fetch("POST", "/browsers/pair", Browser, body)

    async def revoke(self, browser_id: str) -> None:
        await self._transport.send("DELETE", f"/browsers/{segment(browser_id)}")

    async def extension_folders(self) -> ExtensionFolders:
        return await self._transport.fetch("GET", "/extension", ExtensionFolders)

    async def launch(self, launch: Launch) -> Launched:
        """Returns once the browser is connected and has opened the addresses."""
        return await launch_browser(launch, self._home, await self.extension_folders(), self._tabs)
