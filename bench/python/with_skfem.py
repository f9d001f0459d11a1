"""Bilinear elements. Its own default is a direct solve, so it gets PyAMG's, which is faster."""

from typing import Any

import numpy as np
import pyamg
import skfem
from problem import CELLS, exact, f, k
from skfem.helpers import dot, grad


def stiffness(u: Any, v: Any, w: Any) -> Any:
    return w.k * dot(grad(u), grad(v))


def load(v: Any, w: Any) -> Any:
    return w.f * v


lines = np.linspace(0, 1, CELLS + 1)
mesh = skfem.MeshQuad.init_tensor(lines, lines)
basis = skfem.Basis(mesh, skfem.ElementQuad1(), intorder=2)
points = basis.global_coordinates().value
a = skfem.BilinearForm(stiffness).assemble(basis, k=k(*points))
b = skfem.LinearForm(load).assemble(basis, f=f(*points))
a, b, u, inside = skfem.condense(a, b, D=basis.get_dofs())
u[inside] = pyamg.ruge_stuben_solver(a).solve(b, tol=1e-8, accel="cg")
print(abs(u - exact(*mesh.p)).max())
