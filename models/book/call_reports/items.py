"""The items of the call report that are read. Each is known by the last four characters of its code."""


def _run(letters: str, first: int, last: int) -> tuple[str, ...]:
    return tuple(f"{letters}{number:0{4 - len(letters)}}" for number in range(first, last + 1))


OTHER_SECURITIES, PASS_THROUGHS, OTHER_MBS = _run("A", 549, 554), _run("A", 555, 560), _run("A", 561, 562)
HOME_LOANS, OTHER_LOANS = _run("A", 564, 569), _run("A", 570, 575)
SMALL_TIME_DEPOSITS, LARGE_TIME_DEPOSITS = _run("HK", 7, 10), _run("HK", 12, 15)
ADVANCES, OTHER_BORROWING = _run("F", 55, 58), _run("F", 60, 63)
ISSUERS: dict[tuple[str, ...], dict[str, tuple[str, ...]]] = {
    OTHER_SECURITIES: {"1": ("0211", "1287"), "2a": ("HT50", "HT53")},
    PASS_THROUGHS: {"1": ("G300", "G303"), "2a": ("G304", "G307", "HT54", "HT57")},
    OTHER_MBS: {"2a": ("G312", "G315", "K142", "K145", "K150", "K153")},
}
"""For each kind of security, the carrying amounts of the issuers that give it a liquidity level."""
UNDRAWN = {"retail": ("3814", "3815"), "corporate": ("F164", "F165", "6550", "J457", "J459"), "financial": ("J458",)}
INTEREST = {
    "loans": ("4010", "4065"),
    "securities": ("B488", "B489", "4060"),
    "balances": ("4115", "4020"),
    "other": ("4069", "4518"),
    "demand": ("4508", "0093", "4172"),
    "time": ("HK03", "HK04"),
    "borrowing": ("4180", "4185", "4200", "GW44"),
}

SCHEDULES = {
    "RC": (
        "2170", "2948", "3210", "3000", "0081", "0071", "B987", "B989", "2200", "6631", "B993", "B995", "3200",
        "6636", "3230", "3839", "2145", "3545",
    ),
    "RCA": ("0090",),
    "RCB": (
        "1754", "1771", "1772", "1773", "0416",
        *(item for bands, levels in ISSUERS.items() for own in (bands, *levels.values()) for item in own),
    ),
    "RCCI": ("2122", "A247", *HOME_LOANS, *OTHER_LOANS),
    "RCE": ("2365", *SMALL_TIME_DEPOSITS, *LARGE_TIME_DEPOSITS),
    "RCL": tuple(item for own in UNDRAWN.values() for item in own),
    "RCM": (*ADVANCES, *OTHER_BORROWING),
    "RCO": ("5597",),
    "RCRI": ("8274",),
    "RI": ("4074", *(item for own in INTEREST.values() for item in own)),
}  # fmt: skip
NEEDED = ("RC", "RCB", "RCCI", "RCE", "RCM", "RI")
"""No book can be made without these."""
_FOR_RATIOS = ("6636", "3230", "3839", "2145", "3545", "1772", "4074")
OF_A_BOOK = tuple(item for name in (*NEEDED, "RCL") for item in SCHEDULES[name] if item not in _FOR_RATIOS)
"""Nor if one of these is withheld."""
WITH_FOREIGN_OFFICES = ("2200", "6631", "6636")
"""These are domestic plus foreign. Any other is consolidated, or else domestic."""
DOMESTIC_DEPOSITS = "RCON2200"
