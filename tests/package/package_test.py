"""lumr as its users get it. Everything is made outside the checkout."""

import json
import os
import pathlib
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import unittest

SOURCE = pathlib.Path(__file__).resolve().parents[2]
PROGRAM, BUILD, CMAKE = (os.environ[name] for name in ("LUMR_PROGRAM", "LUMR_BUILD", "CMAKE"))
WITH_MPI = os.environ["LUMR_WITH_MPI"] == "1"
ENVIRONMENT = {name: value for name, value in os.environ.items() if name not in ("LD_LIBRARY_PATH", "DESTDIR")}


def attempt(*command, cwd=None):
    return subprocess.run(list(map(str, command)), cwd=cwd, env=ENVIRONMENT, capture_output=True, text=True)


def run(*command, cwd=None):
    outcome = attempt(*command, cwd=cwd)
    if outcome.returncode != 0:
        raise AssertionError(f"{shlex.join(outcome.args)} failed:\n{outcome.stdout}{outcome.stderr}")
    return outcome.stdout


def blas_of(program):
    return [os.path.realpath(path) for path in re.findall(r"libopenblas\S* => (\S+)", run("ldd", program))]


class InScratchFolder(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.folder = pathlib.Path(folder.name)

    @classmethod
    def configuration(cls, build, *options):
        """The command that configures the user's project."""
        user = cls.folder / "user"
        shutil.copytree(SOURCE / "tests/package/user", user, dirs_exist_ok=True)
        shutil.copy(SOURCE / "examples/first_solve.cpp", user)
        return [CMAKE, "-S", user, "-B", build, *options]


class Installed(InScratchFolder):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        run(CMAKE, "--install", BUILD, "--prefix", cls.folder / "first")
        cls.prefix = (cls.folder / "first").rename(cls.folder / "moved")

    def test_the_program_solves_with_the_blas_it_was_built_with(self):
        program = self.prefix / "bin/lumr"
        self.assertTrue(json.loads(run(program, "solve", "gk1", "--json"))["converged"])
        self.assertEqual(blas_of(program), blas_of(PROGRAM))

    def test_the_completion_is_where_bash_looks(self):
        self.assertIn("complete -F", (self.prefix / "share/bash-completion/completions/lumr").read_text())

    def test_the_headers_are_those_that_the_public_ones_need_and_name_no_third_party(self):
        include = self.prefix / "include"
        installed = {str(path.relative_to(include)) for path in include.rglob("*") if path.is_file()}
        pending = ["lumr/lumr.hpp"] + ["lumr/core/mpi.hpp"] * WITH_MPI
        needed = set()
        while pending:
            header = pending.pop()
            self.assertIn(header, installed)
            needed.add(header)
            for name in re.findall(r'^\s*#\s*include\s*[<"](.+?)[>"]', (include / header).read_text(), re.M):
                is_standard = re.fullmatch("[a-z_]+", name)
                if not is_standard and (header, name) != ("lumr/core/mpi.hpp", "mpi.h") and name not in needed:
                    self.assertIn(name, installed, f"included by {header}")
                    pending.append(name)
        self.assertEqual(installed, needed)

    def test_the_examples_need_no_other_header(self):
        sources = list((SOURCE / "examples").rglob("*.[ch]pp"))
        self.assertTrue(sources)
        for source in sources:
            for name in re.findall(r"#include <(lumr/.+)>", source.read_text()):
                self.assertTrue((self.prefix / "include" / name).exists(), f"{name} in {source}")

    def test_the_package_does_not_point_into_the_checkout(self):
        files = list(self.prefix.rglob("*.cmake"))
        self.assertTrue(files)
        for path in files:
            for tree in (SOURCE, BUILD):
                self.assertNotRegex(path.read_text(), '[";:]' + re.escape(f"{tree}/"), path)

    def test_a_users_project_finds_it_and_solves_a_problem(self):
        build = self.folder / "found"
        run(*self.configuration(build, f"-DCMAKE_PREFIX_PATH={self.prefix}"))
        run(CMAKE, "--build", build)
        self.assertEqual(run(build / "user"), "u(0.5, 0.5) = 1.000\n")
        self.assertEqual(blas_of(build / "user"), blas_of(PROGRAM))

    def test_a_missing_dependency_is_named(self):
        options = [f"-DCMAKE_PREFIX_PATH={self.prefix}", "-DLUMR_metis_LIBRARY=OFF"]
        outcome = attempt(*self.configuration(self.folder / "lacking", *options))
        self.assertNotEqual(outcome.returncode, 0)
        self.assertIn("lumr needs metis", outcome.stderr)


class Fetched(InScratchFolder):
    """The last commit, not the working tree. It is built in the quickest way: unoptimised, a folder at a time."""

    def test_a_subproject_solves_a_problem_and_brings_only_the_library(self):
        if not (shutil.which("git") and shutil.which("ninja") and (SOURCE / ".git").exists()):
            self.skipTest("needs git, Ninja and a git checkout")
        head = attempt("git", "rev-parse", "--verify", "HEAD", cwd=SOURCE)
        if head.returncode != 0:
            self.skipTest(head.stderr)
        build = self.folder / "fetched"
        source = [f"-DREPOSITORY=file://{SOURCE}", f"-DCOMMIT={head.stdout.strip()}"]
        quick = ["-DCMAKE_CXX_FLAGS=", "-DCMAKE_UNITY_BUILD=ON", "-DCMAKE_UNITY_BUILD_BATCH_SIZE=0"]
        run(*self.configuration(build, "-GNinja", *source, *quick))
        run("ninja", "-C", build, "-j2")
        self.assertEqual(run(build / "user"), "u(0.5, 0.5) = 1.000\n")

        linked = re.findall(r"^(.+): CXX_\w+_LINKER", run("ninja", "-C", build, "-t", "targets", "all"), re.M)
        self.assertEqual({pathlib.Path(name).name for name in linked}, {"user", "liblumr.a"})
        for name in ("compile_commands.json", "CPackConfig.cmake"):
            self.assertFalse((build / name).exists(), name)
        run(CMAKE, "--install", build, "--prefix", self.folder / "prefix")
        self.assertFalse((self.folder / "prefix").exists())


class Lacking(InScratchFolder):
    def test_all_missing_libraries_are_named_by_their_packages(self):
        hidden = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("TIFF", "HDF5", "CLI11")]
        outcome = attempt(CMAKE, "-S", SOURCE, "-B", self.folder, "-DLUMR_WITH_MPI=OFF", *hidden)
        self.assertNotEqual(outcome.returncode, 0)
        self.assertIn("sudo apt install libtiff-dev libhdf5-dev libcli11-dev", outcome.stderr)


