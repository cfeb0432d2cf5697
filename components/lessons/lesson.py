"""A lesson file, format 1, and the messages for one that is faulty."""

import tomllib
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, StringConstraints, ValidationError
from pydantic_core import ErrorDetails

from ...models.core.errors import InputError, shorten, unknown

FORMAT = 1
MAX_BYTES = 100_000
MAX_VARIANTS = 30
Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=1000)]


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, strict=True)


class Step(_Strict):
    preset: str | None = None
    values: dict[str, Any] = {}
    tab: str | None = None
    question: Text
    choices: list[Text] = Field([], min_length=2, max_length=5)
    answer: Text
    """One of the choices. With no choices it is a figure, such as after.survival_days, and a number is asked for."""
    within: float = Field(0.01, ge=0, le=1)
    """How near that number must come, as a share of the answer."""
    vary: dict[str, Annotated[list[Any], Field(min_length=1, max_length=MAX_VARIANTS)]] = {}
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


class Lesson(_Strict):
    format: Literal[1]
    page: str
    title: Text
    steps: list[Step] = Field(min_length=1, max_length=12)


def _explain(error: ErrorDetails) -> str:
    place, step = error["loc"], ""
    if len(place) > 1 and place[0] == "steps":
        step, place = f", step {int(place[1]) + 1}", place[2:]
    key = str(place[0]) if place else "steps"
    if error["type"] == "extra_forbidden":
        return f"{step}: {unknown('key', key, (Step if step else Lesson).model_fields)}"
    if error["type"] == "missing":
        return f"{step}: '{key}' is missing."
    return f"{step}: '{key}' is not right. {error['msg']}."


def parse_toml(content: bytes, source: str) -> dict[str, Any]:
    if len(content) > MAX_BYTES:
        raise InputError(f"{source}: A lesson may take at most {MAX_BYTES // 1000} kB.")
    try:
        return tomllib.loads(content.decode("utf-8-sig"))
    except UnicodeDecodeError:
        raise InputError(f"{source}: This is not UTF-8 text. Save it with that encoding.") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{source}: This is not valid TOML. {error}.") from None


def parse_lesson(document: dict[str, Any], source: str) -> Lesson:
    version = document.get("format")
    if type(version) is not int or version != FORMAT:
        newer = type(version) is int and version > FORMAT
        cause = f"It has format {version}, and this ALM Lab reads format {FORMAT}. Upgrade to open it."
        raise InputError(f"{source}: {cause if newer else f'Begin the file with the line format = {FORMAT}.'}")
    try:
        lesson = Lesson.model_validate(document)
    except ValidationError as error:
        # A misspelt key is also a missing one, and the first message is the one that helps.
        first = min(error.errors(), key=lambda found: found["type"] != "extra_forbidden")
        raise InputError(source + _explain(first)) from None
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
