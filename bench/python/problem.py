"""The benchmark's problem for the peers, with its size and the factor of x y in k from the command line."""

import sys
from typing import Any

import numpy as np

CELLS, FACTOR = int(sys.argv[1]), int(sys.argv[2])


def k(x: Any, y: Any) -> Any:
    return 1 + FACTOR * x * y


def exact(x: Any, y: Any) -> Any:
    return np.sin(np.pi * x) * np.sin(np.pi * y)


def f(x: Any, y: Any) -> Any:
    diffusion = 2 * np.pi**2 * k(x, y) * exact(x, y)
    if not FACTOR:
        return diffusion
    return diffusion - np.pi * (y * np.cos(np.pi * x) * np.sin(np.pi * y) + x * np.sin(np.pi * x) * np.cos(np.pi * y))
