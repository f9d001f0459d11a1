"""The same command on any number of ranks, all on this machine."""

import json
import os
import pathlib
import shlex
import subprocess
import tempfile
import unittest

import h5py

ENVIRONMENT = dict(os.environ, OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")
PROGRAM = os.environ["LUMR_PROGRAM"]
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
ELECTRODE = """
[domain]
x = [0, 1]
y = [0, 1]
cells = 24
map = "010\\n001"
[[region]]
name = "electrode"
where = "hypot(x - 0.6, y - 0.5) < 0.2"
value = 1
[[boundary]]
value = 0
"""
SMALL_FEATURES = """
domain = { x = [0, 1], y = [0, 1], tiles = 4, cells = 20 }
region = [{ where = "hypot(x - 0.5, y - 0.5) < 0.2", k = 9, f = 1 }, { where = "abs(x + y - 1.7) < 1e-4", k = 1e5 }]
source = [{ at = [0.5, 0.25], rate = 1 }]
boundary = [{ value = 0 }, { side = "top", flux = "abs(x - 0.503) < 1e-3 ? 500 : 0" }]
"""
RING = """
domain = { x = [0, 1], y = [0, 1], map = "01\\n00", cells = 8, periodic = ["y"] }
equation = { k = "1 + u / 300", b = [0, "3 * x"], f = "1e3 * (1 + sin(2 * pi * y))", advection = "conservative" }
boundary = [{ radiation = { emissivity = 0.8, ambient = 300 } }]
output.probes = [[0.3, 0.4]]
"""
BLOCK = """
[domain]
x = [0, 1]
y = [0, 1]
z = [0, 1]
tiles = 2
cells = 18
[equation]
k = "1 + x * z"
f = 1
[[boundary]]
value = 0
[output]
probes = [[0.3, 0.4, 0.2]]
"""
NOTCH_AND_LEVELS = """
[[hole]]
where = "x > 0.5 && y > 0.5 && z > 0.5"
[[refine]]
where = "x + y + z < 0.1"
level = 1
"""
FLOATING_CONDUCTORS = """
[[region]]
where = "sin(13 * x) * sin(13 * y) * sin(13 * z) > 0.3"
k = 1e7
"""


class Launched(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def launch(self, ranks, arguments, program=PROGRAM):
        command = [os.environ["MPIEXEC"], "-n", str(ranks), "--oversubscribe", "--mca", "pml", "ob1"]
        command += ["--mca", "btl", "self,vader", "--mca", "mpi_yield_when_idle", "1"]
        command += ["--mca", "odls_base_sigkill_timeout", "0", program, *shlex.split(arguments)]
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

    def test_refined_maps_holes_and_pure_neumann_pieces(self):
        (self.folder / "neumann.toml").write_text(NEUMANN)
        for method in ("skeleton", "multilevel", "gropp-keyes"):
            for problem in ("gk9-local", "gk12 --cells 6", "neumann.toml"):
                self.check(f"{problem} --method {method} --probe 0.3,0.4")

    def test_a_flow_takes_the_same_steps(self):
        for method, parts, ranks in (("acm2", 5, 2), ("asc", 2, 3)):
            flow = f"euler naca --fineness 1 --alpha 1 --reduction 1e-2 --method {method} --parts {parts} -o flow.vtu"
            alone = self.report(1, flow)
            written = (self.folder / "flow.vtu").read_bytes()
            shared = self.report(ranks, flow)
            self.assertEqual(shared["ranks"], ranks)
            self.assertEqual(shared["history"], alone["history"])
            self.assertEqual((self.folder / "flow.vtu").read_bytes(), written)

    def test_features_smaller_than_a_cell_and_their_warnings(self):
        (self.folder / "small.toml").write_text(SMALL_FEATURES)
        self.check("small.toml --probe 0.3,0.4", (3,))
        alone, shared = (self.report(ranks, "solve small.toml")["warnings"] for ranks in (1, 3))
        self.assertIn("conduct too little", "".join(alone))
        self.assertEqual(shared, alone)

    def test_a_transient_run_stores_every_output_time(self):
        arguments = "gk9-local --set time.end=0.03 --set time.step=0.01 --set time.outputs=3 --set time.initial=0"
        self.check(f"{arguments} --probe 0.3,0.4 --csv u.csv --plot u.png", (3,))
        self.assertEqual(len((self.folder / "u.csv").read_text().splitlines()), 1 + 3)

    def test_nonlinear_periodic_and_round_bodies_in_time_and_steady(self):
        (self.folder / "ring.toml").write_text(RING)
        self.check("ring.toml --set time.end=0.01 --set time.tolerance=0.03 --set time.initial=300", (3,))
        self.check("ring.toml --set domain.geometry=axisymmetric", (2,))

    def test_three_dimensions(self):
        for name, more in (("plain", ""), ("notch", NOTCH_AND_LEVELS), ("floating", FLOATING_CONDUCTORS)):
            (self.folder / f"{name}.toml").write_text(BLOCK + more)
            self.check(f"{name}.toml --method multilevel", (3,))

    def test_the_multilevel_solver_shares_a_tile_and_gathers_its_coarse_grids(self):
        arguments = "gk5 --tiles 1 --cells 300 --probe 0.3,0.4"
        self.check(arguments, (3,))
        report = self.report(3, f"solve {arguments}")
        self.assertEqual(report["solver_used"], "multilevel")
        self.assertLess(report["imbalance"], 1.3)

    def test_auto_changes_over_on_all_ranks_alike(self):
        wild = "--set equation.k=['10^(3*sin(1e5*x*y))','10^(3*sin(3e5*x*y))']".replace("'", '\\"')
        self.check(f"gk1 --tiles 16 {wild} --probe 0.3,0.4", (2,))
        self.assertEqual(self.report(2, f"solve gk1 --tiles 16 {wild}")["solver_used"], "skeleton")

    def test_boomeramg_gives_the_same_answer_in_its_own_number_of_iterations(self):
        _, expected = self.solve(1, "gk9-local --method direct --tol 1e-11")
        for ranks in (1, 3):
            report, values = self.solve(ranks, "gk9-local --method amg --tol 1e-11")
            self.assertLess(report["iterations"], 30)
            self.assertLess(abs(values - expected).max(), 1e-8)

    def test_the_imbalance_is_the_busiest_rank_over_the_mean(self):
        for tiles, imbalance in (("4x1", 1), ("3x1", 2 / 1.5)):
            report = self.report(2, f"solve gk1 --method gropp-keyes --tiles {tiles} --cells 8")
            self.assertAlmostEqual(report["imbalance"], imbalance)

    def test_a_held_region_that_several_ranks_share(self):
        (self.folder / "electrode.toml").write_text(ELECTRODE)
        for method in ("skeleton", "multilevel"):
            self.check(f"electrode.toml --method {method} --probe 0.3,0.4", (3,))
        alone, shared = (self.report(ranks, "solve electrode.toml")["outflow"]["electrode"] for ranks in (1, 3))
        self.assertLess(alone, -1)
        self.assertAlmostEqual(shared, alone, places=8)

    def test_shared_matrices_more_ranks_than_tiles_and_probed_interfaces(self):
        self.check("gk8 --tiles 2 --cells 64 --probe 0.3,0.4", (5,))
        self.check("gk2 --tiles 2 --cells 8 --method gropp-keyes --set solver.interface=probe --probe 0.3,0.4", (5,))

    def test_the_methods_on_subdomains(self):
        (self.folder / "notch.toml").write_text(BLOCK + NOTCH_AND_LEVELS)
        for arguments in (
            "gk8-local --probe 0.5,0.5 --cells 4 --method schwarz --set solver.interior=ilu",
            "gk5 --probe 0.5,0.4 --tiles 2 --cells 40 --method balancing --set solver.parts=12",
            "notch.toml --cells 6 --method hybrid",
        ):
            self.check(arguments, counts=(3,))

    def test_a_matrix_file(self):
        links = "".join(f"{i} {i} 2.1\n{i + 1} {i} -1\n" for i in range(1, 60))
        header = "%%MatrixMarket matrix coordinate real symmetric\n60 60 119\n"
        (self.folder / "a.mtx").write_text(header + links + "60 60 2\n")
        one, three = (self.report(n, f"matrix a.mtx --method acm2 --parts 5 -o x{n}.mtx") for n in (1, 3))
        self.assertEqual((three["ranks"], three["history"]), (3, one["history"]))
        self.assertLess(three["error_max"], 1e-6)
        self.assertEqual((self.folder / "x3.mtx").read_text(), (self.folder / "x1.mtx").read_text())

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
        for method in ("skeleton", "multilevel", "gropp-keyes"):
            self.check(2, f"solve gk5 --method {method} --set equation.f=sqrt(1.9-x-y)", "NaN")
        self.check(3, "solve gk1 -o nowhere/u.h5", "nowhere/u.h5")
        self.check(1, "solve gk1 --method gropp-keyes --max-iterations 2", "did not converge")
        self.check(2, "solve gk1 --method ilu", "without mpirun")

    def test_an_error_before_mpi_starts_gives_one_message_too(self):
        self.check(2, "solve gk1 --no-such-option", "--no-such-option")
        self.check(2, "study table 1", "without mpirun")


class Launchers(Launched):
    def script(self, ranks, text):
        return self.launch(ranks, shlex.join(["-ec", text, PROGRAM]), "sh")

    def pretend(self, **variables):
        """Runs one process, in the environment that a launcher would give it."""
        environment = dict(ENVIRONMENT, OMPI_MCA_ess_singleton_isolated="1", OMPI_MCA_btl="self", **variables)
        return subprocess.run([PROGRAM, "solve", "gk1"], env=environment, capture_output=True, text=True, timeout=120)

    def test_a_script_can_solve_after_commands_that_share_no_work(self):
        run = self.script(2, '"$0" --version; "$0" solve --help; "$0" show gk1; "$0" solve gk1')
        self.assertEqual(run.returncode, 0, run.stderr)
        self.assertEqual(run.stdout.count("[domain]"), 1)
        self.assertIn("2 ranks", run.stdout)

    def test_processes_that_work_alone_can_solve_again_and_again(self):
        for ranks, setting in ((1, ""), (2, "export LUMR_MPI=off;")):
            run = self.script(ranks, setting + '"$0" solve gk1; "$0" solve gk2')
            self.assertEqual(run.returncode, 0, run.stderr)
            self.assertEqual(run.stdout.count("1 rank,"), 2 * ranks)

    def test_a_second_shared_solve_works_or_is_refused_with_the_remedy(self):
        run = self.script(2, '"$0" solve gk1; "$0" solve gk2')
        if run.stdout.count("2 ranks") != 2:
            self.assertEqual(run.returncode, 2, run.stderr)
            self.assertIn("an mpirun of its own", run.stderr)

    def test_the_launcher_of_another_mpi_is_refused(self):
        for variables in ({"PMI_RANK": "0", "PMI_SIZE": "2"}, {"PMI_ID": "1"}):
            run = self.pretend(**variables)
            self.assertEqual((run.returncode, run.stdout), (2, ""), run.stderr)
            self.assertIn("different MPIs", run.stderr)

    def test_tasks_of_srun_without_mpi_are_warned(self):
        run = self.pretend(SLURM_STEP_NUM_TASKS="2")
        self.assertEqual(run.returncode, 0, run.stderr)
        self.assertIn("each does the whole work", run.stderr)


class Library(Launched):
    def check(self, ranks, caller):
        run = self.launch(ranks, "", os.path.join(os.environ["LUMR_CALLERS"], caller))
        self.assertEqual(run.returncode, 0, run.stderr)

    def test_the_caller_keeps_its_own_communicators(self):
        self.check(3, "own_communicator")

    def test_the_methods_on_subdomains_give_the_same_digits_from_any_form_of_matrix(self):
        for ranks in (2, 3):
            self.check(ranks, "matrix_on_ranks")

    def test_one_rank_can_destroy_its_solver_without_the_others(self):
        self.check(3, "lone_rank")

    def test_threads_share_mumps_but_no_communicator(self):
        self.check(2, "threaded_caller")


if __name__ == "__main__":
    unittest.main()
