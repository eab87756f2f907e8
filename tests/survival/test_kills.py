"""SIGKILL at a random moment. What was acknowledged is there, nothing is half there, and nothing needs repair."""

import json
import re
import subprocess
import sys
import threading
import time
from contextlib import suppress
from hashlib import sha256
from random import Random

import pytest

import obo_console
from tests.benchmarks.workloads import chain_file, stock_day
from tests.fix.client import FLOOR, Client, gateway_process
from tests.support.books import is_whole, make_book, records_of
from tests.support.soak import seeds
from tests.support.terminal import Terminal

OBO = (sys.executable, "-m", "obo_console")
# A station that does little but take snapshots.
SNAPSHOTS = """
import sys
from obo_console import open_book
from obo_console.station import station
station.SNAPSHOT_EVERY = 1
station.max = lambda *counts: 1
with open_book(sys.argv[1]) as book:
    while True:
        print(book.submit("buy 1 XYZ @1")[0]["order"], flush=True)
"""


def killed(command, seconds, ready=None):
    """Its whole lines of output. The wait begins at the first of them, or once it is `ready`."""
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True) as process:
        first = "" if ready else process.stdout.readline()
        while ready and not ready() and process.poll() is None:
            time.sleep(0.002)
        threading.Timer(seconds, process.kill).start()
        return (first + process.stdout.read()).split("\n")[:-1]


def during_a_run(book, dice):
    (file := book.with_suffix(".obo")).write_text("\n".join(tickets := list(stock_day(20_000))))
    printed = killed([*OBO, "run", file, "--json", "--book", book], dice.uniform(0, 0.8))
    stored = [record.ticket for record in records_of(book)]
    assert stored == tickets[: len(stored)]
    assert len(stored) >= json.loads(printed[-1])["line"]


def during_the_console(book, dice):
    make_book(book, FLOOR)
    with Terminal(*OBO, "--book", book) as terminal:
        terminal.wait_for("saved")
        for number in range(dice.randint(1, 8)):
            terminal.press(f":buy 1 @2.90 id=K{number}\r")
            terminal.wait_for(f"K{number}: buy") if not number else terminal.idle(dice.uniform(0, 0.06))
    shown = set(re.findall(r"(K\d+): buy", terminal.output.decode(errors="replace")))
    with obo_console.open_book(book) as opened:
        assert shown <= {row["order"] for row in opened.show("orders")}


def during_an_import(book, dice):
    make_book(book, "day 2004-05-25")
    (file := book.with_suffix(".csv")).write_text("\n".join(chain_file(4000)))
    said = killed([*OBO, "import", file, "--book", book], dice.uniform(0, 0.5), book.with_suffix(".db-wal").exists)
    with obo_console.open_book(book) as opened:
        assert len(opened.show("series")) in ((4000,) if said else (0, 4000))


def during_a_snapshot(book, dice):
    make_book(book, stock_day(3000))
    acknowledged = killed([sys.executable, "-c", SNAPSHOTS, book], dice.uniform(0, 0.2))
    with obo_console.open_book(book) as opened:
        assert set(acknowledged) <= {row["order"] for row in opened.show("orders")}


def during_a_report(book, dice):
    make_book(book, stock_day(1500))
    with obo_console.open_book(book) as opened:
        opened.report(out := book.with_name("pack"))
        opened.submit("close")
        before = set(out.iterdir())
        command = [*OBO, "report", "--book", book, "--out", out, "--format", "csv,json"]
        killed(command, dice.uniform(0, 0.15), lambda: set(out.iterdir()) != before)
        with suppress(FileNotFoundError):  # A pack is what its manifest names, and it is all there.
            for name, digest in manifest(out).items():
                assert sha256((out / name).read_bytes()).hexdigest() == digest
        assert opened.report(out)["balanced"]


def manifest(out):
    return json.loads((out / "manifest.json").read_text())["files"]


def during_the_gateway(book, dice):
    make_book(book, FLOOR)
    names = [f"A{number}" for number in range(40)]
    with gateway_process(book) as gateway:
        firm = Client(gateway.port)
        firm.logon()
        for name in names:
            firm.send("D", firm.order_fields(name, "buy", 1, "2.50"))
        reports = [firm.receive() for _ in range(dice.choice((0, 0, 5, 30)))]
        time.sleep(dice.uniform(0, 0.02))
    with gateway_process(book) as gateway, firm:
        reports += firm.recover(gateway.port)
    assert [report[11] for report in reports] == names
    with obo_console.open_book(book) as opened:
        assert len(opened.show("orders")) == len(names)


VICTIMS = (during_a_run, during_the_console, during_an_import, during_a_snapshot, during_a_report, during_the_gateway)


@pytest.mark.parametrize("seed", seeds(len(VICTIMS), 204))
def test_a_kill(book, seed):
    VICTIMS[seed % len(VICTIMS)](book, Random(seed))
    assert is_whole(book)
    with obo_console.open_book(book) as opened:
        assert opened.submit("class GE")[0]["type"] == "class_listed"
