"""lumr beside FiPy, scikit-fem and PyAMG, from the first line of a user's script to the answer.

Each script of this folder solves -div(k grad u) = f on the unit square with u = 0 around it, where u is
sin(pi x) sin(pi y), and k is 1 or 1 + x y. It runs in a fresh process, and its imports are timed too. It prints its
largest error, which must be that of a second-order scheme.
"""

import argparse
import os
import subprocess
import sys
from pathlib import Path

PEERS = ["pyamg", "skfem", "fipy"]
CASES = {"constant": 0, "variable": 1}  # The factor of x y in k.
TIMED = "import time; start = time.perf_counter(); import {}; print(time.perf_counter() - start)"


def run(name: str, cells: int, factor: int, threads: int) -> tuple[float, float]:
    """The seconds and the error."""
    environment = dict(os.environ, OMP_NUM_THREADS=str(threads), OPENBLAS_NUM_THREADS=str(threads))
    command = [sys.executable, "-B", "-c", TIMED.format(f"with_{name}"), str(cells), str(factor)]
    said = subprocess.check_output(command, cwd=Path(__file__).parent, env=environment, text=True)
    error, seconds = said.split()[-2:]
    return float(seconds), float(error)


def compare(case: str, arguments: argparse.Namespace) -> bool:
    """Prints a row for each solver, and returns whether all were right."""
    runs: dict[str, list[tuple[float, float]]] = {name: [] for name in ("lumr", *arguments.peers)}
    for _ in range(arguments.rounds):
        for name, found in runs.items():
            found.append(run(name, arguments.cells, CASES[case], arguments.threads))
    all_right = True
    for name, found in runs.items():
        seconds, error = min(found)
        is_right = error < 2 / arguments.cells**2
        ratio = f"{seconds / min(runs['lumr'])[0]:.1f}" if is_right else "WRONG"
        print(f"{case:10}{name:8}{seconds:9.2f}{ratio:>8}{error:10.1e}", flush=True)
        all_right &= is_right
    return all_right


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cells", type=int, default=1000, help="along a side")
    parser.add_argument("--rounds", type=int, default=3, help="keep the best of these")
    parser.add_argument("--threads", type=int, default=1, help="for all")
    parser.add_argument("--peers", nargs="*", choices=PEERS, default=PEERS)
    arguments = parser.parse_args()
    print(f"{'k':10}{'solver':8}{'seconds':>9}{'/ lumr':>8}{'error':>10}")
    verdicts = [compare(case, arguments) for case in CASES]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
