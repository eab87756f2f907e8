"""Files that the tests hold to what the code gives. `make redraw` writes them afresh."""

import os
from pathlib import Path

ROOT = Path(__file__).parents[2]


def hold(path, text):
    if os.environ.get("OBO_REDRAW"):
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8")
    assert path.read_text(encoding="utf-8") == text, f"{path.name} is out of date. If that is meant, run: make redraw"
