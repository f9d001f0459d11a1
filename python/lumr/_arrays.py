"""Numbers from the user, as arrays of doubles."""

import numpy as np
from numpy.typing import NDArray

from lumr.errors import InputError

Floats = NDArray[np.float64]


def real_array(values: object, what: str) -> Floats:
    """Of any layout and real type. What is masked becomes NaN, which is missing data."""
    array = np.asanyarray(values)
    if array.dtype.kind not in "biuf":
        found = "None" if values is None else f"of type {array.dtype}"
        raise InputError(f"{what} must be real numbers, not {found}")
    if hasattr(array, "filled"):
        array = np.ma.filled(array.astype(np.float64), np.nan)
    return np.asarray(array, dtype=np.float64)
