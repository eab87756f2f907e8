import subprocess
import sys

import pytest


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """No test touches the user's own book or settings."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("HOME", str(folder))
    for name in ("CONFIG", "DATA", "STATE", "CACHE"):
        monkeypatch.setenv(f"XDG_{name}_HOME", str(folder / name.lower()))
    for name in ("OBO_BOOK", "NO_COLOR"):
        monkeypatch.delenv(name, raising=False)
    return folder


@pytest.fixture
def book(tmp_path):
    """Where a test's book goes. There is none there yet."""
    return tmp_path / "book.db"


@pytest.fixture
def obo():
    """Runs the command line in a process of its own."""

    def run(*arguments, stdin=None, **options):
        command = [sys.executable, "-m", "obo_console", *map(str, arguments)]
        done = subprocess.run(command, input=stdin, capture_output=True, text=True, timeout=120, **options)
        assert "Traceback" not in done.stderr
        assert "fault of its own" not in done.stderr
        return done

    return run


@pytest.fixture
def ibm():
    return """
        day 2004-05-25
        member ABC mm firm=501 flex ch30
        member DEF mm firm=502 flex ch30
        member FB1 broker firm=551 flex ch30
        class IBM turn=20 post=6/9 flex
        series IBM 2004-06-19 90C
        series IBM 2004-06-19 90P
        wheel IBM ABC DEF
        09:00:00 aq IBM 90C 3.00 3.20 50x50
        aq IBM 90P 2.00 2.20 50x50
        open IBM
    """
