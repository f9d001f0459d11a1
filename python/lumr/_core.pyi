"""The compiled module, which python/core defines. It is private: the package wraps all of it."""

from collections.abc import Callable

from numpy.typing import ArrayLike

from lumr._arrays import Floats

version: str

class Ranks:
    def __init__(self, fortran_handle: int = ...) -> None: ...

class Coefficient:
    def __init__(
        self, evaluate: Callable[[list[Floats], float, Floats], Floats], *, position: bool, t: bool, u: bool
    ) -> None: ...

class Problem:
    def __init__(
        self,
        source: bytes | None,
        overrides: list[tuple[str, str]],
        coefficients: dict[str, Coefficient],
        arrays: dict[str, Floats],
    ) -> None: ...

class State:
    lines: list[list[float]]
    is_round: bool
    def tiles(self) -> list[tuple[tuple[int, ...], int, tuple[tuple[float, float], ...], Floats]]: ...
    def at(self, points: Floats, outside: float | None) -> Floats: ...
    def gradient(self, points: Floats) -> Floats: ...
    def whole(self) -> State: ...
    def as_coefficient(self) -> Coefficient: ...

class Result:
    state: State
    report: str
    failure: str
    outputs: list[tuple[float, State]]
    interruption: BaseException | None
    def save(self, path: bytes, states: list[tuple[float, Callable[[], State]]]) -> None: ...

class Solver:
    def __init__(self, problem: Problem, ranks: Ranks) -> None: ...
    def change(self, problem: Problem, *, source: bool, boundary: bool) -> None: ...
    def solve(self, keep_times: bool) -> Result: ...

class MatrixSolver:
    def __init__(
        self,
        columns: int,
        starts: ArrayLike,
        indices: ArrayLike,
        values: Floats,
        part_of: ArrayLike | None,
        overrides: list[tuple[str, str]],
        ranks: Ranks,
    ) -> None: ...
    def solve(self, b: Floats) -> tuple[Floats, str, str]: ...
    def precondition(self, residual: Floats) -> Floats: ...

def load(path: bytes, t: float | None) -> Result: ...
def stored_times(path: bytes) -> list[float]: ...
