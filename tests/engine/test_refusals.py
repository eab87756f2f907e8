"""A refusal names its rule, and says what would be accepted."""

import pytest

from obo_console.market.clock import HOUR
from tests.engine.clerk import Clerk

FLEX = "class IBM flex\nmember FB1 broker firm=601 flex\n"
RFQ = "rfq 250 IBM 2005-03-11 90C european by=FB1 minutes=5"


@pytest.mark.parametrize(
    ("before", "ticket", "code", "rule", "remedy"),
    [
        ("", "buy 1 IBM 90C @3.25", "off-tick", "6.42", "3.20 or 3.30"),
        ("", "buy 1 IBM 90C @0.01", "off-tick", "6.42", "Use 0.05."),
        ("", "buy 1 IBM 90C @3 origin=mm", "not-customer", "7.4", "by=MEMBER"),
        ("", "buy 1 IBM 90C @3 long", "bad-line", None, "Leave them off"),
        ("", "buy 1 IBM 90C @3 by=ZZZ", "unknown-member", None, "ABC, DEF, DPM"),
        ("series IBM JUL04 90C", "buy 1 IBM 90C @3", "ambiguous-series", None, "2004-06-19 90C, IBM 2004-07-17 90C"),
        ("sell 9 IBM 90C @3.20 id=S1\nbuy 4 IBM 90C @mkt", "replace S1 qty=4", "already-filled", None, "at least 5"),
        ("", "cab buy 1 IBM 90C closing @2", "bad-price", "6.54", "1, or 0 to 0.99"),
        ("certify IBM", RFQ, "not-certified", "24A", "2004-05-26"),
        (FLEX + RFQ, "bbo RQ1", "too-early", "24A", "08:35:00"),
        (FLEX, RFQ.replace("250", "249"), "below-minimum", "24A", "is 250"),
        (FLEX, RFQ.replace("03-11", "03-25"), "bad-expiry", "24A", "2005-03-24 or 2005-03-28"),
        ("", "open XYZ @21", "indication-required", "30.72", "indicate XYZ 20-3/4 21-1/4"),
        ("", "indicate XYZ 21 22", "range-too-wide", "30.72", "21 to 21-1/2"),
        ("indicate XYZ 21 21-1/2", "open XYZ @21", "too-early", "30.72", "08:33:00"),
        ("buy 100 XYZ @mkt\nsell 100 XYZ @20-1/8 long", "open XYZ @20", "imbalance-uncovered", "30.14", "20-1/8 would"),
        ("", "stock NEW network=A", "bad-line", None, "close=20"),
        ("", "rules flex-min-minutes=11", "bad-setting", None, "Set both"),
        ("", "rules dpm-shar=5", "bad-line", None, "dpm-share"),
        ("imported A1", "imported A1", "already-imported", None, "double"),
    ],
)
def test_it_gives_its_rule_and_a_remedy(before, ticket, code, rule, remedy):
    clerk = Clerk()
    clerk.types(before)
    *named, message = clerk.is_refused(ticket)
    assert named == [code, rule]
    assert remedy in message


def test_a_hybrid_class_takes_cabinet_orders_only_from_the_official():
    clerk, ticket = Clerk(), "cab sell 1 IBM 90C closing"
    with clerk.station.on_behalf("FIRM1", "gateway"):
        clerk.types(f"{ticket}\nclass IBM hybrid")
        assert clerk.is_refused(ticket)[:2] == ("open-outcry", "6.54(b)")
    clerk.types(ticket)


def test_nothing_trades_or_triggers_on_a_day_left_open_overnight():
    asleep = [0]
    clerk = Clerk(clock=lambda last: last + asleep.pop() if asleep else last)
    clerk.types("sell 5 IBM 90C @3.20")
    asleep.append(24 * HOUR)
    assert clerk.is_refused("buy 5 IBM 90C @mkt")[0] == "day-over"
    assert "triggered" not in [event["type"] for event in clerk.types("aq IBM 90C 3.20 3.40 5x5\nclose")]
