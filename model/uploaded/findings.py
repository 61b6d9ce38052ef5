"""What the user is told about a reading."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, Self

from data.uploads.errors import quoted
from data.uploads.meaning.runs import Run


class Switch(NamedTuple):
    """Rival `columns`, their life expectancy, and the (file, column) pairs to ignore for it."""

    columns: str
    life_expectancy: float
    ignored: list[tuple[str, str]]

    @classmethod
    def to(cls, used: Iterable[Run], years: float, rivals: Iterable[Run]) -> Self:
        own = dict.fromkeys((run.context.file, run.column.heading.label) for run in used)
        others = dict.fromkeys((run.context.file, run.column.heading.label) for run in rivals)
        names = " with ".join(quoted(label) for _, label in own)
        return cls(names, years, [column for column in others if column not in own])


@dataclass
class Findings:
    """`warnings` put the result in doubt, `confirmations` bear it out, and `notes` do neither.

    `switches` has, for a warning of rival columns, the ways to settle it. `runs` are the deaths,
    rates or life-table columns that were read.
    """

    warnings: list[str] = field(default_factory=list)
    confirmations: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    switches: dict[str, list[Switch]] = field(default_factory=dict)
    runs: list[Run] = field(default_factory=list)

    def extend(self, other: "Findings") -> None:
        self.warnings += other.warnings
        self.confirmations += other.confirmations
        self.notes += other.notes
        self.switches |= other.switches
