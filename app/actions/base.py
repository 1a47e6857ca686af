"""What all actions share."""

from abc import abstractmethod
from typing import Any, ClassVar, NamedTuple

from ..model.analysis import Analysis
from ..model.base import Value
from ..model.figure_choices import mirrored
from ..studies import Study, study_of
from ..studies.following import follow_marking


class Action(Value):
    """A request for a change, named by its `type`."""

    #: Whether moves by hand still make sense after a change that needs a new fit.
    keeps_moves: ClassVar[bool] = False

    @abstractmethod
    def apply(self, study: Study) -> Analysis:
        """The analysis after the change."""

    def remark(self, study: Study) -> str:
        """What the user should be told, given the study before the change."""
        return ""


class Outcome(NamedTuple):
    """The study after an action, and anything the user should be told about it."""

    study: Study
    message: str = ""


def perform(action: Action, before: Study) -> Outcome:
    """Carry out an action. A new fit has its axes turned to face like the old ones."""

    def study(analysis: Analysis) -> Study:
        return study_of(before.source, analysis)

    after = study(action.apply(before))
    remark = action.remark(before)
    if after.fit_key == before.fit_key:
        return Outcome(after, remark)
    followed, lost = follow_marking(before, after)
    remark = f"{remark} {lost}".strip()
    if action.keeps_moves:
        return Outcome(study(followed), remark)
    dropped = "The map was computed afresh, without your moves. Undo brings them back."
    remark = f"{remark} {dropped}".strip() if before.analysis.moves else remark
    computed = study(followed.but(flips=(), moves=()))
    return Outcome(study(facing(computed, before)), remark)


def facing(computed: Study, before: Study) -> Analysis:
    """An unflipped study's analysis, with the flips that turn its axes like the earlier ones."""
    new: Any = computed.fit
    flips = new.flips_to_face(before.fit) if type(new) is type(before.fit) else ()
    analysis, mirror = computed.analysis.but(flips=flips), before.analysis.mirror
    # These flips keep the picture as it was, so they must not mirror its labels.
    edits = analysis.marking.labels
    shown = {key: mirrored(edit.offset, mirror) for key, edit in edits.items() if edit.offset}
    return analysis.but(marking=analysis.marking.with_offsets(shown, analysis.mirror))
