"""lumr as a guest in a Python process: threads, signals, other libraries and ranks. And the manual's Python."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
import unittest
from pathlib import Path

import lumr

ROOT = Path(__file__).resolve().parents[2]
ENDLESS = """{"domain": {"x": [0, 1], "cells": 64}, "boundary": [{"value": 1}],
              "time": {"end": 1e6, "step": 1e-3, "outputs": [1e-3]}}"""
SLOW = """{"domain": {"x": [0, 1], "y": [0, 1], "cells": 300}, "equation": {"f": 1}, "boundary": [{"value": 0}],
           "solver": {"method": "ilu", "restart": 1, "max_iterations": 10**9}}"""


class Host(unittest.TestCase):
    def run_script(self, script, launcher=()):
        environment = dict(os.environ, OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")
        with tempfile.TemporaryDirectory() as folder:
            (Path(folder) / "examples").symlink_to(ROOT / "examples")
            command = [*launcher, sys.executable, "-c", script]
            run = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=120)
        self.assertEqual(run.returncode, 0, run.stderr)
        return run.stdout

    def test_another_thread_runs_during_a_solve_and_ctrl_c_stops_it(self):
        for problem, kept in ((ENDLESS, "[0.001]"), (SLOW, "nothing")):
            said = self.run_script(f"""
import lumr, os, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
solver = lumr.Solver({problem})
threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    solver.solve()
except KeyboardInterrupt as stop:
    print(stop.solution.times if hasattr(stop, "solution") else "nothing")
""")
            self.assertEqual(said.strip(), kept)

    def test_threads_solve_side_by_side(self):
        found = {}

        def work(n):
            problem = {"domain": {"x": [0, 1], "y": [0, 1], "cells": 150}, "solver": {"threads": 2}}
            found[n] = lumr.solve(problem | {"equation": {"exact": lambda x, y: n * x}}).at(1 / 2, 0.3)

        threads = [threading.Thread(target=work, args=(n,)) for n in range(4)]
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
        self.assertEqual([round(2 * found[n], 5) for n in range(4)], [0, 1, 2, 3])

    def test_blas_and_hdf5_of_other_packages_in_either_order(self):
        for imports in ("lumr, h5py, scipy.sparse.linalg", "scipy.sparse.linalg, h5py, lumr"):
            said = self.run_script(f"""
import {imports}, numpy as np
a = np.random.default_rng(1).normal(size=(300, 300))
with h5py.File("k.h5", "w") as file:
    file["k"] = np.full((2, 2), 4.0)
for _ in range(2):
    assert np.allclose(a @ np.linalg.inv(a), np.eye(300))
    assert np.allclose(a @ lumr.solve_matrix(a, a[0])[0], a[0])
    assert np.allclose(a @ scipy.sparse.linalg.spsolve(scipy.sparse.csc_matrix(a), a[0]), a[0])
    domain, field = dict(x=[0, 1], y=[0, 1], cells=100), dict(file="k.h5", dataset="k")
    lumr.solve(dict(domain=domain, fields=dict(K=field), equation=dict(k="K", exact="x"))).save("u.h5")
    with h5py.File("u.h5") as file:
        print(round(file["tiles/values"][:].max()), round(lumr.load("u.h5").report["max"]))
""")
            self.assertEqual(said.split(), ["1"] * 4)

    @unittest.skipUnless(os.environ.get("MPIEXEC"), "built without MPI")
    def test_ranks_share_a_solve_or_each_has_its_own(self):
        launcher = [os.environ["MPIEXEC"], "-n", "2", "--oversubscribe", "--mca", "pml", "ob1"]
        launcher += ["--mca", "btl", "self,vader", "--mca", "mpi_yield_when_idle", "1"]
        script = """
import lumr, numpy as np
from mpi4py import MPI
problem = {"domain": {"x": [0, 1], "y": [0, 1], "tiles": 4, "cells": 12, "periodic": ["x"]},
           "equation": {"f": lambda x, y, t: t * np.sin(6 * x), "k": "1 + u"}, "boundary": [{"value": 0}],
           "time": {"end": 0.2, "step": 0.1, "outputs": 2}}
alone, shared = lumr.solve(problem), lumr.solve(problem, comm=MPI.COMM_WORLD)
assert (alone.report["ranks"], shared.report["ranks"]) == (1, 2)
assert len(shared.tiles) < len(alone.tiles) == MPI.COMM_WORLD.allreduce(len(shared.tiles))
assert np.allclose(shared.sample(4)[2], alone.sample(4)[2], atol=1e-12)
shared.save("u.h5")
assert np.isclose(lumr.load("u.h5").at_time(0.1).at(0.3, 0.4), alone.at_time(0.1).at(0.3, 0.4))
x, report = lumr.solve_matrix(np.diag(np.arange(1.0, 9)), np.ones(8), comm=MPI.COMM_WORLD)
assert np.allclose(x, 1 / np.arange(1, 9)) and report["ranks"] == 2
assert lumr.solve("gk1", set={"solver.method": "amg", "domain.cells": 2}).report["converged"]
print("done")
"""
        self.assertEqual(self.run_script(script, launcher).count("done"), 2)

    def test_the_manuals_python_runs(self):
        for page in ("README.md", "docs/python.md"):
            blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
            serial = [block for block in blocks if "mpi4py" not in block]
            self.assertTrue(serial, page)
            self.run_script("\n".join(serial))

    def test_a_missing_library_is_named_with_its_package(self):
        with tempfile.TemporaryDirectory() as folder:
            shutil.copytree(Path(lumr.__file__).parent, Path(folder) / "lumr")
            (module,) = Path(folder).glob("lumr/_core.*.so")
            module.write_bytes(module.read_bytes().replace(b"libmetis.so", b"libmetis.no"))
            run = subprocess.run([sys.executable, "-c", "import lumr"], cwd=folder, capture_output=True, text=True)
        self.assertIn("sudo apt install libmetis-dev", run.stderr.splitlines()[-1])
