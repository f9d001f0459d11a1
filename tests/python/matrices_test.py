"""SciPy's matrices, against a dense solve."""

import unittest

import numpy as np
import scipy.sparse
import scipy.sparse.linalg
from numpy.testing import assert_allclose

import lumr

SIDE = 16
LINE = scipy.sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(SIDE, SIDE))
A = scipy.sparse.kronsum(LINE, LINE, format="csr")
B = np.random.default_rng(1989).normal(size=SIDE**2)
X = np.linalg.solve(A.toarray(), B)
ON_SUBDOMAINS = ("schwarz", "acm1", "acm2", "hybrid", "balancing")


class Matrices(unittest.TestCase):
    def test_every_method_solves(self):
        for options in (
            *({"method": method, "parts": 4} for method in (*ON_SUBDOMAINS, "asc")),
            *({"method": method} for method in ("auto", "direct", "ilu", "milu")),
            {"parts": np.arange(SIDE**2) // 100 * 7},
        ):
            with self.subTest(options):
                x, report = lumr.solve_matrix(A, B, tolerance=1e-11, **options)
                assert_allclose(x, X, atol=1e-8)
                self.assertTrue(report["converged"])

    def test_every_format_serves(self):
        lopsided = scipy.sparse.tril(A, format="coo")
        twice = (np.tile(lopsided.data / 2, 2), (np.tile(lopsided.row, 2), np.tile(lopsided.col, 2)))
        for matrix in (lopsided.tocsc(), lopsided.astype(int), lopsided.toarray(), scipy.sparse.coo_array(twice)):
            assert_allclose(lopsided @ lumr.solve_matrix(matrix, B[:, None])[0], B, atol=1e-10)

    def test_a_preconditioner_is_linear_and_helps_scipy(self):
        def iterations(m):
            counted = []
            x, failed = scipy.sparse.linalg.bicgstab(A, B, M=m, atol=0, callback=counted.append)
            self.assertFalse(failed)
            assert_allclose(x, X, atol=1e-2)
            return len(counted)

        for method in (*ON_SUBDOMAINS, "ilu"):
            with self.subTest(method):
                m = lumr.preconditioner(A, method=method, **({"parts": 4} if method != "ilu" else {}))
                assert_allclose(m @ (B + 2 * X), m @ B + 2 * (m @ X), atol=1e-9)
                self.assertLess(iterations(m), iterations(None) / 2)

    def test_faults_are_named(self):
        for matrix, b, options, cause in (
            (A * 1j, B, {}, "real"),
            (A[:5], B[:5], {}, "square"),
            (A, B[:5], {}, "shape"),
            (A, B * np.nan, {}, "finite"),
            (A, B, {"methd": "ilu"}, "method"),
            (A, B, {"parts": [0, 1]}, "each row"),
        ):
            with self.subTest(cause), self.assertRaisesRegex(lumr.InputError, cause):
                lumr.solve_matrix(matrix, b, **options)
        with self.assertRaises(lumr.ConvergenceError) as caught:
            lumr.solve_matrix(A, B, method="ilu", max_iterations=1)
        self.assertEqual(caught.exception.report["reason"], "max-iterations")
