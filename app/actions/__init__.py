"""What the user can do. An action takes a study and gives the next analysis."""

from typing import Annotated

from pydantic import Field

from .base import Outcome, perform
from .editing import DiscardEdits, EditCount, MergePoints, PasteCounts, Rename, TransposeTable
from .mapping import Flip, MovePoints, ResetMoves, SetOption, ToggleDimension
from .marking import (
    EditGroup,
    JoinGroup,
    MakeGroup,
    NameSets,
    PlaceLabels,
    RemoveGroup,
    RenameLabel,
    ResetLabels,
    ShowLabels,
)
from .recoding import (
    AnalyseClass,
    Bin,
    MoveCategory,
    PoolCategories,
    ResetCategories,
    SetOrdered,
    SetPassive,
    SetVariableRole,
    TreatRare,
)
from .roles import AddPoints, Restore, SetRole, Subset
from .stability import CancelJob

AnyAction = Annotated[
    AnalyseClass
    | MoveCategory
    | SetOrdered
    | SetPassive
    | Bin
    | PoolCategories
    | ResetCategories
    | SetVariableRole
    | TreatRare
    | CancelJob
    | AddPoints
    | Restore
    | SetRole
    | Subset
    | DiscardEdits
    | EditCount
    | MergePoints
    | PasteCounts
    | Rename
    | TransposeTable
    | Flip
    | MovePoints
    | ResetMoves
    | SetOption
    | ToggleDimension
    | EditGroup
    | JoinGroup
    | MakeGroup
    | NameSets
    | PlaceLabels
    | RemoveGroup
    | RenameLabel
    | ResetLabels
    | ShowLabels,
    Field(discriminator="type"),
]

__all__ = ["AnyAction", "MovePoints", "Outcome", "perform"]
