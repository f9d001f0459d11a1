"""Problems from Python, against exact solutions and against the program."""

import functools
import gc
import json
import math
import os
import pickle
import subprocess
import tempfile
import unittest
import warnings
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose

import lumr

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
SQUARE = {"x": [0, 1], "y": [0, 1], "tiles": 2, "cells": 8}
BAR = {"x": [0, 1], "cells": 16}
GROUNDED = [{"value": 0}]
INSULATED = [{"flux": 0}]
HEATED = {"domain": SQUARE, "equation": {"f": 1}, "boundary": GROUNDED}


def box(dimension, **more):
    return {axis: [0, 1 + number] for number, axis in enumerate("xyz"[:dimension])} | more


class InAFolder(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)


class Problems(InAFolder):
    def test_a_file_gives_the_report_of_the_program(self):
        path = EXAMPLES / "nafems-t4.toml"
        command = [os.environ["LUMR_PROGRAM"], "solve", path, "--set", "equation.k=45", "--json"]
        expected = json.loads(subprocess.check_output(command))
        report = lumr.solve(path, set={"equation.k": 45}).report
        self.assertEqual(list(report), list(expected))
        for key in ("probes", "outflow", "history", "title"):
            self.assertEqual(report[key], expected[key])

    def test_a_built_in_problem_goes_by_its_name(self):
        self.assertLess(lumr.solve("gk1", set={"domain.cells": 4}).report["error_max"], 1e-6)
        with self.assertRaisesRegex(lumr.InputError, "built-in ones are gk1"):
            lumr.solve("gk99")

    def test_lists_may_be_tuples_ranges_or_arrays_and_numbers_numpys(self):
        domain = {"x": np.linspace(0, 1, 3), "y": range(2), "cells": (np.int64(4), 8), "periodic": None}
        s = lumr.solve({"domain": domain, "equation": {"b": np.array([0, 0]), "exact": "x + y", "k": np.float32(2)}})
        self.assertEqual(s.report["unknowns"], 81)
        self.assertAlmostEqual(s.at(0.3, 0.4), 0.7)

    def test_text_stays_text(self):
        name = 'a "wall"\\ \n<b>é😀$\x7f'
        s = lumr.solve(HEATED | {"title": name, "boundary": {"name": name, "value": 0}})
        self.assertAlmostEqual(s.report["outflow"][name], 1)
        self.assertIn("&lt;b&gt;é", s._repr_html_())
        self.assertIn("converged", repr(s))

    def test_refinement_adapts(self):
        s = lumr.solve("gk9", set={"solver.adapt": 1e-2})
        self.assertLess(s.report["error_max"], 1e-2)
        self.assertGreater(len(s.report["adapt"]["steps"]), 0)
        with self.assertRaisesRegex(lumr.ConvergenceError, "max-steps"):
            lumr.solve(HEATED, set={"solver.adapt": 1e-9, "solver.adapt_max_steps": 0})

    def test_errors_name_their_key(self):
        loop = {}
        loop["domain"] = loop
        for problem, cause in (
            (HEATED | {"equation": {"kk": 1}}, "equation.kk"),
            (HEATED | {"equation": {"k": -1}}, "equation.k"),
            (HEATED | {"equation": {"k": 1j}}, "equation.k"),
            (HEATED | {"equation": {"f": math.nan}}, "equation.f"),
            (HEATED | {"equation": {"f": np.ones((2, 2), complex)}}, "equation.f must be real"),
            (HEATED | {"equation": {"f": np.ones((2, 2, 2))}}, "equation.f"),
            (HEATED | {"equation": {"f": np.full((2, 2), np.nan)}}, "no data"),
            (HEATED | {"equation": {"f": np.ma.masked_all((2, 2))}}, "no data"),
            (HEATED | {"equation": {"f": lambda x, y: np.ones(3)}}, "equation.f.*shape"),
            (HEATED | {"equation": {"f": lambda x, y: None}}, "equation.f.*None"),
            (HEATED | {"equation": {"f": lambda x, y, time: time}}, "`time` would be z"),
            (HEATED | {"equation": {"f": lambda t: t}}, "steady"),
            (HEATED | {"definitions": {"g": lambda u: u}}, "function of position"),
            (HEATED | {"title": "\udc80"}, "Unicode"),
            (loop, "nested"),
            (7, "a dict, a path"),
        ):
            with self.subTest(cause), self.assertRaisesRegex(lumr.InputError, cause):
                lumr.solve(problem)
        self.assertTrue(issubclass(lumr.InputError, ValueError))
        with self.assertRaisesRegex(lumr.ResourceError, "missing.toml"):
            lumr.solve(self.folder / "missing.toml")

    def test_a_failed_solve_raises_and_keeps_its_last_iterate(self):
        problem = {"domain": BAR, "equation": {"f": "u^2"}, "boundary": INSULATED}
        with self.assertRaisesRegex(lumr.ConvergenceError, "blow-up") as caught:
            lumr.solve(problem | {"time": {"end": 2, "initial": 1, "outputs": 5, "tolerance": 1e-2}})
        assert_allclose(caught.exception.solution.times, [0.4, 0.8])
        self.assertEqual(pickle.loads(pickle.dumps(caught.exception)).report["reason"], "blow-up")

    def test_warnings_are_pythons_and_point_at_the_caller(self):
        with self.assertWarnsRegex(lumr.SolveWarning, "Celsius") as caught:
            lumr.solve(HEATED | {"boundary": [{"radiation": {"emissivity": 1, "ambient": 20}}]})
        self.assertEqual(caught.filename, __file__)
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            self.assertTrue(lumr.solve(HEATED).report["converged"])


