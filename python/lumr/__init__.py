"""Heat, flow and transport problems on tiles with locally uniform mesh refinement.

    s = lumr.solve({"domain": {"x": [0, 1], "y": [0, 1]}, "equation": {"f": 1}, "boundary": [{"value": 0}]})
    s.at(0.5, 0.5)

A problem is a dict shaped like a problem file, the path of such a file, or the name of a built-in one.
"""

from lumr._loading import core
from lumr.errors import ConvergenceError, Error, InputError, ResourceError, SolveWarning
from lumr.matrices import MatrixSolver, preconditioner, solve_matrix
from lumr.solution import Solution, load
from lumr.solver import Solver, solve
from lumr.state import State, Tile

__version__: str = core.version
__all__ = [
    "ConvergenceError",
    "Error",
    "InputError",
    "MatrixSolver",
    "ResourceError",
    "Solution",
    "SolveWarning",
    "Solver",
    "State",
    "Tile",
    "load",
    "preconditioner",
    "solve",
    "solve_matrix",
]
