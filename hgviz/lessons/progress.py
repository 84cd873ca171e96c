"""What a student has put in each exercise, in the form that their browser keeps."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass, field

VERSION = 1
Attempt = list[int] | str | None  # things picked, or text


@dataclass
class Trial:
    """One exercise."""

    attempt: Attempt = None
    checked: Attempt = None  # the attempt that was marked last
    solved: bool = False  # It stays so, whatever is tried afterwards.


@dataclass
class Progress:
    trials: dict[str, Trial] = field(default_factory=dict)  # by "lesson/step"

    def trial(self, lesson: str, step: int) -> Trial:
        return self.trials.setdefault(f"{lesson}/{step}", Trial())

    def to_text(self) -> str:
        begun = {
            place: asdict(trial)
            for place, trial in self.trials.items()
            if trial.attempt or trial.checked is not None
        }
        return json.dumps({"version": VERSION, "trials": begun})

    def restore(self, text: str) -> None:
        """Take what a browser kept. Work done here since comes first, and damage is skipped."""
        with suppress(ValueError, TypeError, KeyError, AttributeError):
            stored = json.loads(text)
            for place, kept in stored["trials"].items() if stored["version"] == VERSION else ():
                own = self.trials.setdefault(place, Trial())
                own.solved |= kept["solved"] is True
                if not own.attempt:
                    own.attempt, own.checked = _attempt(kept["attempt"]), _attempt(kept["checked"])


def _attempt(kept: object) -> Attempt:
    if isinstance(kept, list):
        return [number for number in kept if type(number) is int]
    return kept if isinstance(kept, str) else None
