"""Commands for crashes."""

import typer

from tabwarden.cli.output import Table, show
from tabwarden.cli.running import call

app = typer.Typer()


@app.command()
def crashes() -> None:
    """List detected crashes, newest first."""
    found = call(lambda client: client.crashes.all())
    rows = (
        (
            each.id,
            f"{each.detected_at.astimezone():%Y-%m-%d %H:%M:%S}",
            each.kind,
            each.title,
            each.url,
        )
        for each in found
    )
    show(found, Table(("Id", "When", "Kind", "Title", "URL"), rows, "No crashes."))
