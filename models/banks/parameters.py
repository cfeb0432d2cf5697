"""Which bank and peers, the shock, and how customers behave."""

from dataclasses import replace
from datetime import date
from typing import Annotated, Literal

from pydantic import BeforeValidator

from ..book_settings import Bank
from ..core.parameters import About, Parameters, describe
from ..income.parameters import BASE_RATES, SHOCK, BaseRates
from ..rates.bank_pricing import BEHAVIOUR
from ..rates.parameters import MarketParameters

NEAREST = 100
_MARKET = {name: field.about for name, field in describe(MarketParameters).items()}
_BETA = replace(_MARKET["pass_through"], help="The median bank's. Each bank's is scaled by its own deposit costs.")
_PEERS = {"size": f"The {NEAREST} nearest in size", "state": "In the same state", "list": "A list", "all": "All banks"}


def _as_text(banks: object) -> object:
    return (
        "; ".join(map(str, banks)) if isinstance(banks, list | tuple) else str(banks) if type(banks) is int else banks
    )


class BanksParameters(Parameters):
    bank: Bank = None
    as_of: Annotated[date | None, About("Quarter", none="the latest file's")] = None
    peers: Annotated[Literal["size", "state", "list", "all"], About("Peers", labels=_PEERS)] = "size"
    peer_list: Annotated[
        str, BeforeValidator(_as_text), About("List of peers", help="Names or RSSD numbers, with ; between them.")
    ] = ""
    shock: Annotated[float, SHOCK] = 0.02
    base_rates: Annotated[BaseRates, BASE_RATES] = "held"
    pass_through: Annotated[float, _BETA] = BEHAVIOUR["pass_through"]
    speed: Annotated[float, _MARKET["speed"]] = BEHAVIOUR["speed"]
    prepayment: Annotated[float, _MARKET["prepayment"]] = BEHAVIOUR["prepayment"]
    zero_rate: Annotated[float | None, _MARKET["zero_rate"]] = None
