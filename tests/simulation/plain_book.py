"""A book as a clerk would keep it on paper: one heap of slips, sorted afresh at every look.

It is the oracle for matching, so it shares no ladder, routing or sharing code with the engine.
"""

from collections import Counter
from dataclasses import dataclass
from itertools import count

OTHER = {"buy": "sell", "sell": "buy"}


class Objection(Exception):
    """The plain book would refuse the ticket, with this code. It has changed nothing."""


@dataclass(eq=False)
class Slip:
    name: str
    symbol: str
    side: str
    limit: int | None
    total: int
    left: int
    terms: object
    number: int
    price: int | None  # Where it stands.
    held: int = 0
    rerouted: bool = False
    cancelled: bool = False
    tie: object = None


def would_trade(side, limit, price):
    if limit is None:
        return True
    return price <= limit if side == "buy" else price >= limit


def by_priority(slip):
    if slip.price is None:
        return float("-inf"), slip.number
    return -slip.price if slip.side == "buy" else slip.price, slip.number


def first_come(slips, qty):
    given = []
    for slip in slips:
        if part := min(qty, slip.left):
            given.append((slip, part))
            qty -= part
    return given


def size(slips):
    return sum(slip.left for slip in slips)


def at_best(queue):
    return [slip for slip in queue if slip.price == queue[0].price]


class PlainBook:
    """Of the engine's floor it reads only listings, members and settings."""

    def __init__(self):
        self.floor = None
        self.slips = {}
        self.expected = Counter()
        self.numbers = count(1)

    def write(self, name, symbol, side, qty, limit, terms):
        return Slip(name, symbol, side, limit, qty, qty, terms, next(self.numbers), limit)

    def queue(self, symbol, side):
        resting = [
            s for s in self.slips.values() if s.symbol == symbol and s.side == side and s.left and not s.rerouted
        ]
        return sorted(resting, key=by_priority)

    def reaching(self, symbol, side, price):
        return [s for s in self.queue(symbol, side) if price is None or would_trade(side, s.price, price)]

    def top(self, symbol, side):
        best = at_best(self.queue(symbol, side))
        return (best[0].price, size(best)) if best else (None, 0)

    def trade(self, symbol, side, ours, theirs, qty, price):
        buyer, seller = (ours, theirs) if side == "buy" else (theirs, ours)
        self.expected["trade", symbol, buyer, seller, price] += qty

    def pair(self, symbol, side, ours, theirs, price):
        """Two lists of names with quantities, head to head."""
        ours, theirs = ([list(share) for share in shares] for shares in (ours, theirs))
        while ours and theirs:
            qty = min(ours[0][1], theirs[0][1])
            self.trade(symbol, side, ours[0][0], theirs[0][0], qty, price)
            for shares in (ours, theirs):
                shares[0][1] -= qty
                if not shares[0][1]:
                    del shares[0]

    def use(self, fills):
        for slip, qty in fills:
            slip.left -= qty
        return [(slip.name, qty) for slip, qty in fills]

    def hit(self, slip, limit):
        """Trade with the other side as far as a limit, each resting slip at its own price."""
        fills = first_come(self.reaching(slip.symbol, OTHER[slip.side], limit), slip.left)
        for other, qty in fills:
            self.trade(slip.symbol, slip.side, slip.name, other.name, qty, other.price)
            slip.left -= qty
            other.left -= qty
        return bool(fills)

    def reroute(self, slip, qty=None):
        slip.rerouted = True
        self.expected["rerouted", slip.name] += slip.left if qty is None else qty

    def cancel(self, slip):
        slip.left, slip.cancelled = 0, True

    def replace(self, old, command):
        total = command.qty or old.total
        limit = None if command.market else old.limit if command.price is None else command.price
        left = old.left + total - old.total
        if limit == old.limit and total <= old.total:
            old.total, old.left = total, left
            return
        new = self.write(old.name, old.symbol, old.side, total, limit, old.terms)
        new.left, new.held = left, old.held
        del self.slips[old.name]
        try:
            self.arrive(new, command.through)
        except Objection:
            self.slips[old.name] = old
            raise

    def arrive(self, slip, through=False):
        raise NotImplementedError

    def tidy(self):
        self.slips = {name: slip for name, slip in self.slips.items() if slip.left or slip.held}
