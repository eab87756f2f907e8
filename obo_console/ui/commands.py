"""The actions that hold on every screen, and the way from a key to any action."""

import time
from functools import partial
from typing import TYPE_CHECKING

from obo_console import settings
from obo_console.market.clock import MINUTE, hms
from obo_console.ui.actions import TABS, Action, spoken
from obo_console.ui.help import help_page
from obo_console.ui.modes.mode import Confirm, Page
from obo_console.ui.modes.picker import Choice, Picker, among
from obo_console.ui.modes.ticket_line import TicketLine, pasted_tickets
from obo_console.ui.search import searcher
from obo_console.ui.text import Line, dim
from obo_console.ui.theming import theme_files
from obo_console.ui.widgets.table import NotNow

if TYPE_CHECKING:
    from obo_console.ui.app import Console

REPEAT = 0.7  # Seconds within which the same key is held or doubled. Keyboards begin to repeat sooner.
SPEEDS = (0.5, 1.0, 2.0, 5.0, 10.0, 30.0)
_FAR = 10**9
_MODE_MOVES = {"up": "up", "down": "down", "pageup": "page-up", "pagedown": "page-down"}
_PAGE_MOVES = _MODE_MOVES | {"home": "first", "end": "last", "k": "up", "j": "down", "space": "page-down"}


class Commands:
    def __init__(self, app: "Console") -> None:
        self.app, self.post = app, app.post
        self._last_sender: tuple[str, float] = ("", 0.0)
        self._resume_speed = 1.0

    def press(self, key: str) -> None:
        post, (last, when), sent = self.post, self._last_sender, self.post.sent
        self._last_sender = "", 0.0
        if key == last and time.monotonic() - when < REPEAT and post.mode is None:
            self._last_sender = key, time.monotonic()
            return
        if post.mode is None:
            if action := post.keymap.find(self.app.tab, key):
                self.perform(action)
        elif key in (_PAGE_MOVES if isinstance(post.mode, Page) else _MODE_MOVES) and (
            pane := self.app.scrolled_by_mode()
        ):
            pane.move(self._rows(_PAGE_MOVES[key], pane.room.height))
        else:
            post.mode.key(key)
        if post.sent > sent:
            self._last_sender = key, time.monotonic()

    def paste(self, text: str) -> None:
        post, lines = self.post, [line for line in text.splitlines() if line.strip()]
        if len(lines) > 1 and (post.mode is None or isinstance(post.mode, TicketLine)):
            post.open(pasted_tickets(post, lines))
        elif lines:
            if post.mode is None:
                post.open(TicketLine(post))
            if post.mode:
                post.mode.paste(" ".join(lines))

    def in_force(self) -> list[Action]:
        """The actions of this screen, this book and this moment in it."""
        absent = {"practice": self.post.link.driver is None, "past": self.post.past is None}
        return [action for action in self.post.keymap.on(self.app.tab) if not absent.get(action.scope)]

    def perform(self, action: Action) -> None:
        verb, desk = action.verb.replace("-", "_"), self.app.desk
        if action not in self.in_force():
            return
        if action.scope == "go":
            self.app.go(next(tab for tab in TABS if tab == verb))
        elif action.scope == "move":
            if verb.endswith("pane"):
                desk.next_pane(1 if verb == "next_pane" else -1)
            else:
                desk.pane.move(self._rows(action.verb, desk.pane.room.height))
        elif action.scope == "past":
            self._step(verb)
        elif action.scope in ("console", "practice"):
            getattr(self, f"_{verb}")()
        else:
            desk.perform(action)

    @staticmethod
    def _rows(verb: str, height: int) -> int:
        page = max(height - 2, 1)
        return {"up": -1, "down": 1, "page-up": -page, "page-down": page, "first": -_FAR, "last": _FAR}[verb]

    def _ticket(self) -> None:
        self.post.open(TicketLine(self.post))

    def _help(self) -> None:
        desk = self.app.desk
        self.post.open(help_page(self.post, self.app.tab, desk.RULE, desk.PROCEDURE, self.in_force()))

    def _filter(self) -> None:
        self.app.desk.begin_filter()

    def _clear(self) -> None:
        self.app.desk.clear_filters()
        self.post.say("")

    def _urgent(self) -> None:
        if not self.post.tasks:
            raise NotNow("Nothing needs you on any desk.")
        task = self.post.tasks[0]
        self.app.go(task.tab, task.key)
        self.post.say(f"{task.text}.")

    def _search(self) -> None:
        self.post.open(Picker(self.post, "Search orders, trades, series and members", searcher(self.post)))

    def _palette(self) -> None:
        actions = [a for a in self.in_force() if a.scope != "move" and a.verb != "palette" and self.app.desk.offers(a)]
        choices = [Choice(a.about, "", partial(self.perform, a), " ".join(map(spoken, a.keys))) for a in actions]
        if self.app.tab != "reports":  # These are the day's, and no one desk's.
            days = (a for a in self.post.keymap.on("reports") if a.scope == "reports" and a.verb != "go")
            reports = self.app.desks["reports"]
            choices += (Choice(a.about, "on Reports", partial(self._on_reports, a)) for a in days if reports.offers(a))
        self.post.open(Picker(self.post, "Command", among(choices)))

    def _on_reports(self, action: Action) -> None:
        self.app.go("reports")
        self.perform(action)

    def _messages(self) -> None:
        lines: list[Line] = [[dim(f"{hms(at)}  "), message] for at, message in self.post.messages]
        self.post.open(Page(self.post, "Messages, newest first", lines or [[dim("None yet.")]], hang=10))

    def _theme(self) -> None:
        def use(name: str) -> None:
            self.app.use_theme(name)
            settings.keep_theme(name)
            self.post.say(f"The theme is now {name}, and is kept.", "good")

        choices = [Choice(name, "in use" * (name == self.app.theme_name), partial(use, name)) for name in theme_files()]
        self.post.open(Picker(self.post, "Theme", among(choices)))

    def _quit(self) -> None:
        if self.post.coach and self.post.coach.finished:
            self.app.exit()
            return
        waiting = len(self.post.link.replica.floor.trigger.items)
        note = f" The endorsement queue still holds {waiting}." if waiting else ""
        self.post.open(Confirm(self.post, f"Quit?{note}", self.app.exit, writes=False))

    def _set_speed(self, speed: float) -> None:
        self.post.link.running.set_speed(speed)
        resume = self.post.keymap.fill("Paused. {practice.pause} resumes.")
        self.post.say(f"The practice floor runs at x{speed:g}." if speed else resume)

    def _pause(self) -> None:
        speed = self.post.link.running.speed
        self._set_speed(0 if speed else self._resume_speed)
        self._resume_speed = speed or self._resume_speed

    def _faster(self) -> None:
        self._set_speed(next((speed for speed in SPEEDS if speed > self.post.link.running.speed), SPEEDS[-1]))

    def _slower(self) -> None:
        self._set_speed(next((speed for speed in reversed(SPEEDS) if speed < self.post.link.running.speed), SPEEDS[0]))

    def _step(self, verb: str) -> None:
        past, sign = self.post.past, -1 if verb.endswith("back") else 1
        if past is None or verb == "leave":
            self.post.past = None
            self.post.say("Back in the present.")
            return
        if verb.startswith("minute"):
            past.skip(sign * MINUTE)
        else:
            past.step(sign)
        self.post.say(past.last_record())
