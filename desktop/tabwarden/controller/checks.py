"""The checks that only the controller can make, since its environment is the one that counts."""

import asyncio
import shutil

from tabwarden.controller.context import Context
from tabwarden.controller.database import find_damage, suspect
from tabwarden.controller.model import Check
from tabwarden.home import Home
from tabwarden.wording import size

LOW_DISK_BYTES = 100_000_000


async def run_checks(context: Context) -> list[Check]:
    return [await _notifications(context), await asyncio.to_thread(_database, context.home)]


async def _notifications(context: Context) -> Check:
    if await context.notifier.desktop.answers():
        return Check(name="notifications", result="ok", detail="A notification service answers.")
    return Check(
        name="notifications",
        result="warning",
        detail="No notification service answers, so messages show in the tray or the window.",
        remedy="Start one (such as dunst). If you have one, run `tabwarden stop` "
        "and start Tabwarden from your desktop.",
    )


def _database(home: Home) -> Check:
    if damage := find_damage(home.database):
        suspect(home.database)
        remedy = "Run `tabwarden stop`. The next start sets the file aside and begins a new one."
        return Check(name="database", result="problem", detail=f"Damaged: {damage}", remedy=remedy)
    free = shutil.disk_usage(home.path).free
    detail = f"Sound; {size(home.database.stat().st_size)}, with {size(free)} free on its disk."
    if free < LOW_DISK_BYTES:
        return Check(name="database", result="warning", detail=detail, remedy="Free some space.")
    if aside := sorted(home.path.glob("*.damaged-*.db")):
        remedy = f"Salvage {aside[-1]} with `sqlite3 FILE .recover`, or delete it."
        return Check(
            name="database",
            result="warning",
            detail=f"{detail} An earlier one was damaged.",
            remedy=remedy,
        )
    return Check(name="database", result="ok", detail=detail)
