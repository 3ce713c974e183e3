"""Commands for crawling."""

import typer

app = typer.Typer()
