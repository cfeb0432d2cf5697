"""A made-up bank's export at two month ends, in a system's own words."""

EXPORT = """product,SLD,rate,maturity,as_of
cash,{cash},0.02,,{day}
loan,{loans},0.05,2036-06-30,{day}
demand_deposit,900,0.01,,{day}
"""
MAY, JUNE = "2026-05-31", "2026-06-30"


def write_export(folder, day):
    cash = {MAY: 500, JUNE: 300}[day]
    path = folder / f"{day}.csv"
    path.write_text(EXPORT.format(day=day, cash=cash, loans=1000 - cash))
    return path
