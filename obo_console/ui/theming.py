"""Themes: TOML files of a dozen colours, ours and the user's."""

import re
from functools import cache
from pathlib import Path
from typing import Annotated

from msgspec import Meta
from rich.style import Style

from obo_console import settings
from obo_console.market.errors import OboError
from obo_console.market.text import shown

Colour = Annotated[str, Meta(pattern=r"^#[0-9a-fA-F]{6}\Z")]
INKS = ("text", "dim", "accent", "buy", "sell", "good", "warn", "alarm")
GROUNDS = ("background", "bar", "selection")
_NAME = re.compile(r"[\w-]+", re.ASCII)


class Colors(settings.Section, frozen=True):
    background: Colour
    bar: Colour
    selection: Colour
    border: Colour
    text: Colour
    dim: Colour
    accent: Colour
    buy: Colour
    sell: Colour
    good: Colour
    warn: Colour
    alarm: Colour


class Theme(settings.Section, frozen=True):
    colors: Colors
    dark: bool = True


def theme_files() -> dict[str, Path]:
    """A wheel has our themes beside this file, and a checkout at its top. The user's own come last, and win."""
    here = Path(__file__).parent
    ours = here / "themes" if (here / "themes").is_dir() else here.parents[1] / "themes"
    files = (file for folder in (ours, settings.config_folder() / "themes") for file in sorted(folder.glob("*.toml")))
    return {file.stem: file for file in files if _NAME.fullmatch(file.stem)}


def load_theme(name: str) -> Theme:
    files = theme_files()
    if name not in files:
        where = settings.where(settings.settings_file(), "theme")
        raise OboError(f"{where}: there is no theme {shown(name)}. Choose from: {', '.join(files)}.")
    return settings.read_toml(files[name], Theme)


class Inks:
    """The style of each tone on each ground. A tone is an ink, with * for bold or ! for reversed."""

    def __init__(self, theme: Theme | None) -> None:
        """With no theme there is no colour."""
        self.theme = theme
        self.style = cache(self._style)

    def _style(self, tone: str, ground: str) -> Style:
        ink, reverse = tone.rstrip("*!") or "text", "!" in tone
        bold = reverse or "*" in tone or ink == "alarm"
        if self.theme is None:
            lit = ground == "selection"
            return Style(bold=bold or ink == "accent", reverse=reverse or lit, underline=reverse and lit)
        front, back = getattr(self.theme.colors, ink), getattr(self.theme.colors, "background" if reverse else ground)
        return Style(color=back if reverse else front, bgcolor=front if reverse else back, bold=bold)
