"""From a model as the user describes it to a system that rates: the written, generated, complete or tuned rules."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from ..core.wording import listed, mid_sentence
from .inference import ANY, FIRES, FuzzySystem, Integers, gaussian, root_mean_square, row_sums
from .kromonov import RATIOS, Array
from .notation import INPUT_NAMES, LETTERS, TERMS, FuzzyRule, write_rules
from .parameters import FuzzyInput, OutputTerm, RatingParameters
from .tuning import Sample, Tuning

# Each use of random banks has a stream of its own, so a model is never judged on banks that shaped it.
COMPARING, GENERATING, FITTING, HOLDING_OUT = range(4)
FITTED_BANKS = 1000
_DRAWS_A_RULE = 20


@dataclass(frozen=True)
class Design:
    """The inputs and all the terms: a fuzzy model less its rules."""

    inputs: tuple[FuzzyInput, ...]
    output_terms: tuple[OutputTerm, ...]

    @property
    def names(self) -> list[str]:
        return [entry.name for entry in self.inputs]

    @property
    def tops(self) -> Array:
        return np.array([entry.top for entry in self.inputs])

    @property
    def follows_kromonov(self) -> bool:
        weighted = {entry.name: (entry.top, entry.weight) for entry in self.inputs if entry.weight}
        return weighted == {name: (ratio.ideal, ratio.weight) for name, ratio in RATIOS.items()}

    def shares(self, values: Array) -> Array:
        return np.clip(values, 0, self.tops) / self.tops

    def index(self, shares: Array) -> Array:
        """The weighted mean of the inputs, out of 100. With the paper's inputs it is Kromonov's clipped index."""
        weights = np.array([entry.weight for entry in self.inputs])
        return 100 * row_sums(shares, weights / weights.sum())

    def random_banks(self, count: int, seed: int, stream: int) -> Sample:
        shares = np.random.default_rng([seed, stream]).random((count, len(self.inputs)))
        return Sample(shares, self.index(shares))

    def terms(self, part: str) -> Array:
        return np.array([[getattr(entry, f"{term}_{part}") for term in TERMS] for entry in self.inputs])

    def output(self, part: str) -> Array:
        return np.array([getattr(term, part) for term in self.output_terms])

    def output_fit(self, ratings: Array) -> Array:
        """Ratings × output terms: the log of each membership, which unlike the membership cannot underflow."""
        return -0.5 * ((ratings[:, None] - self.output("centre")) / self.output("width")) ** 2

    def system(self, conditions: Integers, outputs: Integers, weights: Array | None = None) -> FuzzySystem:
        terms = self.terms("centre"), self.terms("width"), self.output("centre"), self.output("width")
        return FuzzySystem(*terms, conditions, outputs, np.ones(len(outputs)) if weights is None else weights)

    def rules_of(self, system: FuzzySystem) -> list[FuzzyRule]:
        terms = np.full((len(system.outputs), len(INPUT_NAMES)), ANY)
        terms[:, [INPUT_NAMES.index(name) for name in self.names]] = system.conditions
        rows = zip(terms.tolist(), system.outputs.tolist(), system.weights.tolist(), strict=True)
        return [FuzzyRule("".join(LETTERS[term] for term in row), output, weight) for row, output, weight in rows]

    def in_words(self, system: FuzzySystem, rule: int) -> str:
        asked = zip(self.inputs, system.conditions[rule], strict=True)
        clauses = [f"{mid_sentence(entry.label)} is {TERMS[term]}" for entry, term in asked if term != ANY]
        verdict = f"stability is {self.output_terms[system.outputs[rule]].label}"
        return f"If {listed(clauses)}, then {verdict}." if clauses else f"In any case, {verdict}."

    def as_parameters(self, system: FuzzySystem) -> dict[str, Any]:
        """The values that make `system` the user's own model, to edit and to save."""
        inputs = [
            entry.model_dump()
            | {f"{term}_centre": round(centre, 4) for term, centre in zip(TERMS, centres, strict=True)}
            | {f"{term}_width": round(width, 4) for term, width in zip(TERMS, widths, strict=True)}
            for entry, centres, widths in zip(self.inputs, system.centres.tolist(), system.widths.tolist(), strict=True)
        ]
        outputs = zip(self.output_terms, system.output_centres.tolist(), system.output_widths.tolist(), strict=True)
        return {
            "rules": "paper",
            "rule_count": RatingParameters.model_fields["rule_count"].default,
            "own_rules": write_rules(self.rules_of(system)),
            "inputs": inputs,
            "output_terms": [
                {"label": term.label, "centre": round(centre, 3), "width": round(width, 3)}
                for term, centre, width in outputs
            ],
        }


@lru_cache(maxsize=16)
def written(design: Design, rules: tuple[FuzzyRule, ...]) -> FuzzySystem:
    """What a rule asks of an input that the model lacks is left out."""
    places = [INPUT_NAMES.index(name) for name in design.names]
    conditions = np.array([[LETTERS.index(rule.terms[place]) for place in places] for rule in rules])
    return design.system(conditions, np.array([r.output for r in rules]), np.array([r.weight for r in rules]))


@lru_cache(maxsize=16)
def generated(design: Design, count: int, seed: int) -> FuzzySystem:
    """The paper's way: a random bank's best-fitting terms, and its index's, make a rule. Repeats are skipped."""
    banks = design.random_banks(_DRAWS_A_RULE * count, seed, GENERATING)
    conditions = gaussian(banks.shares[..., None], design.terms("centre"), design.terms("width")).argmax(axis=2)
    outputs = design.output_fit(banks.targets).argmax(axis=1)
    codes = conditions @ 3 ** np.arange(len(design.inputs)) * len(design.output_terms) + outputs
    first = np.sort(np.unique(codes, return_index=True)[1])[:count]
    return design.system(conditions[first], outputs[first])


@lru_cache(maxsize=16)
def complete(design: Design) -> FuzzySystem:
    """Every combination of terms, judged at their centres. An index midway between two output terms gets both."""
    count = len(design.inputs)
    conditions = np.indices((3,) * count).reshape(count, -1).T
    fit = design.output_fit(design.index(np.clip(design.terms("centre"), 0, 1)[np.arange(count), conditions]))
    combination, outputs = np.nonzero(fit >= fit.max(axis=1, keepdims=True) - 1e-9)
    return design.system(conditions[combination], outputs)


@lru_cache(maxsize=16)
def tuning_to_index(design: Design, rules: tuple[FuzzyRule, ...], seed: int) -> Tuning:
    fitted, held_out = (design.random_banks(FITTED_BANKS, seed, stream) for stream in (FITTING, HOLDING_OUT))
    return Tuning(written(design, rules), fitted, held_out)


@dataclass(frozen=True)
class RatedSample:
    """Random banks, rated both ways."""

    index: Array
    fuzzy: Array
    strongest: Array

    def rmse(self, first: int | None = None) -> float:
        return root_mean_square((self.fuzzy - self.index)[:first])

    @property
    def uncovered(self) -> float:
        return float(np.mean(self.strongest < FIRES))


@lru_cache(maxsize=16)
def compare(design: Design, system: FuzzySystem, samples: int, seed: int) -> RatedSample:
    banks = design.random_banks(samples, seed, COMPARING)
    return RatedSample(banks.targets, *system.rate(banks.shares))
