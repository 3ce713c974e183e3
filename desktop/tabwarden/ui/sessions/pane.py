"""The Sessions pane."""

from tabwarden.ui.pane import Pane, Shell


class SessionsPane(Pane):
    title = "Sessions"
    icon_name = "sessions"

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self.lay_out(None, grow=None)
