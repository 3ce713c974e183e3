"""A form for all settings, built from their model. A change applies at once."""

from functools import partial

from pydantic.fields import FieldInfo
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from tabwarden.settings.model import SECTIONS, SETTINGS
from tabwarden.settings.section import Section
from tabwarden.ui.pane import Hit, Pane, Shell, Verdict
from tabwarden.ui.settings.editors import Editor, editor_for
from tabwarden.ui.theme import GAP, MARGIN, Tone
from tabwarden.ui.widgets.card import Card
from tabwarden.ui.widgets.dialogs import choose_file
from tabwarden.ui.widgets.layout import Item, column, row
from tabwarden.ui.widgets.listing import matches
from tabwarden.ui.widgets.text import Label


class SettingsPane(Pane):
    title = "Settings"
    icon_name = "settings"

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self.editors: dict[str, Editor] = {}
        self._shown: dict[str, object] = {}
        self._settings = shell.store.rows(SETTINGS)
        form = QWidget()
        form.setLayout(column(*map(self._section, SECTIONS), None, gap=12))
        form.setContentsMargins(0, 0, GAP, 0)
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setFrameShape(QFrame.Shape.NoFrame)
        self._scroll.setAccessibleName("Settings")
        self._scroll.setWidget(form)
        self.add_action("Import", "Ctrl+I", self._import)
        self.add_action("Export", "Ctrl+E", self._export)
        self.lay_out(self._scroll, grow=self._scroll)
        self.set_verdict(Verdict("Changes apply at once"))
        self._settings.changed.connect(lambda _: self._show_values())

    async def search(self, words: str, most: int) -> list[Hit]:
        return [
            Hit(field.title or key, section.heading, partial(self._reveal, key))
            for section in SECTIONS
            for key, field in section.model_fields.items()
            if matches(words, f"{field.title} {key}")
        ][:most]

    def _reveal(self, key: str) -> None:
        self._scroll.ensureWidgetVisible(self.editors[key].widget)
        self.editors[key].widget.setFocus()

    def _section(self, section: type[Section]) -> Card:
        card = Card()
        fields = (self._field(key, field) for key, field in section.model_fields.items())
        card.setLayout(column(Label(section.heading, scale=1.1, bold=True), *fields, margin=MARGIN))
        return card

    def _field(self, key: str, field: FieldInfo) -> Item:
        editor = self.editors[key] = editor_for(
            field, lambda value: self.run(self._change(key, value))
        )
        editor.widget.setAccessibleName(field.title or key)
        title = Label(field.title or key)
        notes = [Label(field.description, Tone.MUTED, wrap=True)] if field.description else []
        if field.annotation is bool:
            return column(editor.widget, *notes, gap=2)
        if field.annotation in (int, float):
            return column(row(title, editor.widget, None), *notes, gap=2)
        return column(title, *notes, editor.widget, gap=4)

    def _show_values(self) -> None:
        """Only what changed is touched, so that typing in another field is left alone."""
        for stored in self._settings.all():
            values = stored.values.model_dump()
            for key, value in values.items():
                if key not in self._shown or self._shown[key] != value:
                    self.editors[key].show(value)
            self._shown = values

    async def _change(self, key: str, value: object) -> None:
        await self.client.settings.change({key: value})

    async def _import(self) -> None:
        if path := await choose_file(self, "Import settings"):
            await self.client.settings.import_file(path)
            self.banner.say(f"Imported {path.name}.", Tone.GOOD)

    async def _export(self) -> None:
        if path := await choose_file(self, "Export settings", save_as="tabwarden-settings.json"):
            await self.client.settings.export_file(path)
            self.banner.say(f"Saved {path}.", Tone.GOOD)
