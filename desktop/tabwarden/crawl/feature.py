"""Puts the crawl feature together."""

from fastapi import APIRouter
from sqlite_utils import Migrations

from tabwarden.controller.context import Context
from tabwarden.sessions.model import Credentials
from tabwarden.tabs.directory import TabDirectory

migrations = Migrations("crawl")


def start(context: Context, tabs: TabDirectory, credentials: Credentials) -> APIRouter:
    return APIRouter()