class Debian(InScratchFolder):
    def test_the_package_works_and_depends_on_what_program_and_library_need(self):
        if not (shutil.which("dpkg-shlibdeps") and shutil.which("file")):
            self.skipTest("needs dpkg-shlibdeps and file")
        run(os.environ["CPACK"], "--config", f"{BUILD}/CPackConfig.cmake", "-B", self.folder, cwd=self.folder)
        (package,) = self.folder.glob("lumr_*.deb")
        depends = {entry.split()[0] for entry in run("dpkg-deb", "--field", package, "Depends").split(",")}
        self.assertLessEqual({"libstdc++6", "libcairo2", "libhdf5-dev", "libopenblas-openmp-dev"}, depends)
        self.assertEqual("libmumps-dev" in depends, WITH_MPI)
        self.assertEqual("libhypre-dev" in depends, WITH_MPI)
        self.assertEqual([name for name in depends if re.search("suitesparse|fftw|gtest|cli11", name)], [])

        run("dpkg-deb", "--extract", package, self.folder / "root")
        self.assertTrue(json.loads(run(self.folder / "root/usr/bin/lumr", "solve", "gk1", "--json"))["converged"])
        self.assertEqual(len(list(self.folder.glob("root/usr/lib*/**/liblumr.a"))), 1)


def entries(text, title):
    section = re.search(rf"^{title}:\n((?:  .*\n?)+)", text, re.M)
    return re.findall(r"^  (\S.*)", section[1], re.M) if section else []


def names(text, title):
    return {name for entry in entries(text, title) for name in entry.split()[0].split(",")}


def every_help(command=()):
    text = run(PROGRAM, *command, "--help")
    yield command, text
    for name in names(text, "Subcommands"):
        yield from every_help((*command, name))


class Shell(InScratchFolder):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.helps = dict(every_help())
        (cls.folder / "my plate.toml").touch()

    def complete(self, *words):
        script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _lumr; printf "%s\\n" "${COMPREPLY[@]}"'
        offered = run("bash", "-c", script, SOURCE / "cli/completion.bash", PROGRAM, *words, cwd=self.folder)
        return set(offered.splitlines()) - {""}

    def test_every_command_has_examples_of_itself_with_options_that_exist(self):
        self.assertIn(("study", "table"), self.helps)
        for command, text in self.helps.items():
            self.assertTrue(entries(text, "Examples"), command)
            for example in entries(text, "Examples"):
                program, *words = shlex.split(example)
                self.assertEqual((program, *words[: len(command)]), ("lumr", *command))
                shown = max((known for known in self.helps if tuple(words[: len(known)]) == known), key=len)
                self.assertFalse(names(self.helps[shown], "Subcommands"), example)
                options = {word for word in words if word.startswith("-")}
                self.assertLessEqual(options, names(self.helps[shown], "Options"), example)

    def test_every_command_and_option_is_completed(self):
        for command, text in self.helps.items():
            self.assertEqual(self.complete(*command, "-"), names(text, "Options"))
            if subcommands := names(text, "Subcommands"):
                self.assertEqual(self.complete(*command, ""), subcommands)

    def test_values_and_operands_are_completed(self):
        for words, expected in [
            (("solve", "gk1", "--method", "ac"), {"acm1", "acm2"}),
            (("solve", "--method", "=", "gr"), {"gropp-keyes"}),
            (("plot", "--plot-kind", ""), {"solution", "error", "levels", "history"}),
            (("solve", "--json", "gk8"), {"gk8", "gk8-local"}),
            (("solve", "m"), {"my plate.toml"}),
            (("matrix", "-o", ""), {"my plate.toml"}),
            (("show", "m"), set()),
            (("solve", "--tol", ""), set()),
            (("study", "table", "16"), {"16"}),
        ]:
            self.assertEqual(self.complete(*words), expected, words)


if __name__ == "__main__":
    result = unittest.main(exit=False).result
    sys.exit(1 if not result.wasSuccessful() else 77 if result.skipped else 0)
