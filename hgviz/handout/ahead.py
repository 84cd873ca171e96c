"""Which values of a choice a handout works out ahead."""

from typing import Any

from hgviz.panes.blocks import Choice

FEW_PINS = 60  # Past so many, ε has only these steps.
FEW_STEPS = 0.0, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0


def is_cut_short(choice: Choice) -> bool:
    """Whether the choice has values that a handout leaves out."""
    too_many = choice.most_ahead is not None and len(choice.options) > choice.most_ahead
    return too_many or _only_typed(choice)


def _only_typed(choice: Choice) -> bool:
    """A text that comes with options becomes a menu of those."""
    return choice.widget == "text" and not choice.options


def option_name(choice: Choice, value: Any) -> str:
    """Among the options of pills it is a number, with a bit for each item."""
    return str(sum(1 << i for i in value)) if choice.widget == "pills" else choice.label(value)


def values_ahead(choice: Choice) -> dict[str, Any]:
    """By the name of their option in the file."""
    if choice.widget == "pills":
        subsets = [choice.default]
        if not is_cut_short(choice):
            items = choice.options
            subsets = [[i for i in items if bits >> i & 1] for bits in range(2 ** len(items))]
        return {option_name(choice, subset): subset for subset in subsets}
    if choice.most_ahead == 1 or _only_typed(choice):
        return {"": choice.default}
    return {choice.label(value): value for value in choice.options[: choice.most_ahead]}
