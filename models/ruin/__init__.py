"""The probability of a bank's ruin, and the starting capital that holds it down.

    R_n = R_{n−1}·(1 + φ_n) + Y_n − Z_n,    ψ(x) = E[ψ(x·(1 + φ) + Y − Z)],    ψ = 1 below zero

φ is the return on capital, Y the inflow, Z the payout, and ψ(x) the probability that R ever falls below zero from x.
`curve` has a row for each starting capital on a grid.

N. S. Gonchar, "Mathematical Model of Banking Operation", Cybernetics and Systems Analysis 51(3), 2015.

    >>> from almlab.models import run
    >>> round(run("ruin").summary["ruin_probability"], 4)
    0.0033
"""

from ..core.model import Model, Preset
from .history import HISTORY
from .parameters import RuinParameters
from .result import run

PRESETS = {
    "paper": Preset("The paper's example", "The inflow covers 91% of the largest payout, and lending pays well."),
    "thin_inflow": Preset(
        "Thin inflow",
        "Made up: the inflow only matches the average payout, so no bound for all time applies.",
        {"inflow": 0.5, "capital": 1.0},
    ),
    "heavy": Preset(
        "Heavy-tailed payouts",
        "The paper's second example, with an inflow that its corrected bound admits and a target of 0.1%.",
        {"payouts": "heavy", "inflow": 670.0, "capital": 1000.0, "target": 0.001},
    ),
    "paper_heavy": Preset(
        "The paper's unbounded payouts, as printed",
        "Its capital of 1,248.3, with the inflow of 290 that gives it. Both rest on a slip in T₀.",
        {"payouts": "heavy", "inflow": 290.0, "capital": 1248.3},
    ),
    "generous": Preset(
        "Generous dividends",
        "Made up: capital barely grows after dividends, so safety takes a great deal of it.",
        {"gamma1": 0.01, "gamma2": 0.13, "gamma3": 0.86, "inflow": 0.55, "capital": 5.0},
    ),
}

MODEL = Model("ruin", "Ruin probability and starting capital", RuinParameters, run, PRESETS, inputs={"data": HISTORY})
