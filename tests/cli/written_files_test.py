"""The files that the program writes, as other programs read them, and after a run that was cut short."""

import json
import os
import resource
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

import h5py
import numpy as np

VTK_LINE, VTK_QUAD, VTK_VOXEL, VTK_HEXAHEDRON = 3, 9, 11, 12

PROGRAM = os.environ["LUMR_PROGRAM"]

# Uneven tile lines, a hole, three levels, and nothing the same in x and y. The scheme reproduces this u.
X_LINES, Y_LINES = [0, 0.5, 1.5, 2, 4], [-1, -0.5, 0, 1]
MAP = ["0012", "0.11", "1000"]
PLATE = f"""
[domain]
x = {X_LINES}
y = {Y_LINES}
cells = 4
map = {json.dumps(chr(10).join(MAP))}
[equation]
exact = "1 + x + 10 * y"
[solver]
tolerance = 1e-12
"""

# One entry an axis: tile lines, cells of a tile at level 0, and the slope of u.
AXES = [([1, 2, 3, 4], 2, 1), ([-1, -0.5, 0], 3, 10), ([2, 2.25, 2.5], 4, 100)]


class InFolder(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        (self.folder / "plate.toml").write_text(PLATE)

    def lumr(self, *arguments, status=0, **options):
        run = subprocess.run([PROGRAM, *arguments], cwd=self.folder, capture_output=True, **options)
        self.assertEqual(run.returncode, status, run.stderr)
        return run

    def start(self, *arguments, **options):
        def heed_interrupts():
            signal.signal(signal.SIGINT, signal.SIG_DFL)

        run = subprocess.Popen([PROGRAM, *arguments], cwd=self.folder, preexec_fn=heed_interrupts, **options)
        self.addCleanup(run.wait)
        self.addCleanup(run.kill)
        return run

    def contents(self):
        return {path.name: path.read_bytes() for path in self.folder.iterdir()}


class ParaView(InFolder):
    def read(self, name):
        from vtkmodules.vtkIOHDF import vtkHDFReader

        reader = vtkHDFReader()
        self.assertTrue(reader.CanReadFile(str(self.folder / name)))
        reader.SetFileName(str(self.folder / name))
        reader.Update()
        return reader.GetOutputDataObject(0)

    def solve_box(self, dimension, picture, *flags):
        """Writes box.hdf, under another name at first: a file must not depend on its own."""
        axes = list(zip("xyz", AXES[:dimension], strict=False))
        domain = "".join(f"{name} = {lines}\n" for name, (lines, _, _) in axes)
        cells = [cells for _, (_, cells, _) in axes]
        exact = " + ".join(f"{slope} * {name}" for name, (_, _, slope) in axes)
        problem = f'[domain]\n{domain}cells = {cells}\nmap = "{picture}"\n[equation]\nexact = "{exact}"\n'
        (self.folder / "box.toml").write_text(problem)
        self.lumr("solve", "box.toml", "-o", "first.h5", *flags)
        return (self.folder / "first.h5").rename(self.folder / "box.hdf")

    def check_box(self, dimension, cell_type, picture):
        """Returns the grid. `picture` gives the levels along x, which are the same for every y and z."""
        from vtkmodules.util.numpy_support import vtk_to_numpy
        from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter

        grid = self.read(self.solve_box(dimension, picture, "--tol", "1e-12").name)
        axes = AXES[:dimension]
        ends = [end for lines, _, _ in axes for end in (lines[0], lines[-1])]
        np.testing.assert_allclose(grid.GetBounds(), ends + [0] * (6 - len(ends)), atol=1e-14)
        points = np.array([grid.GetPoint(point) for point in range(grid.GetNumberOfPoints())])
        u = vtk_to_numpy(grid.GetPointData().GetArray("u"))
        np.testing.assert_allclose(u, points @ [slope for _, _, slope in AXES], atol=1e-7, rtol=0)
        self.assertEqual({grid.GetCellType(cell) for cell in range(grid.GetNumberOfCells())}, {cell_type})

        # A cell whose corners are out of order has another size, or a negative one.
        sizes = vtkCellSizeFilter()
        sizes.SetInputData(grid)
        sizes.Update()
        measured = vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray(("Length", "Area", "Volume")[dimension - 1]))
        at_level_0 = np.prod([(lines[1] - lines[0]) / cells for lines, cells, _ in axes])
        columns = [int(grid.GetCell(cell).GetBounds()[0] + 1e-9) - 1 for cell in range(len(measured))]
        levels = np.array([int(picture[column]) for column in columns])
        np.testing.assert_allclose(measured, at_level_0 / 2.0 ** (dimension * levels))
        whole = np.prod([lines[-1] - lines[0] for lines, _, _ in axes])
        self.assertAlmostEqual(measured.sum(), whole * (1 - picture.count(".") / 3))
        if not grid.IsA("vtkImageData"):
            np.testing.assert_array_equal(vtk_to_numpy(grid.GetCellData().GetArray("level")), levels)
        return grid

    def test_vtk_reads_a_uniform_block_as_an_image(self):
        for picture, dimensions in ("000", (7, 7, 9)), ("111", (13, 13, 17)):
            self.assertEqual(self.check_box(3, VTK_VOXEL, picture).GetDimensions(), dimensions)

    def test_vtk_reads_a_uniform_plate_as_quadrilaterals_since_a_flat_image_would_crash_it(self):
        self.check_box(2, VTK_QUAD, "000")

    def test_vtk_reads_a_refined_block_and_one_with_a_hole_as_hexahedra(self):
        for picture in "010", "0.0":
            self.check_box(3, VTK_HEXAHEDRON, picture)

    def test_vtk_reads_a_rod_as_lines(self):
        for picture in "000", "2.0":
            self.check_box(1, VTK_LINE, picture)

    def test_a_file_is_at_most_twice_its_values(self):
        for dimension, cells, picture in (1, 30011, "010"), (2, 101, "000"), (3, 19, "000"), (3, 11, "010"):
            with self.subTest(dimension=dimension, picture=picture):
                path = self.solve_box(dimension, picture, "--cells", str(cells), "--tol", "1e-6")
                with h5py.File(path) as file:
                    self.assertLess(path.stat().st_size, 2 * file["tiles/values"].nbytes)

    def check_plate(self, nx, ny):
        self.lumr("solve", "plate.toml", "--cells", f"{nx}x{ny}", "-o", "u.h5")
        grid = self.read("u.h5")
        self.assertEqual(grid.GetBounds(), (0, 4, -1, 1, 0, 0))

        points = [grid.GetPoint(point) for point in range(grid.GetNumberOfPoints())]
        u = grid.GetPointData().GetArray("u")
        self.assertLess(max(abs(u.GetValue(p) - (1 + x + 10 * y)) for p, (x, y, _) in enumerate(points)), 1e-7)

        levels = grid.GetCellData().GetArray("level")
        corners, area = set(), 0
        for index in range(grid.GetNumberOfCells()):
            cell = grid.GetCell(index)
            self.assertEqual(cell.GetCellType(), VTK_QUAD)
            (x0, y0, _), second, (x1, y1, _), fourth = (points[cell.GetPointId(k)] for k in range(4))
            self.assertEqual((second, fourth), ((x1, y0, 0), (x0, y1, 0)))
            column = sum(line <= x0 for line in X_LINES) - 1
            row = sum(line <= y0 for line in Y_LINES) - 1
            level = int(levels.GetTuple1(index))
            self.assertEqual(str(level), MAP[-1 - row][column])
            self.assertAlmostEqual((x1 - x0) * nx * 2**level, X_LINES[column + 1] - X_LINES[column])
            self.assertAlmostEqual((y1 - y0) * ny * 2**level, Y_LINES[row + 1] - Y_LINES[row])
            corners.add((x0, y0))
            area += (x1 - x0) * (y1 - y0)
        self.assertEqual(len(corners), grid.GetNumberOfCells())
        self.assertAlmostEqual(area, 4 * 2 - 1 * 0.5)

    def test_vtk_reads_a_refined_plate_with_a_hole(self):
        self.check_plate(4, 6)

    def test_vtk_reads_a_result_written_in_several_slabs(self):
        self.check_plate(80, 48)


