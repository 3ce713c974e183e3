"""Crashes on disk."""

from datetime import datetime

from sqlite_utils import Database, Migrations

from tabwarden.crashes.model import Crash

MAX_KEPT = 5000

migrations = Migrations("crashes")


@migrations()
def create_crashes(db: Database) -> None:
    db.execute(
        "CREATE TABLE crashes (id TEXT PRIMARY KEY, detected_at REAL NOT NULL, crash TEXT NOT NULL)"
    )
    db.execute("CREATE INDEX crashes_by_time ON crashes (detected_at)")


class CrashStore:
    def __init__(self, db: Database) -> None:
        self._db = db

    def add(self, crash: Crash) -> bool:
        """False if it is already here: the extension repeats a report until we acknowledge it."""
        values = [crash.id, crash.detected_at.timestamp(), crash.model_dump_json()]
        return (
            self._db.execute("INSERT OR IGNORE INTO crashes VALUES (?, ?, ?)", values).rowcount > 0
        )

    def ids(self) -> list[str]:
        """Newest first."""
        return [
            row[0] for row in self._db.execute("SELECT id FROM crashes ORDER BY detected_at DESC")
        ]

    def get(self, crash_id: str) -> Crash | None:
        row = self._db.execute("SELECT crash FROM crashes WHERE id = ?", [crash_id]).fetchone()
        return Crash.model_validate_json(row[0]) if row else None

    def prune(self, before: datetime) -> int:
        return self._db.execute(
            "DELETE FROM crashes WHERE detected_at < ? OR id IN"
            " (SELECT id FROM crashes ORDER BY detected_at DESC LIMIT -1 OFFSET ?)",
            [before.timestamp(), MAX_KEPT],
        ).rowcount
