"""Every colour in the app and its figures. The hues are Okabe and Ito's and Paul Tol's."""

from dataclasses import dataclass

SOURCE = "#1B84C4"  # Okabe–Ito blue, lightened enough to show on a dark page too
SINK = "#E69F00"
TIED = "#8E949C"
SIDES = (SOURCE, SINK, TIED)  # in the order of the solver's SOURCE, SINK, FREE
# The sides of a partition. Each is the furthest from those before, also for colour-blind eyes.
PARTS = (
    *(SOURCE, SINK, "#CC1144", "#DDCC99", "#55DDFF", "#BB3377"),
    *("#996600", "#99AA55", "#FF7799", "#6644BB", "#9988FF", "#AADD66"),
)
WRONG = "#D9433B"
ENVELOPE = "#009E73"  # and the gadgets that make it, which their numbers tell apart
GRID = "rgba(128,134,142,0.18)"

# For things that are told apart, not ranked. Blue and orange are kept for the sides.
SERIES = (
    *("#009E73", "#C4589A", "#8672D8", "#9A9A2E", "#B5683F", "#2FA7A7", "#DD6677", "#6E8B9E"),
    *("#6DBE45", "#B9A089", "#A23BC9", "#C92F2F"),
)
HYPEREDGES = tuple(SERIES[i] for i in (1, 3, 2, 4, 7, 6))  # none of them near the gadgets' green


def series(i: int) -> str:
    return SERIES[i % len(SERIES)]


def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


@dataclass(frozen=True)
class Theme:
    ink: str
    muted: str
    paper: str


LIGHT = Theme("#22262E", "#666D78", "#FFFFFF")
DARK = Theme("#FAFAFA", "#A9AFB8", "#0E1117")
