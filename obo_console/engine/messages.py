"""What goes into the engine, and what comes out."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from msgspec import Struct

if TYPE_CHECKING:
    from obo_console.engine.floor import Floor


def _type_name(class_name: str) -> str:
    return re.sub(r"(?<=.)([A-Z])", r"_\1", class_name).lower()


class Command(Struct, frozen=True, gc=False):
    """A ticket, read. The journal keeps the ticket's text, so these may change freely."""


class Event(Struct, frozen=True, omit_defaults=True, tag=_type_name, gc=False):
    """Something that happened. Its class name, fields and defaults are the stored format."""

    def apply(self, floor: Floor) -> None:
        """Change the floor. No rule runs here, so that a later fix never rewrites a past day."""


class State(Struct, omit_defaults=True, forbid_unknown_fields=True):
    """A part of the floor. It is stored only in snapshots, which are rebuilt when its shape changes."""
