"""Every open tab, with its countdown or the reason that it is kept."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import islice

from tabwarden.settings.model import SETTINGS
from tabwarden.tabs.model import (
    TABS,
    WOULD_LOSE_INPUT,
    Keeping,
    Outcome,
    Selection,
    Tab,
    TabState,
    in_passing,
    in_words,
)
from tabwarden.ui.browsers.welcome import welcome
from tabwarden.ui.pane import Hit, Pane, Shell, Verdict
from tabwarden.ui.store import Change
from tabwarden.ui.tabs.columns import STATES, TabsModel
from tabwarden.ui.tabs.questions import ask_minutes, start_focus
from tabwarden.ui.theme import Tone
from tabwarden.ui.widgets.commands import Command, exactly_one
from tabwarden.ui.widgets.details import Details
from tabwarden.ui.widgets.dialogs import Dialog, accepted, confirm
from tabwarden.ui.widgets.listing import Listing, matches
from tabwarden.ui.widgets.model import Column, RowsModel
from tabwarden.ui.widgets.table import Table
from tabwarden.wording import count, one_line


class TabsPane(Pane):
    title = "Tabs"
    icon_name = "tabs"

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._tabs, self._settings = shell.store.rows(TABS), shell.store.rows(SETTINGS)
        self._states: dict[str, TabState] = {}
        self._counts = Counter[TabState]()
        self._model = TabsModel(shell.store)
        self._details = Details("Title", "Address", "State")
        self.listing = Listing(
            "Tabs",
            self._model,
            run=self.run,
            empty=welcome(self),
            searched=_searched,
            details=self._details,
        )
        self.listing.follow(self._tabs)
        self.listing.table.selection_updated.connect(self._describe)
        self.suspend_all = self.add_action("Suspend all", "Ctrl+Shift+S", self._suspend_all)
        self.restore_all = self.add_action("Restore all", "Ctrl+Shift+R", self._restore_all)
        self.pause = self.add_action("Pause", "Ctrl+P", self._toggle_pause)
        self._add_commands()
        self.lay_out(self.listing, grow=self.listing)
        self._tabs.changed.connect(self._count)
        self._settings.changed.connect(lambda _: self._sum_up())

    async def search(self, words: str, most: int) -> list[Hit]:
        found = islice((tab for tab in self._tabs.all() if matches(words, _searched(tab))), most)
        return [
            Hit(tab.title or tab.url, tab.url, partial(self.listing.reveal, tab.id))
            for tab in found
        ]

    def _add_commands(self) -> None:
        add = self.listing.add
        add(
            Command(
                "Suspend",
                "Ctrl+S",
                self._suspend,
                lambda tabs: any(tab.state in ("live", "hung") for tab in tabs),
            )
        )
        add(
            Command(
                "Restore",
                "Ctrl+R",
                self._restore,
                lambda tabs: any(tab.state in ("suspended", "crashed") for tab in tabs),
            )
        )
        add(Command("Go to tab", "Ctrl+G", self._go_to, exactly_one), default=True)
        add(Command("Close", "Del", self._close))
        add(Command("Never suspend this site", "Ctrl+L", self._allow, _on_a_site))
        for command in (
            Command("Give this site its own timeout…", "Ctrl+T", self._time_site, _on_a_site),
            Command("Keep for good", "Ctrl+B", partial(self._keep, minutes=None)),
            Command("Keep for a while…", "Ctrl+Shift+B", self._keep_a_while),
            Command("Stop keeping", "Ctrl+U", partial(self._keep, minutes=0), _kept_as("kept")),
            Command("Focus on these tabs…", "Ctrl+Shift+F", self._focus_on),
            Command(
                "Rescue from the other suspender", "Ctrl+M", self._rescue, _kept_as("stranded")
            ),
        ):
            add(replace(command, prominent=False))
        self.shell.tab_commands.connect(add)

    @property
    def _paused(self) -> bool:
        return any(row.values.paused for row in self._settings.all())

    def _count(self, change: Change[Tab]) -> None:
        for tab_id in (*change.removed, *(tab.id for tab in change.put)):
            if before := self._states.pop(tab_id, None):
                self._counts[before] -= 1
        self._states |= {tab.id: tab.state for tab in change.put}
        self._counts.update(tab.state for tab in change.put)
        self._sum_up()

    def _sum_up(self) -> None:
        states = self._counts
        parts = [f"{states[state]:,} {state}" for state in STATES if states[state]]
        text = " · ".join([count(states.total(), "tab"), *parts]) if parts else "No tabs yet"
        if self._paused:
            text += " · suspending is paused"
        self.set_verdict(
            Verdict(text, Tone.WARNING if self._paused else Tone.MUTED, states.total())
        )
        self.pause.setText("Resume" if self._paused else "Pause")
        self.suspend_all.setEnabled(states["live"] > 0)
        self.restore_all.setEnabled(states["suspended"] > 0)

    def _describe(self) -> None:
        match self.listing.table.selected():
            case [tab]:
                kept = (
                    f", kept: {in_passing(tab.kept_because)}"
                    if tab.state == "live" and tab.kept_because
                    else ""
                )
                self._details.say(
                    {"Title": tab.title, "Address": tab.url, "State": STATES[tab.state][0] + kept}
                )
            case tabs:
                self._details.say({"Title": f"{len(tabs):,} tabs selected"} if tabs else {})

    async def _suspend(self, tabs: list[Tab]) -> None:
        outcome = await self.client.tabs.suspend(_named(tabs))
        if at_risk := outcome.would_lose_input:
            names = ", ".join(
                f"“{one_line(tab.title, 60)}”" for tab in tabs if tab.id in at_risk[:3]
            )
            more = f" and {len(at_risk) - 3} more" if len(at_risk) > 3 else ""
            if await confirm(
                self,
                "Suspend and lose input?",
                f"What you typed in {names}{more} may be lost.",
                "Suspend anyway",
            ):
                outcome = outcome.followed_by(
                    await self.client.tabs.suspend(Selection(ids=at_risk, force=True))
                )
        self._report("Suspended", outcome)

    async def _suspend_all(self) -> None:
        self._report("Suspended", await self.client.tabs.suspend(Selection(all=True)))

    async def _restore(self, tabs: list[Tab]) -> None:
        self._report("Restored", await self.client.tabs.restore(_named(tabs)))

    async def _restore_all(self) -> None:
        self._report("Restored", await self.client.tabs.restore(Selection(all=True)))

    async def _go_to(self, tabs: list[Tab]) -> None:
        self._report("Showed", await self.client.tabs.focus(tabs[0].id))

    async def _close(self, tabs: list[Tab]) -> None:
        typing = any(WOULD_LOSE_INPUT.intersection(tab.kept_because) for tab in tabs)
        consequence = (
            "Input that you have not saved will be lost."
            if typing
            else "They will be closed in the browser."
        )
        if (len(tabs) == 1 and not typing) or await confirm(
            self, f"Close {count(len(tabs), 'tab')}?", consequence, "Close"
        ):
            selection = _named(tabs).model_copy(update={"force": typing})
            self._report("Closed", await self.client.tabs.close(selection))

    async def _allow(self, tabs: list[Tab]) -> None:
        await self.client.settings.set_rules(_sites(tabs), None)

    async def _time_site(self, tabs: list[Tab]) -> None:
        prompt = f"Suspend {one_line(', '.join(_sites(tabs)))} when left alone for:"
        if minutes := await ask_minutes(self, "A timeout of its own", prompt, "Set", 5):
            await self.client.settings.set_rules(_sites(tabs), minutes)

    async def _keep(self, tabs: list[Tab], minutes: float | None) -> None:
        await self.client.tabs.keep(Keeping(ids=_named(tabs).ids, minutes=minutes))

    async def _keep_a_while(self, tabs: list[Tab]) -> None:
        prompt = f"Keep {count(len(tabs), 'tab')} from being suspended for:"
        if minutes := await ask_minutes(self, "Keep for a while", prompt, "Keep", 60):
            await self._keep(tabs, minutes)

    async def _focus_on(self, tabs: list[Tab]) -> None:
        await start_focus(self, _named(tabs).ids)

    async def _rescue(self, tabs: list[Tab]) -> None:
        self._report("Rescued", await self.client.tabs.rescue(_named(tabs)))

    async def _toggle_pause(self) -> None:
        await self.client.settings.change({"paused": not self._paused})

    def _report(self, verb: str, outcome: Outcome) -> None:
        """Success shows in the table itself; only what was skipped needs words."""
        if not outcome.skipped:
            return
        reasons = {each.id: in_words(each.reasons) for each in outcome.skipped}
        common = ", ".join(
            f"{words.lower()} ({number})"
            for words, number in Counter(reasons.values()).most_common(4)
        )
        text = f"{verb} {count(outcome.count, 'tab')}. Skipped {len(reasons):,}: {common}."
        self.banner.say(
            text, Tone.ACCENT, ("Show which", lambda: self.run(self._show_skipped(reasons)))
        )

    async def _show_skipped(self, reasons: dict[str, str]) -> None:
        model = RowsModel[Tab](
            [
                Column("Tab", lambda tab: tab.title or tab.url),
                Column("Why", lambda tab: reasons[tab.id], 32),
            ]
        )
        model.replace([tab for tab in self._tabs.all() if tab.id in reasons])
        dialog = Dialog(self, "Skipped tabs", None, Table("Skipped tabs", model))
        dialog.resize(680, 420)
        await accepted(dialog)


def _searched(tab: Tab) -> str:
    return f"{tab.title} {tab.url[:500]} {tab.state} {in_words(tab.kept_because)}"


def _named(tabs: list[Tab]) -> Selection:
    return Selection(ids=[tab.id for tab in tabs])


def _sites(tabs: list[Tab]) -> list[str]:
    return list(dict.fromkeys(tab.site for tab in tabs if tab.site))


def _on_a_site(tabs: list[Tab]) -> bool:
    return any(tab.site for tab in tabs)


def _kept_as(reason: str) -> Callable[[list[Tab]], bool]:
    return lambda tabs: any(reason in tab.kept_because for tab in tabs)
