"""The same command on any number of ranks, all on this machine."""

import json
import os
import pathlib
import subprocess
import tempfile
import unittest

import h5py

ENVIRONMENT = dict(os.environ, OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")
NEUMANN = """
[domain]
x = [0, 3]
y = [0, 1]
cells = 20
map = "01.00.\\n00.01."
[equation]
k = "1 + y"
f = "cos(2 * pi * x)"
[[boundary]]
name = "walls"
flux = 0
"""


class Launched(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def launch(self, ranks, arguments, program="LUMR_PROGRAM"):
        command = [os.environ["MPIEXEC"], "-n", str(ranks), "--oversubscribe", "--mca", "pml", "ob1"]
        command += ["--mca", "btl", "self,vader", "--mca", "mpi_yield_when_idle", "1"]
        command += ["--mca", "odls_base_sigkill_timeout", "0", os.environ[program], *arguments.split()]
        return subprocess.run(command, cwd=self.folder, env=ENVIRONMENT, capture_output=True, text=True, timeout=120)

    def report(self, ranks, arguments):
        run = self.launch(ranks, arguments + " --json")
        self.assertEqual(run.returncode, 0, run.stderr)
        return json.loads(run.stdout)


class SameAnswer(Launched):
    def solve(self, ranks, arguments):
        report = self.report(ranks, f"solve {arguments} -o u.h5")
        self.assertEqual(report["ranks"], ranks)
        with h5py.File(self.folder / "u.h5") as file:
            return report, file["tiles/values"][:]

    def check(self, arguments, counts=(2, 3, 5), on_several=""):
        first, expected = self.solve(1, arguments)
        for ranks in counts:
            with self.subTest(arguments=arguments, ranks=ranks):
                report, values = self.solve(ranks, f"{arguments} {on_several}")
                self.assertEqual(report["iterations"], first["iterations"])
                self.assertEqual(report["unknowns"], first["unknowns"])
                size = abs(expected).max()
                self.assertLess(abs(values - expected).max(), 1e-10 * size)
                self.assertAlmostEqual(report["probes"][0]["u"], first["probes"][0]["u"], delta=1e-10 * size)
                self.assertGreaterEqual(report["imbalance"], 1)

    def test_refined_maps_holes_and_pure_neumann_pieces(self):
        (self.folder / "neumann.toml").write_text(NEUMANN)
        for method in ("auto", "gropp-keyes"):
            for problem in ("gk9-local", "gk12 --cells 6", "neumann.toml"):
                self.check(f"{problem} --method {method} --probe 0.3,0.4")

    def test_shared_matrices_more_ranks_than_tiles_and_probed_interfaces(self):
        self.check("gk8 --tiles 2 --cells 64 --probe 0.3,0.4", (5,))
        self.check("gk2 --tiles 2 --cells 8 --method gropp-keyes --set solver.interface=probe --probe 0.3,0.4", (5,))

    def test_the_distributed_coarse_solve(self):
        for method in ("auto", "gropp-keyes"):
            self.check(f"gk7-local --method {method} --probe 0.3,0.4", (3,), "--set solver.coarse=distributed")

    def test_adapt_and_suite(self):
        self.check("gk8 --cells 4 --adapt 1e-2 --probe 0.3,0.4", (3,))
        counts = [[run["iterations"] for run in self.report(ranks, "suite --cells 4")] for ranks in (1, 2)]
        self.assertEqual(counts[0], counts[1])


class Errors(Launched):
    def check(self, status, arguments, cause):
        run = self.launch(3, arguments)
        self.assertEqual(run.returncode, status, run.stderr)
        self.assertEqual(run.stderr.count("lumr: error"), 1, run.stderr)
        self.assertIn(cause, run.stderr)

    def test_an_error_on_one_rank_ends_all_with_one_message(self):
        for method in ("auto", "gropp-keyes"):
            self.check(2, f"solve gk5 --method {method} --set equation.f=sqrt(1.9-x-y)", "NaN")
        self.check(3, "solve gk1 -o nowhere/u.h5", "nowhere/u.h5")
        self.check(1, "solve gk1 --method gropp-keyes --max-iterations 2", "did not converge")
        self.check(2, "solve gk1 --method ilu", "without mpirun")


class Library(Launched):
    def test_the_caller_keeps_its_own_communicators(self):
        run = self.launch(3, "", "LUMR_CALLER")
        self.assertEqual(run.returncode, 0, run.stderr)


if __name__ == "__main__":
    unittest.main()
