"""Commands for the controller itself."""

import sys
from typing import TYPE_CHECKING

import typer

from tabwarden.cli.loading import load_quickly
from tabwarden.cli.output import show
from tabwarden.cli.running import call
from tabwarden.wording import count

if TYPE_CHECKING:
    from tabwarden.controller.model import Address

app = typer.Typer()


@app.command()
def serve() -> None:
    """Run the controller in the foreground."""
    load_quickly()

    from tabwarden.controller import process
    from tabwarden.home import Home, configured_port

    def ready(address: "Address") -> None:
        show({"url": address.url, "pid": address.pid}, f"Listening on {address.url}")
        sys.stdout.flush()

    process.serve(Home.find(), configured_port(), ready)


@app.command()
def status() -> None:
    """Say whether the controller runs, without starting it."""
    found = call(lambda client: client.controller.find(), start=False)
    if found is None:
        show({"running": False}, "The controller is not running.")
        return
    show(
        found,
        f"Tabwarden {found.version} is running at {found.url} (process {found.pid}).",
        f"{count(found.browsers, 'browser')} connected. State is in {found.home}.",
    )


@app.command()
def stop() -> None:
    """Stop the controller. Browsers and their tabs stay as they are."""
    stopped = call(lambda client: client.controller.stop(), start=False)
    show({"stopped": stopped}, "Stopped." if stopped else "The controller is not running.")
