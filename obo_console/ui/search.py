"""One search for any order, trade, series, stock or member."""

from collections.abc import Iterator
from functools import partial
from itertools import islice

from obo_console.engine.events import Trade
from obo_console.engine.ladder import Order
from obo_console.journal.history import order_life
from obo_console.market.clock import hms, local
from obo_console.market.series import name_of
from obo_console.market.terms import DeskName, Member
from obo_console.ui.modes.mode import Page
from obo_console.ui.modes.picker import Choice
from obo_console.ui.text import Line, dim, labelled
from obo_console.ui.workstation import Workstation
from obo_console.views.sentences import say, say_price, say_trade
from obo_console.views.tasks import Tab

EACH = 60  # The most of one kind, so that every kind is in reach.
_TABS: dict[DeskName, Tab] = {
    "ebook": "book",
    "cabinet": "cabinet",
    "flex": "flex",
    "stocks": "its",
    "spreads": "spreads",
}


def show_life(post: Workstation, name: str) -> None:
    life = order_life(post.link.journal, name, (post.past or post.link).replica.seq)
    lines: list[Line] = [
        [dim(f"{local(record.at):%m-%d} {hms(record.at)}  "), text, dim(f"  {record.clerk}, {record.source}")]
        for record, event in life
        if (text := say(post.floor, event))
    ]
    post.open(Page(post, f"The life of {name}", lines, hang=16))


def _show_member(post: Workstation, member: Member) -> None:
    floor = post.floor
    stickers = ", ".join(name for name, has in (("FLEX", member.flex), ("Chapter 30", member.ch30)) if has)
    lines = [
        labelled("Role", member.role),
        labelled("Firm", member.firm or "none"),
        labelled("Stickers", stickers or "none"),
        labelled("Appointed", " ".join(member.appointed) or "nowhere"),
        labelled("Wheels", " ".join(c.root for c in floor.classes.values() if member.badge in c.wheel) or "none"),
    ]
    own = [trade for trade in floor.trades if member.badge in (trade.buy_member, trade.sell_member)]
    lines += (labelled(trade.trade, say_trade(floor, trade)) for trade in reversed(own[-EACH:]))
    post.open(Page(post, f"Member {member.badge}", lines, hang=10))


def _order(post: Workstation, order: Order) -> Choice:
    price = say_price(post.floor, order.symbol, order.price, order.desk)
    about = f"{order.side} {order.left:,} {name_of(order.symbol)} at {price}, {order.status}"
    go = partial(post.shell.go, "book" if order.rerouted else _TABS[order.desk], order.name)
    return Choice(order.name, about, go if order.left else partial(show_life, post, order.name), "order")


def _trade(post: Workstation, trade: Trade) -> Choice:
    go = partial(post.shell.go, "reports", post.floor.trade_key(trade.trade))
    return Choice(trade.trade, say_trade(post.floor, trade), go, "trade")


def search(post: Workstation, words: list[str]) -> Iterator[Choice]:
    floor, go = post.floor, post.shell.go
    if not words:
        return

    def fits(*texts: str | None) -> bool:
        text = " ".join(filter(None, texts))
        return all(word in text for word in words)

    # A name typed in full comes first.
    name = words[0] if len(words) == 1 else ""
    if name in floor.orders.live:
        yield _order(post, floor.orders.live[name])
    elif name in floor.names and name not in floor.flex.rfqs:
        yield Choice(name, "no longer live: its whole life", partial(show_life, post, name), "order")
    yield from (_trade(post, trade) for trade in floor.trades if trade.trade == name)
    for badge, member in floor.members.items():
        if fits(badge, member.firm):
            yield Choice(badge, f"{member.role}, firm {member.firm}", partial(_show_member, post, member), "member")
    places: tuple[tuple[Tab, str, dict[str, object]], ...] = (
        ("book", "class", {**floor.classes}),
        ("its", "stock", {**floor.stocks}),
        ("trigger", "item", {**floor.trigger.items}),
        ("flex", "RFQ", {**floor.flex.rfqs}),
    )
    for tab, kind, names in places:
        yield from _first(Choice(each, "", partial(go, tab, each), kind) for each in names if fits(each))
    named = {symbol for symbol in (*floor.series, *floor.stocks) if fits(symbol, name_of(symbol))}
    yield from _first(Choice(name_of(s), s, partial(go, "book", s), "series") for s in floor.series if s in named)
    orders = (o for o in reversed(floor.orders.live.values()) if o.symbol in named or fits(o.name, o.terms.firm))
    yield from _first(_order(post, order) for order in orders if order.name != name)
    trades = (t for t in reversed(floor.trades) if t.symbol in named or fits(t.trade, t.party("buy"), t.party("sell")))
    yield from _first(_trade(post, trade) for trade in trades if trade.trade != name)
    if name and name not in floor.names:
        yield Choice(name, "look for an order of this name on earlier days", partial(show_life, post, name), "order")


def _first(choices: Iterator[Choice]) -> Iterator[Choice]:
    return islice(choices, EACH)
