"""Transient runs of the program: what they report, store and draw, and what they keep when they stop early."""

import csv
import fcntl
import json
import os
import resource
import signal
import subprocess
import unittest

import h5py
import numpy as np
from written_files_test import InFolder

# The scheme and the time steps reproduce this u.
WARMING = """
[domain]
{domain}
cells = 4
[equation]
f = 1
exact = "t + 2 * x"
[[boundary]]
side = "-x"
name = "=near, \\"cold\\""
value = "t"
[time]
end = 2
outputs = [0.5, 1, 2]
[solver]
tolerance = 1e-12
"""
ROD = "x = [0, 1]\ntiles = 2"
PLATE = 'x = [0, 1]\ny = [0, 1]\nmap = "0.\\n10"'
UNIFORM_BLOCK = "x = [0, 1]\ny = [0, 1]\nz = [0, 2]\ntiles = [2, 1, 3]"
NOTCHED_BLOCK = 'x = [0, 1]\ny = [0, 1]\nz = [0, 2]\nmap = ["0.", "00"]'

# u = 1 / (1 - t)
EXPLODING = """
domain = { x = [0, 1], cells = 4 }
equation = { f = "u^2" }
boundary = [{ flux = 0 }]
time = { end = 2, initial = 1, outputs = [0.25, 0.5, 1.5] }
"""

# Two outputs come at once, and the third never.
ENDLESS = """
domain = { x = [0, 1], cells = 8 }
equation = { f = 1 }
boundary = [{ flux = 0 }]
time = { end = 1e9, step = 1, outputs = [1, 2] }
"""

ALL_OUTPUTS = "-o run.h5 --csv run.csv --plot run.png --json".split()


def warming(t, x):
    return t + 2 * x


class Run(InFolder):
    def write(self, problem):
        (self.folder / "run.toml").write_text(problem)

    def solve(self, problem, *flags, **options):
        self.write(problem)
        return self.lumr("solve", "run.toml", *flags, **options)

    def rows(self):
        with open(self.folder / "run.csv", newline="") as file:
            return [{key: float(value) for key, value in row.items()} for row in csv.DictReader(file)]

    def states(self):
        with h5py.File(self.folder / "run.h5") as file:
            times = file["tiles/times"][:]
            return dict(zip(times, file["tiles/values"][:].reshape(len(times), -1), strict=False))

    def check_kept(self, report, reason, outputs):
        self.assertEqual((report["converged"], report["reason"]), (False, reason))
        self.assertEqual([output["t"] for output in report["times"]], outputs)
        self.assertEqual([row["t"] for row in self.rows()], outputs)
        self.assertEqual(list(self.states()), sorted({*outputs, report["t"]}))
        self.assertTrue((self.folder / "run.png").exists())


