"""Serves a folder, or a generated site, on loopback from a process of its own.

It is much faster than `http.server`, so that a benchmark measures the crawler.
"""

import asyncio
import mimetypes
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import unquote

_WORDS = [f"word{number}" for number in range(5000)]


@contextmanager
def serving(source):
    """Yields the site's URL. `source` is a folder, or a number of pages to make up."""
    command = [sys.executable, "-P", __file__, str(source)]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as server:
        try:
            yield f"http://127.0.0.1:{int(server.stdout.readline())}/"
        finally:
            server.kill()


def _from_folder(root, path):
    file = Path(root, path.lstrip("/") + ("index.html" if path.endswith("/") else ""))
    if ".." in path or not file.is_file():
        return None
    return mimetypes.guess_type(file.name)[0] or "application/octet-stream", file.read_bytes()


def _generated(size, path):
    """A tree of pages, each with shared navigation, a few cross-links, prose and code."""
    name = path.removeprefix("/page/") if path != "/" else "0"
    if not name.isdigit() or (number := int(name)) >= size:
        return None
    linked = [*range(1, 30), *range(8 * number + 1, 8 * number + 9), number * 7919 % size]
    links = "".join(f'<a href="/page/{each}">{each}</a>' for each in linked if 0 < each < size)
    prose = " ".join(_WORDS[(number * 31 + at * at) % len(_WORDS)] for at in range(200))
    content = f"<h1>Page {number}</h1><p>{prose}</p><pre>print({number})</pre>"
    return "text/html", f"<title>{number}</title><nav>{links}</nav><main>{content}</main>".encode()


class _Connection(asyncio.Protocol):
    def __init__(self, source):
        self._source, self._received = source, b""

    def connection_made(self, transport):
        self._transport = transport

    def data_received(self, data):
        *requests, self._received = (self._received + data).split(b"\r\n\r\n")
        for request in requests:
            self._answer(unquote(request.split()[1].decode().partition("?")[0]))

    def _answer(self, path):
        source = self._source
        found = _generated(int(source), path) if source.isdigit() else _from_folder(source, path)
        status, (kind, body) = "200 OK" if found else "404 Not Found", found or ("text/plain", b"")
        head = f"HTTP/1.1 {status}\r\nContent-Type: {kind}\r\nContent-Length: {len(body)}\r\n\r\n"
        self._transport.write(head.encode() + body)


async def _serve(source):
    loop = asyncio.get_running_loop()
    server = await loop.create_server(lambda: _Connection(source), "127.0.0.1", 0)
    sys.stdout.write(f"{server.sockets[0].getsockname()[1]}\n")
    sys.stdout.flush()
    await server.serve_forever()


if __name__ == "__main__":
    asyncio.run(_serve(sys.argv[1]))