class Interruption(InFolder):
    def setUp(self):
        super().setUp()
        self.lumr("solve", "plate.toml", "-o", "u.h5", "--plot", "u.png")
        self.earlier = self.contents()

    def is_writing(self):
        try:
            return any(path.stat().st_size > 0 for path in self.folder.glob(".lumr-*"))
        except FileNotFoundError:
            return False

    def stopped_while_writing(self):
        """A run that is held with its result half written. One that slips through is undone and tried again."""
        for _ in range(20):
            run = self.start("solve", "plate.toml", "--cells", "64", "-o", "u.h5", stdout=subprocess.DEVNULL)
            while run.poll() is None and not self.is_writing():
                pass
            run.send_signal(signal.SIGSTOP)
            if run.returncode is None:
                os.waitid(os.P_PID, run.pid, os.WSTOPPED | os.WEXITED | os.WNOWAIT)
            if self.is_writing() and (self.folder / "u.h5").read_bytes() == self.earlier["u.h5"]:
                return run
            run.send_signal(signal.SIGCONT)
            self.assertEqual(run.wait(), 0)
            (self.folder / "u.h5").write_bytes(self.earlier["u.h5"])
        self.fail("no run was caught writing")

    def test_a_signal_during_the_write_leaves_the_folder_as_it_was(self):
        for number in signal.SIGINT, signal.SIGTERM:
            run = self.stopped_while_writing()
            run.send_signal(number)
            run.send_signal(signal.SIGCONT)
            self.assertEqual(run.wait(), -number)
            self.assertTrue(self.contents() == self.earlier, list(self.contents()))

    def test_a_signal_during_the_solve_leaves_the_folder_as_it_was(self):
        for number in signal.SIGINT, signal.SIGTERM:
            # On a terminal the program shows its progress, which says that the solve is under way.
            ours, theirs = os.openpty()
            self.addCleanup(os.close, ours)
            slow = "--method gropp-keyes --tiles 32 --cells 16 --set solver.restart=1 --max-iterations 1000000"
            run = self.start("solve", "gk1", *slow.split(), "--tol", "1e-14", "-o", "u.h5", stderr=theirs)
            os.close(theirs)
            shown = b""
            while b"iteration" not in shown:
                shown += os.read(ours, 100)
            run.send_signal(number)
            self.assertEqual(run.wait(), -number)
            self.assertTrue(self.contents() == self.earlier, list(self.contents()))

    def test_running_out_of_room_leaves_the_folder_as_it_was(self):
        for flag, name in ("-o", "u.h5"), ("--plot", "u.png"):
            for room in 0, len(self.earlier[name]) - 1:
                run = self.lumr(
                    "solve",
                    "plate.toml",
                    flag,
                    name,
                    status=3,
                    preexec_fn=lambda room=room: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
                )
                self.assertIn(f"cannot write {name}".encode(), run.stderr)
                self.assertTrue(self.contents() == self.earlier, list(self.contents()))


class Text(InFolder):
    def test_titles_and_names_stay_text_in_json_and_svg(self):
        words = '</svg><b> & "Wärme" \\ {0} %s ]]>\n\x01'
        quoted = json.dumps(words)
        problem = f"title = {quoted}\n{PLATE}\n[[boundary]]\nname = {quoted}\nvalue = 1\n"
        (self.folder / "<i>&.toml").write_text(problem)
        report = json.loads(self.lumr("solve", "<i>&.toml", "--json", "-o", "u.h5", "--plot", "a.svg").stdout)
        self.assertEqual((report["problem"], report["title"], list(report["outflow"])), ("<i>&.toml", words, [words]))

        self.lumr("plot", "u.h5", "-o", "b.svg")
        for name in "a.svg", "b.svg":
            tags = {element.tag.split("}")[-1] for element in ElementTree.parse(self.folder / name).iter()}
            self.assertIn("svg", tags)
            self.assertFalse(tags & {"b", "i"})


if __name__ == "__main__":
    unittest.main()
