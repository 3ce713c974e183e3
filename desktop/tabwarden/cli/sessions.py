"""Commands for sessions."""

import typer

app = typer.Typer()
