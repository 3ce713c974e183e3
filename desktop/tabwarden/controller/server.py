"""The listening socket and the HTTP and WebSocket server on it."""

import asyncio
import errno
import socket
import sys
from collections.abc import AsyncIterator, Generator
from contextlib import asynccontextmanager, contextmanager

import uvicorn
from starlette.types import ASGIApp

from tabwarden.errors import Unavailable
from tabwarden.link.envelope import MAX_MESSAGE_BYTES
from tabwarden.link.socket import AbortableProtocol


def listen(port: int) -> socket.socket:
    try:
        listener = socket.create_server(("127.0.0.1", port), backlog=2048)
    except OSError as error:
        taken = error.errno == errno.EADDRINUSE or sys.platform == "win32"
        cause = "is in use by another program" if taken else f"cannot be used ({error.strerror})"
        raise Unavailable(
            f"Port {port} {cause}. Set TABWARDEN_PORT to a free port, or to 0 for any."
        ) from error
    # asyncio sets this only on sockets made with an explicit protocol; accepted ones inherit it.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


class _Server(uvicorn.Server):
    @contextmanager
    def capture_signals(self) -> Generator[None, None, None]:
        """Signals are the controller's: the link must drain before the server closes it."""
        yield

    async def main_loop(self) -> None:
        """Uvicorn's own loop wakes ten times a second to refresh a Date header we do not send."""
        await self.stopping.wait()

    def __init__(self, config: uvicorn.Config) -> None:
        super().__init__(config)
        self.stopping = asyncio.Event()


@asynccontextmanager
async def serving(app: ASGIApp, listener: socket.socket) -> AsyncIterator[None]:
    server = _Server(
        uvicorn.Config(
            app,
            http="h11",
            ws=AbortableProtocol,
            ws_max_size=MAX_MESSAGE_BYTES,
            ws_ping_interval=None,
            ws_per_message_deflate=False,
            lifespan="off",
            log_config=None,
            access_log=False,
            proxy_headers=False,
            server_header=False,
            date_header=False,
            timeout_keep_alive=75,
            timeout_graceful_shutdown=2,
        )
    )
    running = asyncio.create_task(server.serve([listener]))
    try:
        yield
    finally:
        server.stopping.set()
        await running
