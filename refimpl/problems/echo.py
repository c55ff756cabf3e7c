"""Saying how an input was read, so that a person can see that the verdict is about their data."""

from dataclasses import dataclass, field


@dataclass
class Notes:
    """What a reader has to say of one input."""

    origin: str = ""  # a file's name, or the kind of object
    choices: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    sides: tuple[str, str] = ("", "")  # what the input calls an edge's two ends

    def chose(self, choice: str) -> None:
        self.choices += [choice] * (choice not in self.choices)

    def left_unread(self, part: str) -> None:
        """Name a part with its kind, as in "column 'remark'"."""
        self.unread += [part] * (part not in self.unread)

    def warn(self, warning: str) -> None:
        self.warnings += [warning] * (warning not in self.warnings)

    def add(self, other: "Notes") -> None:
        for choice in other.choices:
            self.chose(choice)
        for part in other.unread:
            self.left_unread(part)
        for warning in other.warnings:
            self.warn(warning)

    def summary(self) -> str | None:
        choices = ", ".join(self.choices)
        if self.origin and choices:
            return f"{self.origin} ({choices})"
        return self.origin or choices or None


@dataclass(frozen=True)
class Echo:
    """How the instance and the answer were read, what was left unread, and what looks amiss."""

    instance: str | None = None
    answer: str | None = None
    unread: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @classmethod
    def of(cls, instance: Notes, answer: Notes | None = None) -> "Echo":
        answer = answer or Notes()
        unread = (*instance.unread, *(f"{part} of the answer" for part in answer.unread))
        warnings = (*instance.warnings, *answer.warnings)
        return cls(instance.summary(), answer.summary(), unread, warnings)
