"""Sessions."""

from tabwarden.client.transport import Transport


class SessionsClient:
    def __init__(self, transport: Transport) -> None:
        self._transport = transport
