"""One line, read."""

from difflib import get_close_matches

from obo_console.engine.messages import Command
from obo_console.market.clock import parse_time
from obo_console.market.errors import Refusal, bad_line
from obo_console.market.text import shown
from obo_console.tickets.verbs import VERBS
from obo_console.tickets.words import Words, split

_READERS = {name: (verb.read, ", or: ".join(verb.forms)) for name, verb in VERBS.items()}


def parse(line: str) -> tuple[int | None, Command | Refusal | None]:
    """The line's time of day, if it has one, and its command or what is wrong with it. A time stands even then."""
    time = None
    try:
        words = split(line)
        if words and ":" in words[0] and words[0][0].isdigit():
            time = parse_time(words.pop(0))
        if not words:
            return time, None
        verb = words.pop(0).lower()
        if verb not in _READERS:
            near = get_close_matches(verb[:40], VERBS, 1)
            hint = f"Did you mean {near[0]}?" if near else "`obo tickets` lists the verbs."
            raise bad_line(f"No ticket begins with {shown(verb)}. {hint}")
        read, usage = _READERS[verb]
        ticket = Words(words, usage)
        command = read(ticket)
        if ticket.rest or ticket.options or ticket.prices:
            ticket.finish()
    except Refusal as refusal:
        return time, refusal
    return time, command
