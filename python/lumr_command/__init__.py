"""The `lumr` command, and the system libraries that it and the module need.

This is apart from the package `lumr`, so that the command does not wait for NumPy.
"""

import os
import re
import signal
import subprocess
import sys
from pathlib import Path

# The start of a library's file name, and a Debian or Ubuntu package that brings it.
PACKAGES = {
    "libcairo": "libcairo2",
    "libdmumps": "libmumps-dev",
    "libfmt": "libfmt-dev",
    "libgomp": "libgomp1",
    "libhdf5": "libhdf5-dev",
    "libHYPRE": "libhypre-dev",
    "libmetis": "libmetis-dev",
    "libmpi": "libopenmpi-dev",
    "libopenblas": "libopenblas-openmp-dev",
    "libsuperlu": "libsuperlu-dev",
    "libtiff": "libtiff-dev",
    "libtomlplusplus": "libtomlplusplus-dev",
}


def missing_libraries(binary: Path) -> list[str]:
    """The shared libraries that a binary needs and the system lacks."""
    try:
        listed = subprocess.run(["ldd", binary], capture_output=True, text=True, check=False).stdout
    except OSError:
        return []
    return sorted(set(re.findall(r"(\S+) => not found", listed)))


def advice(libraries: list[str]) -> str:
    packages = sorted({package for start, package in PACKAGES.items() for name in libraries if name.startswith(start)})
    lacking = f"lumr needs system libraries that are not here: {', '.join(libraries)}."
    remedy = f" On Debian or Ubuntu: sudo apt install {' '.join(packages)}." if packages else ""
    return f"{lacking}{remedy} A wheel from another release of the system must be built again on this one."


def main() -> None:
    program = Path(__file__).parent / "bin" / "lumr"
    if libraries := missing_libraries(program):
        print(advice(libraries), file=sys.stderr)
        sys.exit(3)
    for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored_by_python, signal.SIG_DFL)
    os.execv(program, ["lumr", *sys.argv[1:]])
