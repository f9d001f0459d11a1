"""A problem as the library reads it: a problem file's text and overrides, with what text cannot hold beside them."""

import json
import numbers
import os
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from lumr._arrays import Floats, real_array
from lumr._callables import coefficient_of
from lumr._loading import core
from lumr.errors import InputError
from lumr.state import State

Problem = Mapping[str, Any] | str | os.PathLike[str]
Settings = Mapping[str, Any]

# Under these keys an array is a field. Under any other, such as the tile lines, it is a list.
_TAKES_FIELD = re.compile(r"(equation|region|boundary|hole|refine|definitions|fields)\..*|(time|solver)\.initial")
_IS_VECTOR = re.compile(r"(equation|region\.\d+)\.[kb]")
_IS_FIELD = re.compile(r"fields\.[^.]+")
_LISTS = ("boundary", "region", "source", "hole", "refine")  # A single entry may stand for one.
_DEEPEST = 8  # A problem file has 5 levels. More are a dict or a list that holds itself.


def _quoted(text: str) -> str:
    if re.search("[\ud800-\udfff]", text):
        raise InputError(f"{text!r} is not valid Unicode")
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


class Description:
    """Gathers overrides. Each array and function in them is replaced by a name, under which it is supplied."""

    def __init__(self, dimension: int | None = None) -> None:
        self.overrides: list[tuple[str, str]] = []
        self._dimension = dimension
        self._coefficients: dict[str, core.Coefficient] = {}
        self._arrays: dict[str, Floats] = {}
        self._fields: list[tuple[str, str]] = []  # Those that stand for an array or a function, and have no other name.

    def add(self, settings: Settings) -> None:
        for key, value in settings.items():
            if value is not None:
                self.overrides.append((str(key), self._written(value, str(key))))

    def parsed(self, source: bytes | None) -> core.Problem:
        """`source` is a file or a built-in's name, if there is one."""
        return core.Problem(source, self.overrides + self._fields, self._coefficients, self._arrays)

    def _written(self, value: Any, key: str) -> str:
        """The value in TOML."""
        if key.count(".") > _DEEPEST:
            raise InputError(f"{key}: this is nested too deeply")
        if isinstance(value, bool | np.bool_):
            return "true" if value else "false"
        if isinstance(value, numbers.Real):
            return repr(float(value))
        if isinstance(value, str | os.PathLike):
            return _quoted(os.fspath(value))
        if isinstance(value, Mapping):
            return self._written([value], key) if key in _LISTS else self._table(value, key)
        if isinstance(value, Sequence) and not isinstance(value, bytes):
            return "[" + ", ".join(self._written(each, f"{key}.{n}") for n, each in enumerate(value, 1)) + "]"
        if isinstance(value, State):
            return self._function(value._native.as_coefficient(), key)
        if hasattr(value, "__array__"):
            return self._array(np.asanyarray(value), key)
        if callable(value):
            return self._function(coefficient_of(value, key), key)
        raise InputError(f"{key}: expected a number, a formula, a list, an array or a function, not {value!r}")

    def _table(self, table: Settings, key: str) -> str:
        entries = {str(name): value for name, value in table.items() if value is not None}
        if _IS_FIELD.fullmatch(key) and "values" in entries:
            if "file" in entries:
                raise InputError(f"{key}: give `values` or a `file`, not both")
            entries["file"] = self._supply(real_array(entries.pop("values"), key), key)
        if key == "time" and isinstance(entries.get("initial"), State) and entries["initial"].t is not None:
            entries.setdefault("start", entries["initial"].t)
        pairs = (f"{_quoted(name)} = {self._written(value, f'{key}.{name}')}" for name, value in entries.items())
        return "{" + ", ".join(pairs) + "}"

    def _array(self, array: Any, key: str) -> str:
        if array.ndim == 0 or not _TAKES_FIELD.fullmatch(key) or key.endswith(".side"):
            return self._written(array.tolist(), key)
        axes = self._dimension
        has_components = axes and len(array) == axes and (array.ndim == axes + 1 or array.ndim == 1 < axes)
        if has_components and _IS_VECTOR.fullmatch(key):
            return self._written(list(array), key)
        return self._as_field(self._supply(real_array(array, key), key), key)

    def _function(self, coefficient: core.Coefficient, key: str) -> str:
        name = self._supply(coefficient, key)
        return self._as_field(name, key) if key.startswith(("definitions.", "fields.")) else _quoted(name)

    def _supply(self, thing: Floats | core.Coefficient, key: str) -> str:
        if isinstance(thing, np.ndarray):
            name = f"<the array for {key}>"
            self._arrays[name] = thing
        else:
            name = f"<the function for {key}>"
            self._coefficients[name] = thing
        return name

    def _as_field(self, supplied: str, key: str) -> str:
        table = f"{{file = {_quoted(supplied)}}}"
        if _IS_FIELD.fullmatch(key):
            return table
        name = re.sub(r"\W", "_", key)
        self._fields.append((f"fields.{name}", table))
        return _quoted(name)


def described(problem: Problem, *settings: Settings | None) -> core.Problem:
    """Later settings win."""
    if isinstance(problem, Mapping):
        domain = problem.get("domain")
        description = Description(sum(axis in domain for axis in "xyz") if isinstance(domain, Mapping) else None)
        description.add(problem)
        source = None
    elif isinstance(problem, str | os.PathLike):
        description = Description()
        source = os.fsencode(problem)
    else:
        raise InputError(f"a problem is a dict, a path or a built-in's name, not {type(problem).__name__}")
    for each in settings:
        description.add(each or {})
    return description.parsed(source)
