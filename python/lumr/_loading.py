"""The compiled module, or an error that names the packages which it lacks."""

import os
import sys

# Python would bind every symbol of some hundred system libraries at once, which takes as long as a small solve.
_flags = sys.getdlopenflags()
sys.setdlopenflags(_flags & ~os.RTLD_NOW | os.RTLD_LAZY)
try:
    import lumr._core as core
except ImportError as error:
    from pathlib import Path

    from lumr_command import advice, missing_libraries

    lacking = [name for binary in Path(__file__).parent.glob("_core.*.so") for name in missing_libraries(binary)]
    if not lacking:
        raise
    raise ImportError(advice(lacking)) from error
finally:
    sys.setdlopenflags(_flags)

__all__ = ["core"]
