"""lumr's algebraic methods on a matrix of one's own. These need SciPy."""

from __future__ import annotations

import json
import threading
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from lumr._arrays import Floats, real_array
from lumr._description import Description
from lumr._loading import core
from lumr._ranks import ranks_of
from lumr.errors import ConvergenceError, InputError, warn_of

if TYPE_CHECKING:
    from scipy.sparse.linalg import LinearOperator


def _compressed_rows(matrix: Any) -> Any:
    import scipy.sparse

    if not scipy.sparse.issparse(matrix):
        matrix = real_array(matrix, "the matrix")
    if len(matrix.shape) != 2:
        raise InputError(f"the matrix must have rows and columns, not the shape {matrix.shape}")
    if max(matrix.shape) > np.iinfo(np.int32).max:
        raise InputError(f"the matrix may have 2^31 - 1 rows, and has {matrix.shape[0]}")
    return scipy.sparse.csr_matrix(matrix)


class MatrixSolver:
    """A method that is set up once for a square matrix: sparse in any of SciPy's formats, or dense.

    The options are the keys of a problem file's [solver], such as method="acm2", parts=16 or tolerance=1e-10. `parts`
    may also give each row the number of its subdomain. With `comm`, every rank gives the whole matrix.
    """

    def __init__(self, matrix: Any, *, comm: Any = None, **options: Any) -> None:
        rows = _compressed_rows(matrix)
        part_of = np.asarray(options.pop("parts")) if np.ndim(options.get("parts", 0)) > 0 else None
        if part_of is not None and (part_of.ndim > 1 or part_of.dtype.kind not in "iu"):
            raise InputError("parts must be a count, or a whole number for each row")
        description = Description()
        description.add({f"solver.{key}": value for key, value in options.items()})
        self.shape: tuple[int, int] = rows.shape
        self._turn = threading.Lock()
        self._native = core.MatrixSolver(
            rows.shape[1],
            rows.indptr,
            rows.indices,
            real_array(rows.data, "the matrix"),
            None if part_of is None else np.unique(part_of, return_inverse=True)[1],
            description.overrides,
            ranks_of(comm),
        )

    def solve(self, b: ArrayLike) -> tuple[Floats, dict[str, Any]]:
        """x and the report. Raises `ConvergenceError` unless it converges."""
        with self._turn:
            x, text, failure = self._native.solve(self._vector(b))
        report: dict[str, Any] = json.loads(text)
        warn_of(report["warnings"])
        if failure:
            raise ConvergenceError(failure, x, report)
        return x, report

    @property
    def preconditioner(self) -> LinearOperator:
        """One application of the method, for the `M` of SciPy's Krylov solvers."""
        from scipy.sparse.linalg import LinearOperator

        def apply(residual: ArrayLike) -> Floats:
            with self._turn:
                return self._native.precondition(self._vector(residual))

        return LinearOperator(self.shape, matvec=apply, dtype=np.float64)

    def _vector(self, values: ArrayLike) -> Floats:
        vector = real_array(values, "the right-hand side")
        if vector.shape not in (self.shape[:1], (self.shape[0], 1)):
            raise InputError(f"the right-hand side must have the shape ({self.shape[0]},), not {vector.shape}")
        return vector.ravel()


def solve_matrix(matrix: Any, b: ArrayLike, **options: Any) -> tuple[Floats, dict[str, Any]]:
    """Solves A x = b once, and returns x and the report. The options are those of `MatrixSolver`."""
    return MatrixSolver(matrix, **options).solve(b)


def preconditioner(matrix: Any, **options: Any) -> LinearOperator:
    """A set-up preconditioner. The options are those of `MatrixSolver`."""
    return MatrixSolver(matrix, **options).preconditioner