class Coefficients(unittest.TestCase):
    def test_an_array_of_any_layout_is_indexed_z_y_x_ascending(self):
        random = np.random.default_rng(1989)
        for dimension in (1, 2, 3):
            f = random.integers(1, 9, size=(4, 3, 2)[-dimension:])
            centres = [(np.arange(n) + 0.5) * (1 + axis) / n for axis, n in enumerate(reversed(f.shape))]
            points = np.meshgrid(*reversed(centres), indexing="ij")[::-1]
            spread = np.repeat(f, 2, axis=-1)
            for array in (f, np.asfortranarray(f), f.astype(">f4"), spread[..., ::2], np.flip(np.flip(f).copy())):
                # With so little k, u is f.
                equation = {"k": 1e-12, "c": 1, "f": array}
                problem = {"domain": box(dimension, cells=24), "equation": equation, "boundary": INSULATED}
                assert_allclose(lumr.solve(problem).at(*points), f, rtol=1e-6)

    def test_arrays_serve_as_components_masks_and_named_fields(self):
        layers = np.array([[1.0, 4.0]])
        ends = [*INSULATED, {"side": "left", "value": 0, "name": "cold"}, {"side": "right", "value": 1}]
        for way in (
            {"equation": {"k": layers}},
            {"equation": {"k": [layers, 7]}},
            {"equation": {"k": np.stack([layers, layers])}},
            {"region": [{"where": layers > 2, "k": 4}]},
            {"fields": {"K": layers}, "equation": {"k": "K"}},
            {"fields": {"K": {"values": [[1, -1]], "nodata": -1, "fill": 4}}, "equation": {"k": "K"}},
            {"definitions": {"R": 1 / layers}, "equation": {"k": "1 / R"}},
            {"definitions": {"g": lambda x: x > 0.5}, "equation": {"k": "1 + 3 * g"}},
        ):
            with self.subTest(way):
                s = lumr.solve({"domain": SQUARE, "boundary": ends} | way)
                self.assertAlmostEqual(s.report["outflow"]["cold"], 1.6, places=6)

    def test_a_function_gives_what_its_formula_does(self):
        def scaled(factor, x, y):
            return factor * x * y

        for function, formula in (
            (lambda x, y: np.sin(x * y), "sin(x * y)"),
            (lambda r, s: r - 2 * s, "x - 2 * y"),
            (lambda y, x: x - 2 * y, "x - 2 * y"),
            (lambda *, y: y, "y"),
            (lambda *point: sum(point), "x + y"),
            (lambda x, y, t=3: t, "3"),
            (functools.partial(scaled, 2), "2 * x * y"),
            (np.hypot, "hypot(x, y)"),
            (lambda u: np.exp(u), "exp(u)"),
        ):
            with self.subTest(formula):
                found, expected = (lumr.solve(HEATED, set={"equation.f": f}).at(0.3, 0.6) for f in (function, formula))
                self.assertAlmostEqual(found, expected, places=8)

    def test_functions_of_time_serve_in_three_dimensions(self):
        equation = {"exact": lambda x, y, z, t: t * (x + y - z), "f": lambda x, y, z: x + y - z, "k": lambda t: 1 + t}
        s = lumr.solve({"domain": box(3, cells=3), "equation": equation, "time": {"end": 1, "step": 0.5}})
        self.assertLess(s.report["error_max"], 0.2)
        self.assertAlmostEqual(s.at(1 / 3, 2 / 3, 2), -1, places=2)

    def test_an_exception_on_a_thread_arrives_with_its_traceback(self):
        def faulty(x, y):
            if x.max() > 0.99:
                raise ZeroDivisionError("mine")
            return x

        try:
            lumr.solve(HEATED, set={"equation.f": faulty, "domain.cells": 200, "solver.threads": 3})
        except ZeroDivisionError as error:
            last = error.__traceback__
            while last.tb_next:
                last = last.tb_next
            self.assertIs(last.tb_frame.f_code, faulty.__code__)
        else:
            self.fail("nothing was raised")


