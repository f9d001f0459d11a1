"""The compiled module, or an error that names the packages which it lacks."""

from pathlib import Path

try:
    import lumr._core as core
except ImportError as error:
    from lumr_command import advice, missing_libraries

    lacking = [name for binary in Path(__file__).parent.glob("_core.*.so") for name in missing_libraries(binary)]
    if not lacking:
        raise
    raise ImportError(advice(lacking)) from error

__all__ = ["core"]
