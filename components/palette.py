"""One palette for both themes: each colour has a contrast of at least 3:1 on either background.

The hues follow Okabe and Ito's set for colour-blind readers, and the baseline is always dashed as well.
"""

BLUE = "#2b7bd4"
ORANGE = "#d47510"
GREEN = "#0f9679"
PURPLE = "#a866c4"
GOLD = "#a38c00"
SKY = "#2a9cbc"
RED = "#dc4a3d"
GREY = "#7f8a99"

ASSETS = BLUE
LIABILITIES = ORANGE
EQUITY = GREEN
BASELINE = GREY
STRESS = RED
SERIES = (BLUE, ORANGE, GREEN, PURPLE, GOLD, SKY, RED, GREY)

AREA_OPACITY, FILL_OPACITY = 0.8, 0.2

SEQUENTIAL = ("#e8f1fb", "#9cc4ee", BLUE, "#173f73")
DIVERGING = (RED, "#f2efe9", BLUE)
ON_DARK = {SEQUENTIAL[0]: "#1a2739", SEQUENTIAL[1]: "#21497a", SEQUENTIAL[3]: "#b3d3f6", DIVERGING[1]: "#2a3342"}
"""A heat map's palest colours would glare on a dark page, so there its scale runs from dark to light."""


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"
