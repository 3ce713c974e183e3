"""The panes about tabs, in the sidebar's order."""

from tabwarden.ui.pane import Pane, Shell
from tabwarden.ui.tabs.journal import JournalPane
from tabwarden.ui.tabs.memory import MemoryPane
from tabwarden.ui.tabs.pane import TabsPane


def tab_panes(shell: Shell) -> tuple[TabsPane, list[Pane]]:
    return TabsPane(shell), [JournalPane(shell), MemoryPane(shell)]
