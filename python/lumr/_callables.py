"""A Python function as a coefficient."""

import inspect
from collections.abc import Callable

import numpy as np

from lumr._arrays import Floats, real_array
from lumr._loading import core
from lumr.errors import InputError

VARIABLES = ("x", "y", "z", "t", "u")


def _parameters(function: Callable[..., object]) -> list[inspect.Parameter] | None:
    """Those that need an argument. None if it takes any number."""
    if isinstance(function, np.ufunc):
        return [inspect.Parameter(name, inspect.Parameter.POSITIONAL_ONLY) for name in VARIABLES[: function.nin]]
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:
        return None
    if any(each.kind == each.VAR_POSITIONAL for each in parameters):
        return None
    return [each for each in parameters if each.kind != each.VAR_KEYWORD and each.default is each.empty]


def _variables_of(parameters: list[inspect.Parameter], where: str) -> list[str]:
    """x, y, z, t and u mean themselves. Any other name takes the coordinate of its position, as r and s do x and y."""
    variables = [
        each.name if each.name in VARIABLES or position > 2 else VARIABLES[position]
        for position, each in enumerate(parameters)
    ]
    if len(set(variables) & set(VARIABLES)) < len(variables):
        names = ", ".join(each.name for each in parameters)
        raise InputError(f"{where}: cannot tell what a function of ({names}) wants; name them x, y, z, t or u")
    return variables


def coefficient_of(function: Callable[..., object], where: str) -> core.Coefficient:
    """The function gets arrays of one length for the coordinates and for u, and a number for t."""
    parameters = _parameters(function)
    wanted = list(zip(parameters, _variables_of(parameters, where), strict=True)) if parameters else []
    by_position = [variable for each, variable in wanted if each.kind != each.KEYWORD_ONLY]
    by_name = {each.name: variable for each, variable in wanted if each.kind == each.KEYWORD_ONLY}
    reads = {"x", "y", "z"} if parameters is None else {variable for _, variable in wanted}

    def evaluate(coordinates: list[Floats], t: float, u: Floats) -> Floats:
        known: dict[str, object] = dict(zip(VARIABLES, coordinates, strict=False), t=t, u=u)
        if parameters is None:
            result = function(*coordinates)
        elif reads <= known.keys():
            result = function(*map(known.get, by_position), **{name: known[each] for name, each in by_name.items()})
        else:
            name, variable = next((each.name, variable) for each, variable in wanted if variable not in known)
            raise InputError(
                f"{where}: the function's `{name}` would be {variable}, which the domain lacks; "
                "the time is called t, and the solution u"
            )
        values = real_array(result, f"{where}: what the function returns")
        if values.ndim > 0 and values.shape != coordinates[0].shape:
            raise InputError(
                f"{where}: the function returned the shape {values.shape} for {len(coordinates[0])} points; "
                "it must return one number, or one for each point"
            )
        return values

    return core.Coefficient(evaluate, position=bool(reads & {"x", "y", "z"}), t="t" in reads, u="u" in reads)
