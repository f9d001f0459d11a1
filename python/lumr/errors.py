"""What lumr raises, and what it warns with."""

import sys
import warnings
from collections.abc import Iterable
from types import FrameType
from typing import Any


class Error(Exception):
    """The base of every error from lumr."""


class InputError(Error, ValueError):
    """A problem, an option or the content of a file is wrong. The message names the cause."""


class ResourceError(Error, OSError):
    """A file or memory could not be had."""


class ConvergenceError(Error, RuntimeError):
    """A solve ended without converging."""

    def __init__(self, message: str, solution: Any = None, report: dict[str, Any] | None = None) -> None:
        super().__init__(message)
        self.solution = solution
        """The last iterate: a `Solution` with the output times that were reached, or for a matrix a vector."""
        self.report = report or {}

    def __reduce__(self) -> tuple[Any, ...]:
        """On its way from a worker process it leaves the solution behind, which cannot be pickled."""
        return type(self), (str(self), None, self.report)


class SolveWarning(UserWarning):
    """Something may make the answer other than the one wanted."""


def warn_of(messages: Iterable[str]) -> None:
    """Warns at the line of the caller's own code."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    for message in messages:
        warnings.warn(message, SolveWarning, stacklevel=level)
