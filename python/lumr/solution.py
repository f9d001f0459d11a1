"""The result of a solve: u, its report, and in time the states at its outputs."""

from __future__ import annotations

import html
import json
import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from lumr._arrays import Floats
from lumr._loading import core
from lumr.errors import InputError
from lumr.state import State

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Solution(State):
    """As a `State`, it is the last one."""

    def __init__(self, result: core.Result, states: dict[float, Callable[[], core.State]]) -> None:
        self.report: dict[str, Any] = json.loads(result.report)
        """What `lumr solve --json` prints."""
        super().__init__(result.state, self.report.get("t"))
        self._result = result
        self._states = states

    @property
    def times(self) -> Floats:
        """Those for which `at_time` has a state."""
        return np.array(list(self._states), dtype=np.float64)

    def at_time(self, t: float) -> State:
        """The state at one of the `times`, to within rounding."""
        nearest = min(self._states, key=lambda known: abs(known - t), default=None)
        if nearest is None or not abs(nearest - t) <= 1e-9 * max(map(abs, self._states)):
            raise InputError(f"there is no state at t = {t}; the times are {self.times}")
        return State(self._states[nearest](), nearest)

    def plot_series(self, ax: Axes | None = None, *, of: str = "u") -> Axes:
        """Draws against time: u at the probes, or without any its extremes; or `of` "outflow" or "integral"."""
        from lumr._plotting import plot_series

        return plot_series(self.report, ax, of)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a result file, with all the `times`. `load`, `lumr plot` and ParaView read it."""
        self._result.save(os.fsencode(path), list(self._states.items()))

    def _summary(self) -> dict[str, str]:
        report = self.report
        tiles = "tile" if report["tiles"] == [1] else "tiles"
        rows = {
            "grid": f"{' x '.join(map(str, report['tiles']))} {tiles}, {report['unknowns']:,} unknowns",
            "outcome": f"{'converged' if report['converged'] else 'NOT CONVERGED'} ({report['reason']})",
        }
        if "t" in report:
            rows["time"] = f"t = {report['t']:g} after {report['steps']} steps"
        rows["u"] = f"from {_figure(report['min'])} to {_figure(report['max'])}, integral {_figure(report['integral'])}"
        if "error_max" in report:
            rows["largest error"] = _figure(report["error_max"])
        rows |= {f"outflow, {name}": _figure(value) for name, value in report["outflow"].items()}
        return rows | {f"warning {number}": text for number, text in enumerate(report["warnings"], 1)}

    def _heading(self) -> str:
        return f"lumr.Solution: {self.report['title'] or self.report['problem']}"

    def __repr__(self) -> str:
        return "\n".join([self._heading(), *(f"  {name}: {text}" for name, text in self._summary().items())])

    def _repr_html_(self) -> str:
        cell = '<td style="text-align: left">{}</td>'.format
        rows = (
            f"<tr>{cell(html.escape(name))}{cell(html.escape(text))}</tr>" for name, text in self._summary().items()
        )
        return f"<b>{html.escape(self._heading())}</b><table>{''.join(rows)}</table>"


def _figure(value: float | None) -> str:
    return "not finite" if value is None else f"{value:.6g}"


def load(path: str | os.PathLike[str]) -> Solution:
    """Reads a result file. Of its earlier times, each is read when it is asked for."""
    name = os.fsencode(os.path.abspath(path))

    def reader(t: float) -> Callable[[], core.State]:
        return lambda: core.load(name, t).state

    return Solution(core.load(name, None), {t: reader(t) for t in core.stored_times(name)})
