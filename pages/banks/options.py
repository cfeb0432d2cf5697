"""Choices that change the view, and no figure."""

from typing import Annotated

from ...models.banks.measures import MEASURES, MeasureName
from ...models.core.parameters import About, Parameters


class Ranking(Parameters):
    rank_by: Annotated[MeasureName, About("Rank by", labels={name: own.label for name, own in MEASURES.items()})] = (
        "unrealised_loss_share"
    )
    find: Annotated[str, About("Find a bank")] = ""
