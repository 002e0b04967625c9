"""The exceptions and the warning of cpdl. All of them can be pickled."""

from __future__ import annotations


class Error(Exception):
    """The base of every exception of cpdl."""


class ReadError(Error, ValueError):
    """An input cannot be read. It prints with the file, the place and the source line.

    `cause` says what is wrong. `file`, `line` and `column` are None where they are not known.
    """

    def __init__(
        self,
        message: str,
        cause: str,
        file: str | None = None,
        line: int | None = None,
        column: int | None = None,
    ) -> None:
        super().__init__(message, cause, file, line, column)
        self.cause, self.file, self.line, self.column = cause, file, line, column

    def __str__(self) -> str:
        return str(self.args[0])


class Rejected(Error):
    """A certificate does not show what it claims. `step` is the part of it at fault."""

    def __init__(self, step: str, reason: str) -> None:
        super().__init__(step, reason)
        self.step, self.reason = step, reason

    def __str__(self) -> str:
        return f"{self.step}: {self.reason}"


class LimitReached(Error):
    """There is no result within the limits. `solve` and `Session.ask` answer "unknown" instead."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason


class Incoherent(Error):
    """An ontology has no model or, for a release, has unsatisfiable `classes` or `properties`."""

    def __init__(
        self, message: str, consistent: bool, classes: list[str], properties: list[str]
    ) -> None:
        super().__init__(message, consistent, classes, properties)
        self.consistent = consistent
        self.classes, self.properties = tuple(classes), tuple(properties)

    def __str__(self) -> str:
        return str(self.args[0])


class UsageError(Error, ValueError):
    """A request makes no sense, such as a second `Prove` or a logic that has no such name."""


class InternalError(Error):
    """A fault in cpdl itself, such as an answer that its own checker rejected."""


class WorkerLost(Error):
    """The workers that had this problem died again and again, or the scheduler is lost."""


class ReadWarning(UserWarning):
    """A reader had to assume something, or left a part of an ontology out."""

    def __init__(self, cause: str, file: str, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause, self.file, self.line = cause, file, line

    def __str__(self) -> str:
        place = self.file if self.line is None else f"{self.file}:{self.line}"
        return f"{place}: {self.cause}"
