"""Solving a problem, once or again and again."""

import threading
from collections.abc import Callable, Sequence
from typing import Any

from lumr._description import Problem, Settings, described
from lumr._loading import core
from lumr._ranks import ranks_of
from lumr.errors import ConvergenceError, warn_of
from lumr.solution import Solution


class Solver:
    """A problem that is set up once, and can then be solved for other sources and boundary values.

    `problem` is a dict shaped like a problem file, the path of one, or the name of a built-in one. `set` replaces
    values by their dotted keys, as in {"equation.k": 45, "boundary.2.value": 0}. `comm` is a communicator of mpi4py,
    whose ranks share the work.
    """

    def __init__(self, problem: Problem, *, set: Settings | None = None, comm: Any = None) -> None:
        self._problem = problem
        self._settings = set
        self._changes: dict[str, Any] = {}
        self._turn = threading.Lock()
        self._native = core.Solver(described(problem, set), ranks_of(comm))

    def solve(self, *, f: Any = None, boundary: Sequence[Settings] | None = None, keep_times: bool = True) -> Solution:
        """Raises `ConvergenceError` unless it converges.

        `f` replaces the source, in the regions too, and `boundary` the list of conditions, from now on. A steady linear
        problem pays for no new set-up, so its conditions may differ in their right-hand sides only. Without
        `keep_times`, a solution in time has its last state alone.
        """
        with self._turn:
            if f is not None or boundary is not None:
                changes = {
                    key: value for key, value in (("equation.f", f), ("boundary", boundary)) if value is not None
                }
                changed = described(self._problem, self._settings, self._changes | changes)
                self._native.change(changed, source=f is not None, boundary=boundary is not None)
                self._changes |= changes
            result = self._native.solve(keep_times)
        solution = Solution(result, {t: _giving(state) for t, state in result.outputs})
        warn_of(solution.report["warnings"])
        if (interruption := result.interruption) is not None:
            interruption.solution = solution  # type: ignore[attr-defined]
            raise interruption
        if result.failure:
            raise ConvergenceError(result.failure, solution, solution.report)
        return solution


def _giving(state: core.State) -> Callable[[], core.State]:
    return lambda: state


def solve(problem: Problem, *, set: Settings | None = None, comm: Any = None, keep_times: bool = True) -> Solution:
    """Solves a problem once. The arguments are those of `Solver` and its `solve`."""
    return Solver(problem, set=set, comm=comm).solve(keep_times=keep_times)
