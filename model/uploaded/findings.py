"""What the user is told about a reading."""

from dataclasses import dataclass, field


@dataclass
class Findings:
    """`warnings` put the result in doubt, `confirmations` bear it out, and `notes` do neither."""

    warnings: list[str] = field(default_factory=list)
    confirmations: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def extend(self, other: "Findings") -> None:
        self.warnings += other.warnings
        self.confirmations += other.confirmations
        self.notes += other.notes