class Values(InAFolder):
    notch = {"domain": {"x": [0, 1], "y": [0, 2], "map": "0.\n10", "cells": [4, 6]}, "equation": {"exact": "x + 3 * y"}}

    def test_points_may_be_numbers_or_arrays_that_broadcast(self):
        s = lumr.solve(self.notch)
        self.assertIsInstance(s.at(0.1, 0.2), float)
        x, y = np.array([0.1, 0.9]), np.array([[0.0], [0.5], [1.0]])
        assert_allclose(s.at(x, y), x + 3 * y, atol=1e-7)
        assert_allclose(s.gradient(x, 0.5), [[1, 1], [3, 3]], atol=1e-6)
        self.assertEqual(s.at([], []).shape, (0,))
        for point, cause in (((0.9, 1.9), "outside"), ((0.5,), "x, y"), (([1, 0], [0, 1, 0]), "shapes")):
            with self.assertRaisesRegex(lumr.InputError, cause):
                s.at(*point)

    def test_a_sample_is_nan_where_there_is_no_tile(self):
        x, y, u = lumr.solve(self.notch).sample(5, 9)
        assert_allclose(u, np.where((x > 0.5) & (y[:, None] > 1), np.nan, x + 3 * y[:, None]), atol=1e-7)

    def test_tiles_are_views_that_outlive_the_solution(self):
        s = lumr.solve(self.notch)
        tiles = s.tiles
        self.assertTrue(np.shares_memory(tiles[0].values, s._native.tiles()[0][3]))
        del s
        gc.collect()
        self.assertEqual([(tile.place, tile.level) for tile in tiles], [((0, 0), 1), ((1, 0), 0), ((0, 1), 0)])
        for tile in tiles:
            x, y = tile.lines
            assert_allclose(tile.values, x + 3 * y[:, None], atol=1e-7)
            self.assertFalse(tile.values.flags.writeable)

    def test_a_result_is_loaded_as_it_was_saved_and_the_program_knows_its_problem(self):
        s = lumr.solve(self.notch)
        s.save(self.folder / "u.h5")
        loaded = lumr.load(self.folder / "u.h5")
        self.assertEqual(loaded.at(0.3, 0.4), s.at(0.3, 0.4))
        self.assertEqual(loaded.report["integral"], s.report["integral"])
        command = [os.environ["LUMR_PROGRAM"], "plot", "u.h5", "--plot-kind", "error", "-o", "error.png"]
        subprocess.run(command, cwd=self.folder, check=True)

    def test_a_run_in_time_keeps_stores_and_resumes_its_states(self):
        problem = {"domain": BAR, "equation": {"f": "2 * t"}, "boundary": INSULATED}
        s = lumr.solve(problem | {"time": {"end": 0.3, "outputs": 3}})
        s.save(self.folder / "run.h5")
        for each in (s, lumr.load(self.folder / "run.h5")):
            assert_allclose([each.at_time(t).at(0.5) for t in each.times], [0.01, 0.04, 0.09], atol=2e-5)
        with self.assertRaisesRegex(lumr.InputError, "the times are"):
            s.at_time(0.15)
        resumed = lumr.solve(problem | {"time": {"end": 1, "initial": s.at_time(0.2)}}, keep_times=False)
        self.assertAlmostEqual(resumed.at(0.5), 1, places=3)
        self.assertEqual(len(resumed.times), 0)

    def test_pictures_are_matplotlib_axes(self):
        ax = lumr.solve(self.notch).plot(cmap="magma")
        image = ax.images[0].get_array()
        self.assertTrue(image.mask[-1, -1])
        self.assertAlmostEqual(image[-1, 0], 6, delta=0.02)
        cube = lumr.solve({"domain": box(3, cells=2), "equation": {"exact": "z"}})
        self.assertEqual((cube.plot().get_title(), cube.plot(x=0.5).get_ylabel()), ("z = 1.5", "z"))
        run = lumr.solve(EXAMPLES / "quenched-sphere.toml")
        self.assertEqual(run.plot().get_xlabel(), "radius")
        self.assertAlmostEqual(run.plot_series().lines[0].get_ydata()[-1], 321.79, places=2)


class SolvingAgain(unittest.TestCase):
    def test_a_new_source_or_boundary_needs_no_set_up(self):
        solver = lumr.Solver(HEATED)
        first = solver.solve()
        doubled = solver.solve(f=np.full((3, 3), 2))
        raised = solver.solve(boundary=[{"value": lambda x, y: 5}])
        self.assertEqual((doubled.report["seconds"]["setup"], raised.report["seconds"]["setup"]), (0, 0))
        assert_allclose([doubled.at(0.5, 0.5), raised.at(0.5, 0.5)], 2 * first.at(0.5, 0.5) + np.array([0, 5]))

    def test_a_refused_change_changes_nothing(self):
        solver = lumr.Solver(HEATED)
        with self.assertRaises(lumr.InputError):
            solver.solve(boundary=[{"transfer": {"h": 1, "ambient": 0}}])
        with self.assertRaises(lumr.InputError):
            solver.solve(f="log(-x)", boundary=[{"value": 3}])
        self.assertEqual(solver.solve().at(0.5, 0.5), lumr.solve(HEATED).at(0.5, 0.5))
