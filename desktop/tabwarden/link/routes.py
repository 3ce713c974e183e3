"""The link's WebSocket, and the API for browsers and pairings."""

from fastapi import APIRouter, WebSocket

from tabwarden.link.hub import Hub
from tabwarden.link.model import Browser, ConnectionInfo, PairingCode
from tabwarden.link.pairing import Pairing
from tabwarden.link.socket import Socket


def routes(hub: Hub, pairing: Pairing) -> APIRouter:
    router = APIRouter(tags=["link"])

    @router.websocket("/link")
    async def link(websocket: WebSocket) -> None:
        await websocket.accept()
        await hub.serve(Socket(websocket))

    @router.get("/connections")
    async def connections() -> list[ConnectionInfo]:
        """Open link connections, paired or not."""
        return [connection.info() for connection in hub.connections.values()]

    @router.get("/browsers")
    async def browsers() -> list[Browser]:
        """Paired browsers, and those waiting to be."""
        return pairing.browsers()

    @router.post("/browsers/pair")
    async def pair(body: PairingCode) -> Browser:
        """Approve the browser that shows this code."""
        return await pairing.approve(body.code)

    @router.delete("/browsers/{browser_id}", status_code=204)
    async def revoke(browser_id: str) -> None:
        """Disconnect a browser and refuse it until it is paired again by code."""
        pairing.revoke(browser_id)

    return router
