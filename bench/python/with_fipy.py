"""Finite volumes, with the default solver of FiPy's SciPy suite."""

import fipy
from problem import CELLS, exact, f, k

mesh = fipy.Grid2D(nx=CELLS, ny=CELLS, dx=1 / CELLS, dy=1 / CELLS)
u = fipy.CellVariable(mesh=mesh)
u.constrain(0, mesh.exteriorFaces)
conductivity = fipy.FaceVariable(mesh=mesh, value=k(*mesh.faceCenters.value))
source = fipy.CellVariable(mesh=mesh, value=f(*mesh.cellCenters.value))
(fipy.DiffusionTerm(coeff=conductivity) + source).solve(var=u)
print(abs(u.value - exact(*mesh.cellCenters.value)).max())
