"""The manifest ties a pack's files to the journal that they came from."""

from datetime import date
from hashlib import file_digest
from pathlib import Path
from typing import Annotated, Literal

from msgspec import DecodeError, Meta, Struct, json

from obo_console.market.errors import OboError
from obo_console.market.text import plain

NAME = "manifest.json"
LARGEST = 50_000_000

Digest = Annotated[str, Meta(pattern=r"\A[0-9a-f]{64}\Z")]
# No folder in it, so that a manifest cannot lead outside its own.
FileName = Annotated[str, Meta(pattern=r"\A[a-z0-9-]+\.[a-z]+\Z")]


class Manifest(Struct):
    """`record` and `hash` are those of the last record that the pack covers. `files` has each one's SHA-256."""

    obo_pack: Literal[1]
    day: date
    provisional: bool
    balanced: bool
    record: Annotated[int, Meta(ge=1, le=2**62)]
    hash: Digest
    files: dict[FileName, Digest]

    def encoded(self) -> bytes:
        return json.format(json.encode(self)) + b"\n"

    def intact(self, folder: Path) -> list[str]:
        """The files that are in that folder, just as they were written."""
        return [name for name, was in self.files.items() if (folder / name).is_file() and digest(folder / name) == was]


def digest(path: Path) -> str:
    with path.open("rb") as file:
        return file_digest(file, "sha256").hexdigest()


def read_manifest(path: Path) -> Manifest:
    name = plain(str(path))
    if not path.is_file():
        raise OboError(f"There is no manifest at {name}. Name a pack's folder, or the {NAME} in it.")
    try:
        with path.open("rb") as file:
            return json.decode(file.read(LARGEST), type=Manifest)
    except OSError as error:
        raise OboError(f"Cannot read {name}: {error.strerror}. Check its permissions.") from error
    except (DecodeError, UnicodeError, RecursionError) as error:
        raise OboError(f"{name} is not a pack's manifest. Name the {NAME} that `obo report` wrote.") from error
