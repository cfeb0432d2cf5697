"""The one error that bad input raises."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches


@dataclass(frozen=True)
class Problem:
    message: str
    parameters: tuple[str, ...] = ()


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and what would be right.

    `parameters` names those at fault, so that a page can put the message beside their controls.
    """

    def __init__(self, message: str, *parameters: str) -> None:
        super().__init__(message)
        self.problems = [Problem(message, parameters)]

    @classmethod
    def gather(cls, problems: list[Problem]) -> "InputError":
        error = cls("\n".join(problem.message for problem in problems))
        error.problems = problems
        return error


def shorten(text: str, limit: int = 60) -> str:
    return text if len(text) <= limit else text[: limit - 1] + "…"


def unknown(kind: str, name: str, known: Iterable[str]) -> str:
    """The message for a name that does not exist, with the nearest one that does."""
    names = list(known)
    nearest = get_close_matches(shorten(name).lower(), names, n=1, cutoff=0.5)
    hint = f"Did you mean '{nearest[0]}'?" if nearest else f"Choose from: {', '.join(names)}."
    return f"Unknown {kind} '{shorten(name)}'. {hint}"
