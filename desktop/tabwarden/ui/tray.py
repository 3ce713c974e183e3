"""The tray icon: counts, the commands for all tabs, and a way back to the window."""

from collections.abc import Callable

from PySide6.QtWidgets import QMenu, QSystemTrayIcon

from tabwarden.ui.theme import app_icon
from tabwarden.ui.window import Window


class Tray(QSystemTrayIcon):
    def __init__(self, window: Window, stop_and_quit: Callable[[], object]) -> None:
        super().__init__(app_icon(), window)
        self._window = window
        self.menu = QMenu(window)
        self._counts = self.menu.addAction("Starting…")
        self._counts.setEnabled(False)
        self.menu.addSeparator()
        for each in (window.tabs.suspend_all, window.tabs.restore_all, window.tabs.pause):
            each.setShortcutVisibleInContextMenu(False)
            self.menu.addAction(each)
        self.menu.addSeparator()
        self._add("Open", window.bring_forward)
        self._add("Quit", window.quit_requested.emit)
        self._add("Quit and stop watching", stop_and_quit)
        self.setContextMenu(self.menu)
        self.activated.connect(self._on_activated)
        self.messageClicked.connect(window.bring_forward)
        window.tabs.verdict_changed.connect(lambda _: self._show_counts())
        window.shell.store.link_changed.connect(lambda _: self._show_counts())

    def _add(self, label: str, triggered: Callable[[], object]) -> None:
        self.menu.addAction(label).triggered.connect(lambda: triggered())

    def _on_activated(self, reason: QSystemTrayIcon.ActivationReason) -> None:
        if reason == QSystemTrayIcon.ActivationReason.Trigger:
            self._window.bring_forward()

    def _show_counts(self) -> None:
        live = self._window.shell.store.link.state == "live"
        text = self._window.tabs.verdict.text if live else "The controller is not running"
        self._counts.setText(text)
        self.setToolTip(f"Tabwarden\n{text}")
