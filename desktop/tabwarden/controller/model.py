"""What the controller says about itself."""

from datetime import datetime

from pydantic import BaseModel

API = "/api/v1"


class Address(BaseModel):
    """The contents of `controller.json`."""

    url: str
    token: str
    pid: int


class Status(BaseModel):
    running: bool = True
    version: str
    pid: int
    url: str
    home: str
    started_at: datetime
    browsers: int
    connections_open: int
    connections_total: int


class Failure(BaseModel):
    """The body of every error response."""

    code: str
    detail: str
