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