class Outputs(Run):
    def test_the_report_and_the_csv_have_the_same_series(self):
        run = self.solve(WARMING.format(domain=ROD), "--probe", "0.25", *ALL_OUTPUTS)
        self.assertEqual(run.stderr, b"")
        report = json.loads(run.stdout)
        name = '=near, "cold"'
        self.assertEqual(list(self.rows()[0]), ["t", "probe_1", f"outflow_{name}", "min", "max", "integral"])
        for t, output, row in zip((0.5, 1, 2), report["times"], self.rows(), strict=True):
            figures = [output["t"], output["probes"][0]["u"], output["outflow"][name]]
            figures += [output[key] for key in ("min", "max", "integral")]
            self.assertEqual(list(row.values()), figures)
            np.testing.assert_allclose(figures, [t, warming(t, 0.25), 2, t, warming(t, 1), warming(t, 0.5)], 1e-6)
        self.assertEqual(report["times"][-1], {key: report[key] for key in report["times"][-1]})
        self.assertAlmostEqual(report["totals"]["stored"], 2, places=6)

    def test_the_steps_of_a_result_point_vtk_at_each_state(self):
        """By VTKHDF's rules, since Debian's VTK is too old for time."""
        for domain in ROD, PLATE, UNIFORM_BLOCK, NOTCHED_BLOCK:
            self.solve(WARMING.format(domain=domain), "-o", "run.h5")
            with self.subTest(domain=domain), h5py.File(self.folder / "run.h5") as file:
                vtk, steps = file["VTKHDF"], file["VTKHDF/Steps"]
                self.assertEqual((list(vtk.attrs["Version"]), steps.attrs["NSteps"]), ([2, 0], 3))
                self.assertEqual(list(steps["Values"]), [0.5, 1, 2])
                for t, offset in zip(steps["Values"], steps["PointDataOffsets/u"], strict=False):
                    if domain == UNIFORM_BLOCK:
                        x, u = np.broadcast_to(np.linspace(0, 1, 9), (13, 5, 9)), vtk["PointData/u"][offset]
                    else:
                        x = vtk["Points"][:, 0]
                        u = vtk["PointData/u"][offset : offset + len(x)]
                    np.testing.assert_allclose(u, warming(t, x), atol=1e-6)

    def test_plot_draws_a_stored_time_as_a_run_that_ends_there_does(self):
        wrong = ["--set", "equation.f=3", "--set", "time.step=0.25", "--plot-kind", "error"]
        self.solve(WARMING.format(domain=PLATE), *wrong, "-o", "run.h5", "--plot", "end.png")
        self.lumr("solve", "run.toml", *wrong, "--set", "time.outputs=[1]", "--set", "time.end=1", "--plot", "1.png")
        for name, flags in ("end.png", []), ("1.png", ["--time", "1"]):
            self.lumr("plot", "run.h5", "--plot-kind", "error", *flags, "-o", "stored.png")
            self.assertTrue(self.contents()["stored.png"] == self.contents()[name], name)

    def test_what_cannot_be_done_is_refused_by_name(self):
        self.solve(WARMING.format(domain=ROD), "-o", "run.h5")
        self.lumr("solve", "plate.toml", "-o", "steady.h5")
        earlier = self.contents()
        for arguments, cause in (
            ("plot run.h5 --time 0.75 -o u.png", "run.h5 has no state at t = 0.75; it holds 0.5, 1, 2"),
            ("plot run.h5 --time soon -o u.png", "--time: 'soon' is not a number"),
            ("plot run.h5 --time 1 --plot-kind history -o u.png", "only the history of the last solve"),
            ("plot steady.h5 --time 1 -o u.png", "steady.h5 holds a steady solution"),
            ("solve plate.toml --csv u.csv", "plate.toml has no [time]"),
            ("solve run.toml --csv run.toml", "would overwrite"),
            ("solve run.toml --adapt 1e-3 -o run.h5", "time"),
            ("study refine run.toml --adapt 1e-3", "a problem with [time] cannot be adapted"),
        ):
            self.assertIn(cause, self.lumr(*arguments.split(), status=2, text=True).stderr)
        self.assertTrue(self.contents() == earlier, list(self.contents()))

    def test_a_run_goes_on_from_a_stored_result(self):
        self.solve(WARMING.format(domain=PLATE), "-o", "first.h5")
        later = WARMING.format(domain=PLATE).replace("end = 2", 'end = 3\ninitial = { file = "first.h5" }')
        self.solve(later.replace("[0.5, 1, 2]", "[2.5]"), "-o", "run.h5")
        self.assertEqual({t: round(u.min(), 6) for t, u in self.states().items()}, {2.5: 2.5, 3: 3})

    def test_a_study_of_refinement_finds_second_order_at_the_end(self):
        self.write(WARMING.format(domain=ROD))
        decay = "equation.f=0", "equation.exact=exp(-t) * sin(x)", "boundary.1.value=0", "time.step=0.002"
        flags = [word for setting in decay for word in ("--set", setting)]
        rows = json.loads(self.lumr("study", "refine", "run.toml", *flags, "--json").stdout)
        self.assertEqual({row["refinement"] for row in rows}, {"global"})
        self.assertAlmostEqual(rows[-1]["order"], 2, delta=0.1)

    def test_a_result_without_room_is_refused_before_the_first_step(self):
        room = 1 << 20
        run = self.solve(
            ENDLESS,
            "--set",
            "time.outputs=10000",
            "-o",
            "run.h5",
            status=3,
            timeout=60,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
        )
        self.assertIn(b"cannot write run.h5", run.stderr)
        self.assertEqual(set(self.contents()), {"plate.toml", "run.toml"})


