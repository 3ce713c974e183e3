"""Leaves out the commands that were not asked for, since typer builds all that it is given."""

from copy import copy

from typer import Typer
from typer.main import get_command_name


def narrowed(app: Typer, name: str) -> Typer:
    """With only the command or group of that name. An unknown name needs all, for suggestions."""
    return _only(app, name) or app


def _only(app: Typer, name: str) -> Typer | None:
    part = copy(app)
    part.registered_commands = [
        command
        for command in app.registered_commands
        if command.callback
        and (command.name or get_command_name(command.callback.__name__)) == name
    ]
    part.registered_groups = [group for group in app.registered_groups if group.name == name]
    for group in app.registered_groups:
        is_merged = not isinstance(group.name, str)
        if is_merged and group.typer_instance and (found := _only(group.typer_instance, name)):
            part.add_typer(found)
    return part if part.registered_commands or part.registered_groups else None
