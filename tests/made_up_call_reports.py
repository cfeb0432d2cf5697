"""Two made-up banks, in the layout of the FFIEC's bulk file."""

import zipfile

import pandas as pd

_SCHEDULES = {
    "RC {}": {
        "RCFD2170": 1000, "RCON2170": 1, "RCFD2948": 900, "RCFD3210": 98, "RCFD3000": 2, "RCFD0081": 10, "RCFD0071": 50,
        "RCON2200": 700, "RCFN2200": 100, "RCON6631": 200, "RCFDB995": 20,
        "RCON6636": 500, "RCFN6636": 100, "RCFD3230": 5, "RCFD3839": 35, "RCFD2145": 8,
    },
    "RCB {}(1 of 2)": {
        "RCFD1754": 100, "RCFD1771": 80, "RCFD1772": 210, "RCFD1773": 200, "RCFD1287": 150, "RCFD0416": 30,
    },
    "RCB {}(2 of 2)": {"RCFDA551": 180, "RCFDA560": 120, "RCFDA562": ""},
    "RCCI {}": {"RCFD2122": 600, "RCONA569": 190, "RCFDA570": 250, "RCFDA571": 150, "RCFDA247": 200},
    "RCE {}": {"RCONHK08": 70, "RCONHK13": 30, "RCON2365": 40},
    "RCM {}": {"RCFDF055": 60},
    "RCRI {}": {"RCFA8274": 90},
    "RI {}": {
        "RIAD4010": 30, "RIADB488": 6, "RIAD4115": 1, "RIAD0093": 5, "RIADHK03": 2, "RIAD4185": 3,
        "RIAD4074": 27,
    },
}  # fmt: skip
_BANKS = [
    ['"IDRSSD"', *(f"Financial Institution {word}" for word in ("Name", "City", "State"))],
    [11, "MADE-UP BANK", "EASTVILLE", "OH"],
    [12, "MADE-UP BANK", "WESTVILLE", "OR"],
]


def write_quarter(folder, day, without="?", scale=1, second=None, **changes):
    """`without` leaves out the parts that have it in their names. `second` has changes for bank 12 alone."""
    parts = {f"Bulk POR {day}": _BANKS}
    for name, items in _SCHEDULES.items():
        values = [changes.get(code, value) for code, value in items.items()]
        other = [(second or {}).get(code, value) for code, value in zip(items, values, strict=True)]
        values, other = ([own if isinstance(own, str) else own * scale for own in row] for row in (values, other))
        rows = [['"IDRSSD"', *items], ["", *["A LABEL"] * len(items)], [12, *other], [11, *values]]
        parts[f"Schedule {name.format(day)}"] = [[*row, ""] for row in rows]
    path = folder / f"FFIEC CDR Call Bulk All Schedules {day}.zip"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, rows in parts.items():
            if without not in name:
                archive.writestr(
                    f"FFIEC CDR Call {name}.txt", "".join("\t".join(map(str, row)) + "\r\n" for row in rows)
                )
    return path


def write_yields(folder, percent):
    """A flat made-up curve at the end of each month of 2018 to 2023. `percent` takes the months since 2021 ended."""
    days = pd.date_range("2018-01-31", "2023-12-31", freq="ME")
    rates = [percent(place - 47) for place in range(len(days))]
    path = folder / "yields.csv"
    pd.DataFrame({"Date": days, "3 Mo": rates, "2 Yr": rates, "30 Yr": rates}).to_csv(path, index=False)
    return path
