"""Five-point differences, assembled by diagonals, and classical multigrid under CG."""

import numpy as np
import pyamg
import scipy.sparse
from problem import CELLS, exact, f, k

h, side = 1 / CELLS, CELLS - 1
x = np.arange(1, CELLS) * h
y = x[:, None]
west, east, south, north = k(x - h / 2, y), k(x + h / 2, y), k(x, y - h / 2), k(x, y + h / 2)
centre = (west + east + south + north).ravel()
east[:, -1] = 0
along, across = -east.ravel()[:-1], -north.ravel()[:-side]
a = scipy.sparse.diags([across, along, centre, along, across], [-side, -1, 0, 1, side], format="csr")
u = pyamg.ruge_stuben_solver(a).solve(h * h * f(x, y).ravel(), tol=1e-8, accel="cg")
print(abs(u - exact(x, y).ravel()).max())
