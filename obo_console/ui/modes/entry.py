"""What the ticket line and the forms share: the read-back, the second look, and keeping what was refused."""

from obo_console.engine.events import Refused
from obo_console.ui.modes.mode import Confirm, Mode
from obo_console.ui.readback import caution, read_back
from obo_console.ui.text import Line, Span, dim, wrap
from obo_console.ui.workstation import Watch, Workstation

MOST_LINES = 3


def second_look(post: Workstation, ticket: str, warning: str = "") -> str | None:
    """What to ask before a ticket is sent, if anything."""
    events = post.preview(ticket)
    if warning := warning or caution(post.floor, events, post.settings) or "":
        return f"{warning} {read_back(post.floor, events).rstrip('.')}. Send it?"
    return None


class Entry(Mode):
    writes = True

    def __init__(self, post: Workstation, watch: Watch | None = None) -> None:
        super().__init__(post)
        self.warning = ""  # With one, the ticket is confirmed before it is sent.
        self._watch, self._follows = watch, False
        self._seen = watch(post.floor) if watch else None
        self._read: tuple[object, Line] = (None, [])

    def follow(self, watch: Watch) -> None:
        """For what the screen keeps redrawing as the clerk types: what counts is what is shown at Enter."""
        self._watch, self._seen, self._follows = watch, None, True

    def ticket(self) -> str:
        raise NotImplementedError

    def unfinished(self, refusal: Refused) -> Line:
        """What to show while the ticket cannot yet be read."""
        return [dim(refusal.message)]

    def stored(self) -> None:
        """The ticket was accepted and stored."""

    def read_back(self, width: int) -> list[Line]:
        post, ticket = self.post, self.ticket()
        state = ticket, post.moment
        if state != self._read[0]:
            events = post.preview(ticket)
            refusal = events[0] if events and isinstance(events[0], Refused) else None
            if refusal and refusal.code == "bad-line":
                self._read = state, self.unfinished(refusal)
            elif refusal:
                self._read = state, [Span(read_back(post.floor, events), "warn")]
            else:
                self._read = state, [Span(f"→ {read_back(post.floor, events)}", "accent")] if events else []
        lines = wrap([post.message] if post.message.text else self._read[1], width - 1)
        return [[" ", *line] for line in lines[:MOST_LINES]]

    def submit(self) -> None:
        post, ticket = self.post, self.ticket()
        if question := second_look(post, ticket, self.warning):
            post.open(Confirm(post, question, lambda: self._send(ticket)))
        else:
            self._send(ticket)

    def _send(self, ticket: str) -> None:
        self.close()
        if ticket not in list(self.post.history)[-1:]:
            self.post.history.append(ticket)
        self.post.send(ticket, watch=self._watch, seen=self._seen, done=self.stored, failed=self.reopen)

    def reopen(self) -> None:
        self._seen = self._watch(self.post.floor) if self._watch and not self._follows else None
        self.post.mode = self.post.mode or self
