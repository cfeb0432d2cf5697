"""A rating model rebuilt in scikit-fuzzy from its parameters. Shared by the tests and the benchmark."""

import functools
import operator
import warnings

import numpy as np
import skfuzzy
from skfuzzy import control

TERMS = {"L": "low", "M": "medium", "H": "high"}


def scikit_rater(parameters, input_points=1001, output_points=401):
    """Returns a function from one bank's inputs, by name, to its rating."""
    inputs = {}
    for entry in parameters.inputs:
        variable = inputs[entry.name] = control.Antecedent(np.linspace(0, entry.top, input_points), entry.name)
        for letter, term in TERMS.items():
            centre, width = (entry.top * getattr(entry, f"{term}_{part}") for part in ("centre", "width"))
            variable[letter] = skfuzzy.gaussmf(variable.universe, centre, width)
    rating = control.Consequent(np.linspace(0, 100, output_points), "rating")
    for number, term in enumerate(parameters.output_terms):
        rating[str(number)] = skfuzzy.gaussmf(rating.universe, term.centre, term.width)

    rules = []
    for terms, output, weight in parameters.written_rules:
        letters = {name: terms[int(name[1]) - 1] for name in inputs}
        conditions = [inputs[name][letter] for name, letter in letters.items() if letter != "-"]
        rules.append(control.Rule(functools.reduce(operator.and_, conditions), rating[str(output)] % weight))
    simulation = control.ControlSystemSimulation(control.ControlSystem(rules), cache=False)

    def rate(bank):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)
            simulation.inputs(bank)
            simulation.compute()
        return simulation.output["rating"]

    return rate
