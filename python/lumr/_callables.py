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
    variables = None if parameters is None else _variables_of(parameters, where)

    def evaluate(coordinates: list[Floats], t: float, u: Floats) -> Floats:
        if parameters is None or variables is None:
            result = function(*coordinates)
        else:
            known: dict[str, object] = {"t": t, "u": u, **dict(zip(VARIABLES, coordinates, strict=False))}
            pairs = list(zip(parameters, variables, strict=True))
            for parameter, variable in pairs:
                if variable not in known:
                    raise InputError(
                        f"{where}: the function's `{parameter.name}` would be {variable}, which the domain lacks; "
                        "the time is called t, and the solution u"
                    )
            result = function(
                *(known[variable] for each, variable in pairs if each.kind != each.KEYWORD_ONLY),
                **{each.name: known[variable] for each, variable in pairs if each.kind == each.KEYWORD_ONLY},
            )
        values = real_array(result, f"{where}: what the function returns")
        if values.shape not in ((), coordinates[0].shape):
            raise InputError(
                f"{where}: the function returned the shape {values.shape} for {len(coordinates[0])} points; "
                "it must return one number, or one for each point"
            )
        return values

    reads = set(VARIABLES[:3] if variables is None else variables)
    return core.Coefficient(evaluate, position=bool(reads & {"x", "y", "z"}), t="t" in reads, u="u" in reads)
