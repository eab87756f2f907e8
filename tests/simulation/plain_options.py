"""The electronic book, the wheel, the rotation and Trigger, on paper."""

from collections import defaultdict
from dataclasses import dataclass, field

from tests.simulation.plain_book import OTHER, Objection, PlainBook, at_best, by_priority, first_come, size, would_trade


@dataclass
class Item:
    symbol: str
    side: str
    price: int
    orders: list
    balances: list = field(default_factory=list)


class PlainOptions(PlainBook):
    def __init__(self):
        super().__init__()
        self.open = set()
        self.autoquotes = {}
        self.wheels = defaultdict(list)  # As logged on.
        self.next_up = {}
        self.items = {}
        self.fired = 0
        self.off = {}

    def root(self, symbol):
        return self.floor.series[symbol].root

    def is_trading(self, symbol):
        return self.root(symbol) in self.open and self.floor.series[symbol].expiry >= self.floor.day

    def raes(self, symbol):
        own = self.floor.series[symbol].raes
        return self.floor.classes[self.root(symbol)].terms.raes if own is None else own

    def auto(self, symbol, side):
        return self.autoquotes[symbol].price(side) if symbol in self.autoquotes else None

    def locked(self, symbol, side):
        price = self.auto(symbol, OTHER[side])
        return [s for s in self.reaching(symbol, side, price) if s.price is not None] if price else []

    def shown(self, symbol, side):
        """The autoquote's price on a side, a tick short of any order that it locks."""
        if locked := self.locked(symbol, OTHER[side]):
            ticks = self.floor.ticks(symbol)
            return (ticks.below if side == "buy" else ticks.above)(locked[0].price) or None
        return self.auto(symbol, side)

    def quote(self, symbol, side):
        if not self.is_trading(symbol):
            return None, 0
        sizes = [(slip.price, slip.left) for slip in self.queue(symbol, side)]
        if price := self.shown(symbol, side):
            sizes.append((price, self.autoquotes[symbol].size(side)))
        best = (max if side == "buy" else min)((price for price, _ in sizes), default=None)
        return best, sum(qty for price, qty in sizes if price == best)

    def log_on(self, root, badges):
        old = self.wheels[root]
        start = old.index(self.next_up[root]) if old else 0
        self.wheels[root] = badges = list(dict.fromkeys(badges))
        self.next_up[root] = next((b for b in old[start:] + old[:start] + badges if b in badges), None)

    def deal(self, symbol, qty):
        root, shares = self.root(symbol), []
        wheel = self.wheels[root]
        while qty:
            badge, part = self.next_up[root], min(qty, self.floor.classes[root].terms.turn or qty)
            shares.append((badge, part))
            qty -= part
            self.next_up[root] = wheel[(wheel.index(badge) + 1) % len(wheel)]
        return shares

    def arrive(self, slip, through=False):
        symbol, other = slip.symbol, OTHER[slip.side]
        auto, locked = self.shown(symbol, other), self.locked(symbol, other)
        meets_auto = auto is not None and would_trade(slip.side, slip.limit, auto)
        if slip.terms.member:
            if self.hit(slip, auto if meets_auto else slip.limit) and locked:
                self.off.pop(symbol, None)
            return
        self.slips[slip.name] = slip
        if not self.is_trading(symbol):
            return
        if locked and would_trade(slip.side, slip.limit, locked[0].price):
            self.reroute(slip)
            return
        self.hit(slip, auto if meets_auto else slip.limit)
        if slip.left and meets_auto and slip.total <= self.raes(symbol) and self.wheels[self.root(symbol)]:
            dealt = self.deal(symbol, slip.left)
            self.pair(symbol, slip.side, self.use([(slip, slip.left)]), dealt, auto)
        elif slip.left and (meets_auto or slip.limit is None):
            self.reroute(slip)

    def autoquote(self, symbol, quote, may_fire):
        self.autoquotes[symbol] = quote
        terms = self.floor.classes[self.root(symbol)].terms
        if not may_fire or not self.is_trading(symbol) or terms.hybrid or terms.no_trigger:
            return
        for side in OTHER:
            whole = volume = self.raes(symbol) or terms.trigger_min
            if self.off.get(symbol) == side:
                continue
            while volume and (level := at_best(self.locked(symbol, side))):
                fills = first_come(level, volume)
                qty = sum(part for _, part in fills)
                self.fired += 1
                self.items[f"T{self.fired}"] = Item(symbol, side, level[0].price, self.hold(fills))
                self.expected["triggered", f"T{self.fired}", side, level[0].price, size(level)] += qty
                volume -= qty
            if whole and self.locked(symbol, side):
                self.off[symbol] = side

    def hold(self, fills):
        for slip, qty in fills:
            slip.held += qty
        return self.use(fills)

    def release(self, item, orders, crowd):
        for name, qty in orders:
            self.slips[name].held -= qty
        self.pair(item.symbol, item.side, orders, crowd, item.price)

    def balance(self, name, allotment):
        item = self.items[name]
        queue = self.queue(item.symbol, item.side)
        if queue[0].price != item.price:
            raise Objection("yield-to-book")
        item.balances.append((self.hold(first_come(queue, sum(qty for _, qty in allotment))), allotment))
        if self.off.get(item.symbol) == item.side:
            del self.off[item.symbol]

    def endorse(self, name, allotment):
        item = self.items.pop(name)
        crowd = allotment or self.deal(item.symbol, sum(qty for _, qty in item.orders))
        for orders, members in [(item.orders, crowd), *item.balances]:
            self.release(item, orders, members)

    def reinstate(self, name):
        item, back, traded = self.items.pop(name), False, False
        for orders, members in item.balances:
            self.release(item, orders, members)
        for slip, qty in sorted(((self.slips[n], qty) for n, qty in item.orders), key=lambda f: by_priority(f[0])):
            slip.held -= qty
            if slip.cancelled:
                continue
            slip.left += qty
            if slip.rerouted:
                self.reroute(slip, qty)
                continue
            back = True
            if self.is_trading(item.symbol):
                traded |= self.hit(slip, slip.limit)
                if slip.left and slip.limit is None:
                    self.reroute(slip)
        if traded:
            self.off.pop(item.symbol, None)
        elif back:
            self.off.setdefault(item.symbol, item.side)

    def rotate(self, root, last_sales):
        self.open.add(root)
        for symbol in sorted({slip.symbol for slip in self.slips.values() if self.root(slip.symbol) == root}):
            if self.is_trading(symbol):
                self.open_series(symbol, last_sales.get(symbol))

    def open_series(self, symbol, last_sale):
        for side, other in OTHER.items():
            if edge := self.auto(symbol, other):
                ours, theirs = self.reaching(symbol, side, edge), self.reaching(symbol, other, edge)
                if (excess := size(ours) - size(theirs)) > 0:
                    contra = self.use(first_come(theirs, size(theirs)))
                    contra += self.deal(symbol, excess) if self.wheels[self.root(symbol)] else []
                    self.pair(symbol, side, self.use(first_come(ours, sum(q for _, q in contra))), contra, edge)
                    for slip in ours:
                        if slip.left:
                            self.reroute(slip)
                    return
        price, qty = self.best_opening(symbol, last_sale)
        buys, sells = (self.use(first_come(self.queue(symbol, side), qty)) for side in OTHER)
        self.pair(symbol, "buy", buys, sells, price)
        for side in OTHER:
            for slip in self.queue(symbol, side):
                if slip.limit is None:
                    self.reroute(slip)

    def best_opening(self, symbol, last_sale):
        """Tries every tick within the autoquote or, where it has no side, within the orders' own prices."""
        bid, ask, ticks = self.auto(symbol, "buy"), self.auto(symbol, "sell"), self.floor.ticks(symbol)
        queues = {side: self.queue(symbol, side) for side in OTHER}
        marks = [slip.price for queue in queues.values() for slip in queue if slip.price]
        if not all(queues.values()) or not (marks or bid or ask or last_sale):
            return None, 0
        price = bid or (ticks.under if ask else min(marks, default=last_sale))
        highest, volumes = ask or max([*marks, price]), {}
        while price <= highest:
            volumes[price] = min(size(s for s in queues[side] if would_trade(side, s.price, price)) for side in OTHER)
            price = ticks.above(price)
        most = max(volumes.values())
        best = [price for price, volume in volumes.items() if volume == most]
        twice_middle = (bid or 0) + ask if ask else best[0] + best[-1]
        return min(best, key=lambda price: abs(2 * price - twice_middle)), most

    def settle(self, symbol):
        if symbol in self.off and not self.locked(symbol, self.off[symbol]):
            del self.off[symbol]

    def close(self):
        self.open, self.autoquotes, self.fired, self.off = set(), {}, 0, {}
        for slip in self.slips.values():
            if not slip.terms.gtc or self.floor.series[slip.symbol].expiry <= self.floor.day:
                self.cancel(slip)

    def begin_day(self):
        for slip in self.slips.values():
            if self.floor.series[slip.symbol].expiry < self.floor.day:
                self.cancel(slip)
