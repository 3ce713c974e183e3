"""Puts the sessions feature together."""

from fastapi import APIRouter
from sqlite_utils import Migrations

from tabwarden.controller.context import Context
from tabwarden.errors import NotFound
from tabwarden.sessions.model import Credentials, Grant
from tabwarden.tabs.directory import TabDirectory

migrations = Migrations("sessions")


def start(context: Context, tabs: TabDirectory) -> tuple[APIRouter, Credentials]:
    async def credentials(name: str) -> Grant:
        raise NotFound(f"No session is named {name!r}.")

    return APIRouter(), credentials
