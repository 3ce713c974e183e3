"""Builds the features and hands each what it needs of the others."""

from collections.abc import AsyncIterator, Callable
from contextlib import AsyncExitStack, asynccontextmanager, closing
from pathlib import Path

from fastapi import APIRouter, FastAPI
from sqlite_utils import Database

from tabwarden.context import Context
from tabwarden.controller import extension_folders as browsers
from tabwarden.controller.api import build_api
from tabwarden.controller.entries import keep_entries
from tabwarden.controller.routes import routes as controller_routes
from tabwarden.core import database
from tabwarden.core.clock import TICK_SECONDS, AwakeClock
from tabwarden.core.events import Events
from tabwarden.core.tasks import Tasks
from tabwarden.crashes import feature as crashes
from tabwarden.crawl import feature as crawl
from tabwarden.home import Home
from tabwarden.link import pairings
from tabwarden.link.hub import Hub
from tabwarden.link.pairing import Pairing
from tabwarden.link.routes import routes as link_routes
from tabwarden.notices.routes import routes as notice_routes
from tabwarden.notices.service import Notifier
from tabwarden.sessions import feature as sessions
from tabwarden.settings import service as settings
from tabwarden.settings.routes import routes as settings_routes
from tabwarden.system import heap
from tabwarden.tabs import feature as tabs

MIGRATIONS = (
    database.migrations,
    settings.migrations,
    pairings.migrations,
    tabs.migrations,
    crashes.migrations,
    sessions.migrations,
    crawl.migrations,
)

CLOCK_SAVED_EVERY_SECONDS = 5
HEAP_TRIMMED_EVERY_SECONDS = 60


@asynccontextmanager
async def assembled(
    home: Home, port: int, stop: Callable[[], None]
) -> AsyncIterator[tuple[Context, FastAPI]]:
    db, damaged = _open(home)
    with closing(db):
        context = _context(home, port, db)
        try:
            if damaged:
                context.notifier.notify(
                    "storage",
                    "Tabwarden's database was damaged",
                    f"It is kept as {damaged}, and a new one was started.",
                )
            yield (
                context,
                build_api(
                    [controller_routes(context, stop, damaged), *_features(context)], home.database
                ),
            )
        finally:
            await context.tasks.close()


def _open(home: Home) -> tuple[Database, Path | None]:
    try:
        return database.open_database(home.database, MIGRATIONS), None
    except database.Damaged:
        damaged = database.set_aside(home.database)
        return database.open_database(home.database, MIGRATIONS), damaged


def _context(home: Home, port: int, db: Database) -> Context:
    tasks, events, on_stop = Tasks(), Events(), AsyncExitStack()
    clock = AwakeClock(float(database.load_state(db, "awake_seconds") or 0))
    store = settings.SettingsStore(db, events)
    tasks.every(TICK_SECONDS, clock.tick)
    tasks.every(
        CLOCK_SAVED_EVERY_SECONDS,
        lambda: database.save_state(db, "awake_seconds", str(clock.now())),
    )
    tasks.every(HEAP_TRIMMED_EVERY_SECONDS, heap.give_back)
    notifier = Notifier(store, events, tasks)
    return Context(home, port, db, clock, events, Hub(), store, notifier, tasks, on_stop)


def _features(context: Context) -> list[APIRouter]:
    pairing = Pairing(context.link, pairings.Pairings(context.db), context.events, context.port)
    keep_entries(context.settings)
    tab_routes, directory = tabs.start(context)
    session_routes, credentials = sessions.start(context, directory)
    return [
        link_routes(context.link, pairing),
        settings_routes(context.settings),
        notice_routes(context.notifier),
        browsers.start(context, pairing.folder_secret),
        # FastAPI prepares a router when a request first passes it, so the long ones come last.
        crawl.start(context, directory, credentials),
        tab_routes,
        crashes.start(context, directory),
        session_routes,
    ]
