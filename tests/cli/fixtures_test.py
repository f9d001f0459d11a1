"""The files in tests/fixtures, which every later version must open. Mend the program, never the files."""

import contextlib
import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

import h5py
import numpy as np

PROGRAM = os.environ["LUMR_PROGRAM"]
FIXTURES = Path(__file__).resolve().parents[1] / "fixtures"

# The fitted corner keeps the error below this; without its section it is five times as large.
CORNER_ERROR = 6e-3


def wall(x):
    return np.interp(x, [3, 4, 5, 6], [10, 8, 7.5, 6.5])


def corner(x, y):
    theta = (np.arctan2(y - 1, x - 1) - np.pi / 2) % (2 * np.pi)
    return np.hypot(x - 1, y - 1) ** (2 / 3) * np.sin(2 / 3 * theta)


class Fixture:
    """The files called `name`, with any ending."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        for path in FIXTURES.glob(f"{self.name}.*"):
            shutil.copy(path, self.folder)

    def lumr(self, arguments):
        run = subprocess.run([PROGRAM, *arguments.split()], cwd=self.folder, capture_output=True)
        self.assertEqual((run.returncode, run.stderr), (0, b""))
        return run.stdout

    def solve_again(self):
        return json.loads(self.lumr(f"solve {self.name}.toml --tol 1e-12 -o new.h5 --json"))

    @contextlib.contextmanager
    def old_and_new_results(self):
        """Opens both, and checks that the new one has every dataset of the old."""
        with h5py.File(self.folder / f"{self.name}.h5") as old, h5py.File(self.folder / "new.h5") as new:
            names = []
            old.visit(names.append)
            self.assertEqual([name for name in names if name not in new], [])
            yield old, new

    def picture(self, arguments):
        from vtkmodules.util.numpy_support import vtk_to_numpy
        from vtkmodules.vtkIOImage import vtkPNGReader

        self.lumr(f"plot {arguments} -o picture.png")
        reader = vtkPNGReader()
        reader.SetFileName(str(self.folder / "picture.png"))
        reader.Update()
        return vtk_to_numpy(reader.GetOutput().GetPointData().GetScalars()).astype(int)

    def test_the_program_reads_from_the_old_result_what_it_reads_from_a_new_one(self):
        """Each picture loads the whole file; that of the error needs the stored problem too, and magnifies u."""
        self.solve_again()
        self.lumr(f"plot {self.name}.h5 --plot-kind history -o history.svg")
        for kind in self.plot_kinds:
            with self.subTest(kind=kind):
                old, new = (self.picture(f"{name} --plot-kind {kind}") for name in (f"{self.name}.h5", "new.h5"))
                self.assertGreater(old.std(), 10)
                self.assertLessEqual(abs(old - new).max(), 2)


class Version1(Fixture, unittest.TestCase):
    name = "version-1"
    plot_kinds = ("solution", "levels", "error")

    def test_the_problem_file_gives_its_exact_solution(self):
        report = self.solve_again()
        self.assertEqual(report["title"], "A corner and a wall")
        self.assertEqual((report["method"], report["unknowns"]), ("gropp-keyes", 186))
        self.assertLess(report["error_max"], CORNER_ERROR)
        *on_wall, by_corner = (probe["u"] for probe in report["probes"])
        np.testing.assert_allclose(on_wall, [8, 7.5, 6.5], atol=1e-8, rtol=0)
        self.assertAlmostEqual(by_corner, corner(0.75, 0.75), delta=CORNER_ERROR)
        self.assertAlmostEqual(report["outflow"]["hot"], -2)
        self.assertAlmostEqual(report["outflow"]["air"], 2)

    def test_the_old_result_and_a_new_one_hold_the_exact_solution_in_one_layout(self):
        self.solve_again()
        with self.old_and_new_results() as (old, new):
            for file in (old, new):
                self.assertEqual(len(file["tiles/index"]), 6)
                for (*_, nx, ny, start), (x0, x1, y0, y1) in zip(
                    file["tiles/index"], file["tiles/bounds"], strict=False
                ):
                    x, y = np.meshgrid(np.linspace(x0, x1, nx + 1), np.linspace(y0, y1, ny + 1))
                    u = file["tiles/values"][start : start + x.size].reshape(x.shape)
                    exact, error = (wall(x), 1e-8) if x0 >= 3 else (corner(x, y), CORNER_ERROR)
                    self.assertLess(abs(u - exact).max(), error)


class Version2(Fixture):
    """Three layers, which a flux of 2 crosses along the last axis. The scheme is exact for them."""

    plot_kinds = ("solution", "levels")  # The error is rounding.

    def test_the_problem_file_gives_its_exact_solution(self):
        report = self.solve_again()
        self.assertEqual(report["tiles"], self.tile_counts)
        self.assertLess(report["error_max"], 1e-8)
        np.testing.assert_allclose([probe["u"] for probe in report["probes"]], self.at_probes, atol=1e-8, rtol=0)
        self.assertAlmostEqual(report["outflow"]["hot"], -2 * self.area)
        self.assertAlmostEqual(report["outflow"]["air"], 2 * self.area)

    def test_the_old_result_and_a_new_one_hold_the_exact_solution_in_one_layout(self):
        self.solve_again()
        self.lumr(f"plot {self.name}.h5 --plot-kind error -o error.svg")
        with self.old_and_new_results() as (old, new):
            self.assertEqual(old["format_version"][()], 2)
            for file in (old, new):
                self.assertEqual(file["tessellation/levels"][:].tolist(), self.levels)
                self.assertEqual(len(file["tiles/index"]), np.count_nonzero(np.array(self.levels) >= 0))
                for (*row, start), bounds in zip(file["tiles/index"], file["tiles/bounds"], strict=False):
                    ends = bounds.reshape(-1, 2)
                    lines = [
                        np.linspace(*each, cells + 1) for each, cells in zip(ends, row[-len(ends) :], strict=False)
                    ]
                    exact = self.exact(*reversed(np.meshgrid(*reversed(lines), indexing="ij"))).ravel()
                    self.assertLess(abs(file["tiles/values"][start : start + exact.size] - exact).max(), 1e-8)


class Version2Rod(Version2, unittest.TestCase):
    name = "version-2-rod"
    tile_counts, levels = [4], [0, 1, 0, -1]
    area, at_probes = 1, [8, 7.5, 6.5]

    def exact(self, x):
        return wall(x + 3)


class Version2Block(Version2, unittest.TestCase):
    name = "version-2-block"
    tile_counts, levels = [2, 2, 3], [[[0, 1], [0, -1]], [[0, 0], [0, -1]], [[0, 0], [1, -1]]]
    area, at_probes = 3, [8, 8.5, 10.5]

    def exact(self, x, y, z):
        return wall(z + 3) + x + 2 * y


class Version3(Fixture, unittest.TestCase):
    name = "version-3"
    plot_kinds = ("solution", "solution --time 0.5", "levels")  # The error is rounding.

    def test_the_old_result_and_a_new_one_hold_the_exact_solution_at_each_time_in_one_layout(self):
        self.assertLess(self.solve_again()["error_max"], 1e-8)
        with self.old_and_new_results() as (old, new):
            for file in (old, new):
                self.assertEqual(file["tessellation/geometry"][()], b"axisymmetric")
                self.assertEqual(list(file["tessellation/periodic"]), [0, 1])
                self.assertEqual(list(file["tiles/times"]), [0.25, 0.5, 1])
                exact = file["tiles/times"][:][:, np.newaxis] + file["VTKHDF/Points"][:, 0] ** 2
                self.assertLess(abs(file["tiles/values"][:] - exact.ravel()).max(), 1e-8)


if __name__ == "__main__":
    unittest.main()
