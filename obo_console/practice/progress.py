"""Which drills a trainee has finished, and the best score without hints."""

from pathlib import Path

from msgspec import DecodeError, Struct, json

from obo_console import settings
from obo_console.market.clock import SECOND, span
from obo_console.market.errors import OboError
from obo_console.market.text import counted, plain


class Score(Struct, frozen=True, order=True):
    mistakes: int
    seconds: int

    def __str__(self) -> str:
        return f"{counted(self.mistakes, 'mistake')} in {span(self.seconds * SECOND)}"


def _file() -> Path:
    return settings.data_folder() / "drill-progress.json"


def load() -> dict[str, Score | None]:
    """By finished drill, its best score. None if it has been played only with hints."""
    try:
        return json.decode(settings.read_text(_file()) or "{}", type=dict[str, Score | None])
    except DecodeError as error:
        raise OboError(f"{plain(str(_file()))} cannot be read: {error}. Remove it to begin afresh.") from error


def keep(name: str, score: Score | None) -> Score | None:
    """Note a finished drill, and give its best score."""
    scores = load()
    scores[name] = min(filter(None, (scores.get(name), score)), default=None)
    settings.write_private(_file(), json.encode(scores).decode())
    return scores[name]
