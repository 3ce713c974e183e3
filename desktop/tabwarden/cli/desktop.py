"""Commands for how the app sits in the desktop."""

import typer

app = typer.Typer()
