"""One screen a desk. A screen shows the floor and writes tickets; it holds no rule."""

from obo_console.ui.desks.book import BookDesk
from obo_console.ui.desks.cabinet import CabinetDesk
from obo_console.ui.desks.desk import Desk
from obo_console.ui.desks.flex import FlexDesk
from obo_console.ui.desks.its import ItsDesk
from obo_console.ui.desks.reports import ReportsDesk
from obo_console.ui.desks.spreads import SpreadsDesk
from obo_console.ui.desks.trigger import TriggerDesk

DESKS: tuple[type[Desk], ...] = (BookDesk, TriggerDesk, CabinetDesk, FlexDesk, ItsDesk, SpreadsDesk, ReportsDesk)