class Stops(Run):
    def test_a_blow_up_keeps_the_outputs_before_it(self):
        run = self.solve(EXPLODING, *ALL_OUTPUTS, status=1)
        self.assertRegex(run.stderr, rb"stopped \(blow-up\) at t = .*u grows without bound")
        self.check_kept(json.loads(run.stdout), "blow-up", [0.25, 0.5])
        np.testing.assert_allclose(self.states()[0.5], 2, rtol=1e-2)

    def test_running_out_of_steps_before_any_output_still_writes_every_file(self):
        run = self.solve(EXPLODING, "--set", "time.max_steps=1", *ALL_OUTPUTS, status=1)
        self.assertIn(b"raise time.max_steps", run.stderr)
        self.check_kept(json.loads(run.stdout), "max-steps", [])
        self.assertEqual(self.contents()["run.csv"], b"t,min,max,integral\n")

    def test_a_problem_without_a_solution_says_so(self):
        bratu = 'domain = { x = [0, 1], cells = 8 }\nequation = { f = "9 * exp(u)" }\nboundary = [{ value = 0 }]'
        self.assertRegex(self.solve(bratu, status=1).stderr, rb"\(no-solution\).*the problem may have none")

    def wait_for(self, words):
        while words not in self.shown:
            self.shown += os.read(self.terminal, 100)

    def under_way(self, stdout=subprocess.PIPE):
        """A run that has passed its outputs, as its progress on a terminal tells."""
        self.write(ENDLESS)
        self.terminal, theirs = os.openpty()
        self.addCleanup(os.close, self.terminal)
        run = self.start("solve", "run.toml", *ALL_OUTPUTS, stdout=stdout, stderr=theirs)
        os.close(theirs)
        self.shown = b""
        while self.shown.count(b" left") < 2:
            self.shown += os.read(self.terminal, 100)
        self.assertRegex(self.shown, rb"run.toml: t = \S+ of 1e\+09, step \d+, ")
        return run

    def test_an_interrupt_keeps_the_outputs_and_then_ends_the_program(self):
        run = self.under_way()
        run.send_signal(signal.SIGINT)
        report = json.loads(run.communicate()[0])
        self.assertEqual(run.returncode, -signal.SIGINT)
        self.check_kept(report, "interrupted", [1, 2])
        for t, u in self.states().items():
            np.testing.assert_allclose(u, t, rtol=1e-4)

    def test_a_second_interrupt_ends_a_run_that_cannot_finish(self):
        reading, full = os.pipe()
        for end in reading, full:
            self.addCleanup(os.close, end)
        os.write(full, bytes(fcntl.fcntl(full, fcntl.F_GETPIPE_SZ)))
        run = self.under_way(stdout=full)
        run.send_signal(signal.SIGINT)
        self.wait_for(b"interrupt again")
        while run.poll() is None:
            run.send_signal(signal.SIGINT)
        self.assertEqual(run.returncode, -signal.SIGINT)
        self.assertEqual(list(self.folder.glob(".lumr-*")), [])

    def test_another_signal_leaves_the_folder_as_it_was(self):
        run = self.under_way(stdout=subprocess.DEVNULL)
        run.send_signal(signal.SIGTERM)
        self.assertEqual(run.wait(), -signal.SIGTERM)
        self.assertEqual(set(self.contents()), {"plate.toml", "run.toml"})


if __name__ == "__main__":
    unittest.main()
