"""The desks. A new desk adds its line here, and its state to the floor."""

from obo_console.engine.cabinet import rules as cabinet
from obo_console.engine.desk import Desk
from obo_console.engine.ebook import rules as ebook
from obo_console.engine.flex import rules as flex
from obo_console.engine.spreads import rules as spreads
from obo_console.engine.stocks import rules as stocks
from obo_console.engine.trigger import rules as trigger
from obo_console.market.terms import DeskName

DESKS: dict[DeskName, Desk] = {
    "ebook": ebook.DESK,
    "trigger": trigger.DESK,
    "cabinet": cabinet.DESK,
    "flex": flex.DESK,
    "stocks": stocks.DESK,
    "spreads": spreads.DESK,
}
