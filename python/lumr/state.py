"""The values of u at one time."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import ArrayLike

from lumr._arrays import Floats, real_array
from lumr._loading import core
from lumr.errors import InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class Tile:
    """One tile's closed grid. A point between two tiles is in both."""

    place: tuple[int, ...]
    """Its number along each axis, x first."""
    level: int
    ends: tuple[tuple[float, float], ...]
    """Along each axis, x first."""
    values: Floats
    """Indexed [z, y, x], every axis ascending. It is a read-only view of the solution's own memory."""

    @property
    def lines(self) -> tuple[Floats, ...]:
        """The coordinates of its grid points along each axis, x first."""
        counts = reversed(self.values.shape)
        return tuple(np.linspace(low, high, count) for (low, high), count in zip(self.ends, counts, strict=True))


class State:
    """u on a grid. On several ranks all must make the same calls, and each has its own `tiles` only."""

    def __init__(self, native: core.State, t: float | None = None) -> None:
        self._native = native
        self.t = t
        """The time; None if the problem is steady."""

    @property
    def dimension(self) -> int:
        return len(self._native.lines)

    @property
    def ends(self) -> tuple[tuple[float, float], ...]:
        """Of the domain along each axis, x first."""
        return tuple((lines[0], lines[-1]) for lines in self._native.lines)

    @cached_property
    def tiles(self) -> list[Tile]:
        return [Tile(*fields) for fields in self._native.tiles()]

    @overload
    def at(self, *coordinates: float, outside: float | None = None) -> float: ...
    @overload
    def at(self, *coordinates: ArrayLike, outside: float | None = None) -> Floats: ...
    def at(self, *coordinates: ArrayLike, outside: float | None = None) -> float | Floats:
        """u at points, from a coordinate for each axis: numbers, or arrays that broadcast together.

        A point outside the domain is an error, unless `outside` gives it a value, such as NaN.
        """
        points, shape = self._points(coordinates)
        values = self._native.at(points, outside).reshape(shape)
        return values if shape else float(values)

    def gradient(self, *coordinates: ArrayLike) -> Floats:
        """The slopes of u at points. The first index is the axis."""
        points, shape = self._points(coordinates)
        return self._native.gradient(points).reshape((self.dimension, *shape))

    def sample(self, *counts: int) -> tuple[Floats, ...]:
        """u on a regular grid with so many points along each axis, or along all: `x, y, u = s.sample(200)`.

        u is indexed [z, y, x], and is NaN where the domain has no tile.
        """
        if len(counts) not in (1, self.dimension) or min(counts) < 2:
            raise InputError(f"sample takes one count of 2 or more, or one for each of the {self.dimension} axes")
        along = counts * (self.dimension // len(counts))
        lines = [np.linspace(low, high, count) for (low, high), count in zip(self.ends, along, strict=True)]
        grid = np.meshgrid(*reversed(lines), indexing="ij", sparse=True)
        return (*lines, self.at(*reversed(grid), outside=np.nan))

    def plot(
        self,
        ax: Axes | None = None,
        *,
        x: float | None = None,
        y: float | None = None,
        z: float | None = None,
        **style: Any,
    ) -> Axes:
        """Draws u, in `ax` or in a new figure. `style` goes to Matplotlib's `plot` or `imshow`.

        Of three dimensions it draws the plane that `x`, `y` or `z` names; by default the middle one across z.
        """
        from lumr._plotting import plot_state

        planes = {axis: at for axis, at in enumerate((x, y, z)) if at is not None}
        return plot_state(State(self._native.whole(), self.t), ax, planes, style)

    def _points(self, coordinates: tuple[ArrayLike, ...]) -> tuple[Floats, tuple[int, ...]]:
        """A row for each axis, and the shape that the points had."""
        if len(coordinates) != self.dimension:
            raise InputError(f"give {', '.join('xyz'[: self.dimension])}, not {len(coordinates)} coordinates")
        arrays = [real_array(each, "coordinates") for each in coordinates]
        try:
            points = np.stack(np.broadcast_arrays(*arrays))
        except ValueError:
            raise InputError(f"coordinates of shapes {[each.shape for each in arrays]} do not go together") from None
        return points.reshape(self.dimension, points[0].size), points.shape[1:]
