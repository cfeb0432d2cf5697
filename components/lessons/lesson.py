"""A lesson file, format 1."""

from typing import Annotated, Any, Literal

from pydantic import Field, StringConstraints

from ...models.core.errors import InputError, shorten
from ...models.core.toml_files import Section, validated

MAX_BYTES = 100_000
MAX_VARIANTS = 30
Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=1000)]


class Step(Section):
    preset: str | None = None
    values: dict[str, Any] = Field({})
    tab: str | None = None
    question: Text
    choices: list[Text] = Field([], min_length=2, max_length=5)
    answer: Text
    """One of the choices. With no choices it is a figure, such as after.survival_days, and a number is asked for."""
    within: float = Field(0.01, ge=0, le=1)
    """How near that number must come, as a share of the answer."""
    vary: dict[str, Annotated[list[Any], Field(min_length=1, max_length=MAX_VARIANTS)]] = Field({})
    """Starting values that differ by team: each takes the next of every list."""
    move: dict[str, Any] = Field(min_length=1)
    """The values that are set once the student has predicted."""
    show: str | None = None
    """The tab that opens then, if it is another."""
    explanation: Text
    claims: list[Text] = Field(min_length=1, max_length=20)

    def for_team(self, team: int) -> "Step":
        own = {name: options[team % len(options)] for name, options in self.vary.items()}
        return self.model_copy(update={"values": self.values | own})


class Lesson(Section):
    format: Literal[1]
    page: str
    title: Text
    steps: list[Step] = Field(min_length=1, max_length=12)


def parse_lesson(document: dict[str, Any], source: str) -> Lesson:
    lesson = validated(Lesson, document, source)
    for number, step in enumerate(lesson.steps, 1):
        if len({len(options) for options in step.vary.values()}) > 1:
            raise InputError(f"{source}, step {number}: The lists under 'vary' must have one length.")
        if not step.choices and "after." not in step.answer:
            raise InputError(
                f"{source}, step {number}: 'choices' is missing. To ask for a number, set answer to after.NAME."
            )
        if step.choices and step.choices.count(step.answer) != 1:
            cause = f"The answer '{shorten(step.answer)}' must be exactly one of the choices, word for word."
            raise InputError(f"{source}, step {number}: {cause}")
    return lesson
