"""Results on triangles and tetrahedra, as VTK reads them."""

import math
import os
import subprocess
import tempfile
import unittest

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOHDF import vtkHDFReader
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

RAMP_AREA = 1.5 - math.tan(math.radians(10)) / 2
SLAB_DEPTH = 0.3


class Meshes(unittest.TestCase):
    def test_cells_fill_the_ramp_and_values_are_at_their_points(self):
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run([os.environ["LUMR_WRITER"]], cwd=folder, check=True)
            for ending, reader in ("hdf", vtkHDFReader), ("vtu", vtkXMLUnstructuredGridReader):
                for dimension, measure, whole in (2, "Area", RAMP_AREA), (3, "Volume", SLAB_DEPTH * RAMP_AREA):
                    with self.subTest(ending=ending, dimension=dimension):
                        self.check(reader(), f"{folder}/ramp{dimension}.{ending}", measure, whole)

    def check(self, reader, path, measure, whole):
        reader.SetFileName(path)
        sizes = vtkCellSizeFilter()
        sizes.SetInputConnection(reader.GetOutputPort())
        sizes.Update()
        grid = sizes.GetOutput()
        # The volume of a left-handed tetrahedron would be negative.
        self.assertAlmostEqual(vtk_to_numpy(grid.GetCellData().GetArray(measure)).sum(), whole, places=12)
        points = vtk_to_numpy(grid.GetPoints().GetData())
        np.testing.assert_array_equal(vtk_to_numpy(grid.GetPointData().GetArray("position")), points)
        np.testing.assert_allclose(vtk_to_numpy(grid.GetPointData().GetArray('x + 10 y <&">')), points @ [1, 10, 0])


if __name__ == "__main__":
    unittest.main()
