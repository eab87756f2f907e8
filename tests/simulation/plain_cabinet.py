"""The cabinet, on paper."""

from tests.simulation.plain_book import OTHER, Objection, PlainBook


class PlainCabinet(PlainBook):
    def arrive(self, slip, through=False):
        opening, in_crowd = slip.terms.position == "opening", slip.terms.member
        if opening and not in_crowd and not self.reaching(slip.symbol, OTHER[slip.side], slip.limit):
            raise Objection("no-closing-contra")
        self.hit(slip, slip.limit)
        if not opening and not in_crowd:
            self.slips[slip.name] = slip

    def cross(self, symbol, command):
        if any(self.reaching(symbol, side, command.price) for side in OTHER):
            raise Objection("yield-to-book")
        self.trade(symbol, "buy", command.buyer[0], command.seller[0], command.qty, command.price)

    def close(self):
        self.slips = {}
