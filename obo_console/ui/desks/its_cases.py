"""A stock's open ITS cases, above its messages, and the answers to them."""

from functools import partial

from obo_console.engine.stocks.state import Stock, Through
from obo_console.market.clock import hms
from obo_console.ui.desks.stock_lines import is_live, through_text
from obo_console.ui.modes.entry import second_look
from obo_console.ui.modes.mode import Confirm
from obo_console.ui.modes.picker import Choice, Picker, among
from obo_console.ui.readback import read_back
from obo_console.ui.text import Piece, Span, dim
from obo_console.ui.widgets.table import Col, LiveTable, NotNow
from obo_console.ui.workstation import Workstation


class Cases(LiveTable[str]):
    """Its keys are 'XYZ through 0', 'XYZ lock NYSE' and 'XYZ message 0'."""

    def __init__(self, post: Workstation) -> None:
        super().__init__(
            "cases", "ITS", (Col("Time", spare=1), Col("Cases, then messages", loose=True)), self._cells, "No messages."
        )
        self._post = post
        self.open_cases: list[str] = []

    def update(self, stock: Stock | None) -> None:
        floor, now, messages = self._post.floor, self._post.now, []
        self.open_cases = []
        if stock:
            self.open_cases += (
                f"{stock.symbol} through {n}" for n, t in enumerate(stock.throughs) if is_live(floor, t, now)
            )
            self.open_cases += (
                f"{stock.symbol} lock {market}" for market, how in stock.locks.items() if how != "settled"
            )
            messages = [f"{stock.symbol} message {n}" for n in reversed(range(len(stock.messages)))]
        if not self.active and self.selected not in self.open_cases:
            self.reset()
        self.set_rows(self.open_cases + messages)

    def _parts(self, key: str) -> tuple[Stock, str, str]:
        symbol, kind, which = key.split()
        return self._post.floor.stocks[symbol], kind, which

    def text(self, key: str) -> Span:
        stock, kind, which = self._parts(key)
        if kind == "through":
            return through_text(self._post.floor, stock, stock.throughs[int(which)], self._post.now)
        if kind == "lock":
            complained = stock.locks[which] == "complained"
            return (
                Span(f"ANSWER: {which} complains of the lock", "alarm")
                if complained
                else Span(f"Locked with {which}", "warn*")
            )
        message = stock.messages[int(which)]
        return Span(f"{'→' if message.sent else '←'} {message.market} {message.kind}: {message.text}")

    def _cells(self, key: str) -> list[Piece]:
        stock, kind, which = self._parts(key)
        at = None if kind == "lock" else (stock.throughs if kind == "through" else stock.messages)[int(which)].at
        return [dim(hms(at) if at else ""), self.text(key)]

    def _through_answers(self, stock: Stock, through: Through) -> dict[str, str]:
        trade, market, price = through.trade, through.market, self._post.floor.ticks(stock.symbol).say(through.price)
        if trade is None:
            return {f"Complain to {market}": f"complain {stock.symbol} {market}"}
        answers = {f"Satisfy {market}": f"satisfy {trade} {market}"}
        if through.standing == "open":
            answers = {f"Record {market}'s complaint": f"complaint {trade} {market}"}
        answers[f"Correct to {price}"] = f"correct {trade} @{price} reason=trade-through"
        return answers | {f"Break {trade}": f"break {trade} reason=trade-through"}

    def _answer(self, name: str, ticket: str) -> None:
        post, send = self._post, partial(self._post.send, ticket, done=self.acted)
        if ticket.startswith("complain"):
            send()
        else:
            post.open(Confirm(post, second_look(post, ticket, f"{name}.") or "", send))

    def answer(self) -> None:
        """Offer each way out, with what the engine says would come of it."""
        post = self._post
        post.check_may_write()
        if not self.open_cases:
            raise NotNow("No trade-through or locked market is open in this stock.")
        key = self.selected if self.selected in self.open_cases else self.open_cases[0]
        stock, kind, which = self._parts(key or "")
        if kind == "through":
            answers = self._through_answers(stock, stock.throughs[int(which)])
        elif stock.locks[which] == "complained":
            answers = {f"Satisfy {which}": f"satisfy {stock.symbol} {which}"}
        else:
            answers = {f"Record {which}'s complaint": f"complaint {stock.symbol} {which}"}
        choices = [
            Choice(name, read_back(post.floor, post.preview(ticket)), partial(self._answer, name, ticket))
            for name, ticket in answers.items()
        ]
        post.open(Picker(post, self.text(key or "").text, among(choices)))
