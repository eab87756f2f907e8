"""`obo fix` itself, over loopback."""

import signal
import socket
from contextlib import closing

import pytest

from obo_console.fix import connected
from obo_console.journal.store import Journal
from obo_console.station import Station
from tests.fix.bench import all_have, has
from tests.fix.client import FLOOR, Client, gateway_process


@pytest.fixture
def clerk(book):
    with Station(book, "simulated", clerk="JD", source="console") as station:
        list(station.feed(FLOOR))
        yield station


@pytest.mark.parametrize(("version", "fill"), [("FIX.4.2", "1"), ("FIX.4.4", "F")])
def test_a_morning_with_a_kill_in_it(book, clerk, version, fill):
    with closing(Journal(book, read_only=True)) as journal:
        assert connected(journal) == []
        with gateway_process(book) as gateway:
            firm = Client(gateway.port, version=version)
            has(firm.logon(), {35: "A"})
            assert connected(journal) == ["FIRM1"]
            has(firm.order("A1", "sell", 100, "3.30"), {150: "0"})
            has(firm.ask("G", {11: "A2", 41: "A1", 38: 80, 44: "3.20"}), {150: "5"})
            list(clerk.feed(["aq IBM 90C 3.20 3.40 50x50", "announce T1"]))
            assert firm.news() == []
            has(firm.ask("F", {11: "A3", 41: "A2"}), {150: "6"})
        assert connected(journal) == []
        clerk.submit("endorse T1")
        with gateway_process(book) as gateway, firm:
            assert connected(journal) == []
            all_have(firm.recover(gateway.port), {150: fill, 32: "50"}, {150: "4", 11: "A3"})


def test_kills_in_mid_stream_lose_and_double_nothing(book, clerk, obo):
    firm = None
    for first, heard in ((0, 0), (30, 1), (60, 45)):
        with gateway_process(book) as gateway:
            firm = firm or Client(gateway.port)
            firm.recover(gateway.port)
            for name in range(first, first + 30):
                firm.send("D", firm.order_fields(name, "buy", 1, None))
            for _ in range(heard):
                firm.receive()
    with gateway_process(book) as gateway, firm:
        firm.recover(gateway.port)
    expected = [(str(name), status) for name in range(90) for status in "02"]
    assert [(report[11], report[39]) for report in firm.reports] == expected
    clerk.replica.catch_up()
    assert len(clerk.floor.trades) == 90
    assert obo("verify", "--book", book).returncode == 0


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_it_logs_firms_out_and_ends_quietly(book, home, stop):
    settings = home / "config" / "obo-console" / "settings.toml"
    settings.parent.mkdir(parents=True)
    settings.write_text('[fix.firms.FIRM3]\nfirm = 553\npassword = "sesame"\n')
    with gateway_process(book) as gateway, Client(gateway.port, "FIRM3") as firm:
        with Client(gateway.port, "FIRM3") as stranger:
            has(stranger.logon(), {35: "5"})
            assert stranger.read() == b""
        has(firm.logon({554: "sesame"}), {35: "A"})
        assert "No day has begun" in firm.order("A1", "buy", 1, "3.10")[58]
        gateway.send_signal(stop)
        has(firm.receive(), {35: "5", 58: "The gateway is closing. Your orders stand."})
        _, log = gateway.communicate(timeout=60)
    assert gateway.returncode == 0
    assert [line[9:21] for line in log.splitlines()] == ["Turned away ", "FIRM3 is on,", "FIRM3 is off"]


def test_a_book_has_one_gateway(book, obo):
    with gateway_process(book):
        second = obo("fix", "--book", book, "--port", 0, "--firm", "A=1")
    assert second.returncode == 2
    assert "already has a gateway" in second.stderr


def test_a_gateway_that_cannot_listen_makes_no_book(book, obo):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        for port, why in (
            (["--port", taken.getsockname()[1]], "in use"),
            (["--port", 70000], "no port"),
            ([], "needs a port"),
        ):
            done = obo("fix", "--book", book, "--firm", "A=1", *port)
            assert (done.returncode, why in done.stderr) == (2, True)
    assert not book.exists()
