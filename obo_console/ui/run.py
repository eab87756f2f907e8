"""Running the console, and leaving it well."""

import gc
import os
import sys
from typing import TYPE_CHECKING

from obo_console.crash import report_crash
from obo_console.market.errors import OboError
from obo_console.settings import Settings
from obo_console.ui.link import Link

if TYPE_CHECKING:
    from obo_console.practice.drills import Attempt


def check_terminal() -> None:
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise OboError("The console needs a terminal. From a script, use `obo do`, `obo run` or `obo show`.")


def run_console(link: Link, settings: Settings, *, greeting: str = "", attempt: "Attempt | None" = None) -> bool:
    """Whether the clerk asked for the next drill. The link is closed either way."""
    os.environ.setdefault("TEXTUAL_FPS", "120")  # Halves the longest wait between a key and its frame.
    from obo_console.ui.app import Console
    from obo_console.ui.coach import Coach

    try:
        app = Console(link, settings)
        app.post.say(app.post.keymap.fill(greeting))
        if attempt:
            app.post.coach = Coach(app.post, attempt)
            app.tab = attempt.drill.screen
        gc.freeze()  # A full collection over a large book would stall the keyboard.
        sys.setswitchinterval(0.001)  # So would the station's thread, at the usual 5 ms.
        wants_next = app.run()
    finally:
        link.close()
    if app.fault:
        raise OboError(report_crash(app.fault))
    return bool(wants_next)
