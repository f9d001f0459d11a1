"""Pictures, by Matplotlib. It is slow to import, so this is imported only when one is drawn."""

from typing import Any

import numpy as np
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from lumr.errors import InputError
from lumr.state import State

_PIXELS = 600  # Along each side of a plane.
_MOST_OUTLINES = 2000  # More tiles would hide the solution.
_MOST_OBLONG = 10  # A longer domain is stretched across.


def _axes_or_new(ax: Axes | None) -> Axes:
    return ax if ax is not None else pyplot.subplots(layout="constrained")[1]


def _as_written(text: str) -> str:
    """Matplotlib would read a user's dollars as mathematics."""
    return text.replace("$", r"\$")


def _axis_name(state: State, axis: int) -> str:
    return "radius" if axis == 0 and state._native.is_round else "xyz"[axis]


def _draw_line(state: State, ax: Axes, style: dict[str, Any]) -> None:
    x: list[float] = []
    u: list[float] = []
    for tile in state.tiles:
        if x and x[-1] != tile.ends[0][0]:
            x.append(np.nan)
            u.append(np.nan)
        x.extend(tile.lines[0])
        u.extend(tile.values)
    ax.plot(x, u, **style)
    ax.set(xlabel=_axis_name(state, 0), ylabel="u")


def _draw_plane(state: State, ax: Axes, plane: dict[int, float], style: dict[str, Any]) -> None:
    across, up = (axis for axis in range(state.dimension) if axis not in plane)
    (left, right), (bottom, top) = state.ends[across], state.ends[up]
    shares = (np.arange(_PIXELS) + 0.5) / _PIXELS
    points: dict[int, Any] = {across: left + shares * (right - left), up: bottom + shares[:, None] * (top - bottom)}
    values = state.at(*((points | plane)[axis] for axis in range(state.dimension)), outside=np.nan)
    is_oblong = not 1 / _MOST_OBLONG <= (right - left) / (top - bottom) <= _MOST_OBLONG
    usual: dict[str, Any] = {
        "origin": "lower",
        "extent": (left, right, bottom, top),
        "aspect": "auto" if is_oblong else "equal",
    }
    image = ax.imshow(values, **(usual | style))
    ax.figure.colorbar(image, cax=ax.inset_axes((1.03, 0, 0.04, 1)), label="u")
    ax.set(xlabel=_axis_name(state, across), ylabel=_axis_name(state, up))

    tiles = [tile for tile in state.tiles if all(tile.ends[a][0] <= at <= tile.ends[a][1] for a, at in plane.items())]
    if len({tile.level for tile in tiles}) > 1 and len(tiles) <= _MOST_OUTLINES:
        corners = ((0, 0), (1, 0), (1, 1), (0, 1), (0, 0))
        outlines = [[(tile.ends[across][i], tile.ends[up][j]) for i, j in corners] for tile in tiles]
        ax.add_collection(LineCollection(outlines, colors="white", linewidths=0.4, alpha=0.6))


def plot_state(state: State, ax: Axes | None, plane: dict[int, float], style: dict[str, Any]) -> Axes:
    if len(plane) > (1 if state.dimension == 3 else 0):
        raise InputError("x, y or z names the one plane to draw of a solution in three dimensions")
    if state.dimension == 3 and not plane:
        plane = {2: sum(state.ends[2]) / 2}
    for axis, at in plane.items():
        if not state.ends[axis][0] <= at <= state.ends[axis][1]:
            raise InputError(f"the plane {'xyz'[axis]} = {at} misses the domain, which spans {state.ends[axis]}")
    ax = _axes_or_new(ax)
    if state.dimension == 1:
        _draw_line(state, ax, style)
    else:
        _draw_plane(state, ax, plane, style)
    settled = {"xyz"[axis]: at for axis, at in plane.items()} | ({} if state.t is None else {"t": state.t})
    if settled:
        ax.set_title(", ".join(f"{name} = {value:g}" for name, value in settled.items()))
    return ax


def _curves_of(times: list[dict[str, Any]], of: str) -> dict[str, list[float]]:
    if of == "outflow":
        return {name: [each["outflow"][name] for each in times] for name in times[0]["outflow"]}
    if of == "integral" or not times[0]["probes"]:
        return {key: [each[key] for each in times] for key in (["integral"] if of == "integral" else ["max", "min"])}
    return {
        f"u({', '.join(f'{probe[axis]:g}' for axis in 'xyz' if axis in probe)})": [
            each["probes"][number]["u"] for each in times
        ]
        for number, probe in enumerate(times[0]["probes"])
    }


def plot_series(report: dict[str, Any], ax: Axes | None, of: str) -> Axes:
    if of not in ("u", "outflow", "integral"):
        raise InputError(f'a series is of "u", "outflow" or "integral", not {of!r}')
    if not report.get("times"):
        raise InputError("this solution has no output times; give the problem a [time] with `outputs`")
    curves = _curves_of(report["times"], of)
    if not curves:
        raise InputError("no boundary has a `name`, so there is no outflow to draw")
    ax = _axes_or_new(ax)
    lines = [ax.plot([each["t"] for each in report["times"]], curve, marker=".")[0] for curve in curves.values()]
    ax.legend(lines, [_as_written(name) for name in curves])
    ax.set(xlabel="t", ylabel=of)
    return ax
