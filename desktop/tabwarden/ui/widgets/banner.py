"""A message in place: what happened, and what to do next."""

from collections.abc import Callable

from tabwarden.ui.theme import GAP, Tone
from tabwarden.ui.widgets.card import Card
from tabwarden.ui.widgets.layout import button, row
from tabwarden.ui.widgets.text import Label


class Banner(Card):
    def __init__(self) -> None:
        super().__init__(Tone.BAD)
        self.message = Label(wrap=True)
        self._act: Callable[[], object] = self.hide
        self.button = button("Dismiss", lambda: self._act())
        self.setLayout(row(self.message, self.button, margin=GAP, grow=self.message))
        self.message.setContentsMargins(GAP // 2, 0, 0, 0)
        self.hide()

    def say(
        self,
        text: str,
        tone: Tone = Tone.BAD,
        action: tuple[str, Callable[[], object]] | None = None,
    ) -> None:
        label, self._act = action or ("Dismiss", self.hide)
        self.tone = tone
        self.message.say(text[:1000])
        self.button.setText(label)
        self.setAccessibleName(text[:1000])
        self.show()
        self.update()
