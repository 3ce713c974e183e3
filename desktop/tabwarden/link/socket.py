"""A WebSocket as the link needs it, on top of ASGI."""

import asyncio
from contextlib import suppress

from starlette.websockets import WebSocket
from uvicorn.protocols.websockets.websockets_sansio_impl import WebSocketsSansIOProtocol

from tabwarden.link.model import Close

#: What RFC 6455 reports for a connection that ended with no close frame.
NO_CLOSE_FRAME = 1006


class AbortableProtocol(WebSocketsSansIOProtocol):
    """ASGI cannot force a close or say when one has finished, so this lends the app both."""

    lost: asyncio.Event

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        super().connection_made(transport)
        self.lost = asyncio.Event()
        self.app_state = {**self.app_state, "protocol": self}

    def connection_lost(self, exc: Exception | None) -> None:
        super().connection_lost(exc)
        self.lost.set()


class SocketClosed(Exception):
    def __init__(self, code: int) -> None:
        self.code = code


class Socket:
    def __init__(self, websocket: WebSocket) -> None:
        self._websocket = websocket
        self._protocol: AbortableProtocol = websocket.state.protocol
        self.address = "{}:{}".format(*websocket.client) if websocket.client else ""
        # Cookies ignore ports, so a browser sends us those of every web app on loopback.
        self.headers = {
            name: value
            for name, value in websocket.headers.items()
            if name not in ("cookie", "authorization")
        }

    async def receive(self) -> str | bytes:
        message = await self._websocket.receive()
        if message["type"] == "websocket.disconnect":
            raise SocketClosed(
                message["code"] if self._protocol.conn.close_rcvd else NO_CLOSE_FRAME
            )
        frame: str | bytes = message.get("text") or message.get("bytes") or ""
        return frame

    async def send(self, frame: str | bytes) -> None:
        await self._websocket.send(
            {"type": "websocket.send", "text" if isinstance(frame, str) else "bytes": frame}
        )

    async def close(self, code: Close | None, seconds: float) -> None:
        """Close politely (unless the peer already has), then by force when time is up."""
        # Whatever fails here, the abort below leaves the socket closed.
        with suppress(Exception):
            async with asyncio.timeout(seconds):
                if code is not None:
                    await self._websocket.close(code, code.reason)
                    await self._protocol.lost.wait()
        self._protocol.transport.abort()
