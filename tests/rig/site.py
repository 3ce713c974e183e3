"""A web server on loopback whose pages a test sets."""

import html
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit


class Site:
    """Any path not set is a small page titled with its path, holding a textarea."""

    def __init__(self):
        self.pages = {}
        self.requests = []
        self._server = _Server(("127.0.0.1", 0), _Handler)
        self._server.site = self
        self.port = self._server.server_port
        threading.Thread(target=self._server.serve_forever, args=(0.05,), daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()

    def url(self, path="/", host="127.0.0.1"):
        """In the rig's Chromium any `NAME.test` host works, and has a process of its own."""
        return f"http://{host}:{self.port}{path}"

    def add(self, path, body, content_type="text/html; charset=utf-8", host="127.0.0.1", **headers):
        content = body.encode() if isinstance(body, str) else body
        self.pages[path] = (content, {"Content-Type": content_type, **headers})
        return self.url(path, host)


class _Server(ThreadingHTTPServer):
    request_queue_size = 128

    def handle_error(self, request, client_address):
        """Browsers hang up whenever they like."""


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        site, path = self.server.site, urlsplit(self.path).path
        site.requests.append(self.path)
        plain = f"<!doctype html><title>{html.escape(path)}</title><textarea></textarea>"
        body, headers = site.pages.get(path, (plain.encode(), {"Content-Type": "text/html"}))
        self.send_response(200)
        for name, value in {**headers, "Content-Length": len(body)}.items():
            self.send_header(name.replace("_", "-"), str(value))
        self.end_headers()
        self.wfile.write(body)

    def do_POST(self):
        self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.do_GET()

    def log_message(self, *_):
        pass
