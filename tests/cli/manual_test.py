"""The README and the manual: their commands and problem files run, and their links lead somewhere."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PROGRAM = shlex.quote(os.path.abspath(os.environ["LUMR_PROGRAM"]))
MPIEXEC = os.environ.get("MPIEXEC")  # Empty in a build without MPI.
MPI_OPTIONS = (
    "--oversubscribe --mca pml ob1 --mca btl self,vader --mca mpi_yield_when_idle 1 --mca odls_base_sigkill_timeout 0"
)
ENVIRONMENT = dict(os.environ, OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")

# First words that are left to other tests: setting up, Python, the benchmark against the peers, and a viewer.
NOT_RUN = set("./run-tests .ci/run .ci/lint cmake cpack apt apt-get pip python3 build/lumr-bench paraview".split())
# The Python on these pages needs the module, whose tests run it.
USE_THE_MODULE = {"README.md", "python.md"}
# Studies that take many seconds or minutes, and the smaller forms that stand for them.
SMALLER = {
    "lumr study table all": "lumr study table 4",
    "lumr study compare": "lumr study compare gk1 --tiles 2 --cells 4",
    "lumr study euler": "lumr study euler --small --paper sala",
    "lumr bench vector": "lumr bench vector --cells 4 --seconds 0.001",
}
# Within a sentence, these only name a command.
NEED_ARGUMENTS = {"lumr", "lumr solve", "lumr matrix", "lumr euler", "lumr plot", "lumr study", "lumr study refine"}

LUMR = re.compile(r"(?<!\S)(?:lumr|build/lumr|\./run)(?!\S)")
CODE = re.compile(r"^```(\w*)\n(.*?)^```$|`([^`]+)`", re.MULTILINE | re.DOTALL)
PLACEHOLDER = re.compile(r"\b[A-Z]+\b")


def prose(page):
    return re.sub(r"(?ms)^```.*?^```$", "", page.read_text(encoding="utf-8"))


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


class Links(unittest.TestCase):
    def test_every_relative_link_resolves(self):
        for page in PAGES:
            for link in re.findall(r'(?:\]\(|src=")(?!https?:)([^)"\s]+)', prose(page)):
                with self.subTest(page=page.name, link=link):
                    path, _, anchor = link.partition("#")
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    if anchor:
                        self.assertIn(anchor, anchors(target))

    def test_the_readme_leads_to_every_page(self):
        for page in PAGES[1:]:
            self.assertIn(f"(docs/{page.name})", prose(PAGES[0]))

    def test_the_gallery_shows_every_example(self):
        for example in (ROOT / "examples").glob("*.toml"):
            self.assertIn(f"lumr solve examples/{example.name}", prose(ROOT / "docs/gallery.md"))


class Code(unittest.TestCase):
    def shell(self, command):
        run = subprocess.run(
            command, shell=True, cwd=self.folder, env=ENVIRONMENT, capture_output=True, encoding="utf-8", timeout=300
        )
        self.assertEqual(run.returncode, 0, f"{command}\n{run.stderr}")
        return run.stdout

    def command(self, line):
        words = shlex.split(re.sub(r"^sudo |^\(cd \S+ && (.*)\)$", r"\1", line), comments=True)
        if not words or words[0] in NOT_RUN or (words[0] == "mpirun" and (not MPIEXEC or "python3" in words)):
            return
        self.assertRegex(line, LUMR, "neither a command of lumr nor listed in NOT_RUN")
        line = re.sub(r"^mpirun", lambda _: f"{shlex.quote(MPIEXEC)} {MPI_OPTIONS}", SMALLER.get(line, line))
        self.shell(LUMR.sub(lambda _: PROGRAM, line, count=1))
        self.commands += 1

    def synopsis(self, text):
        """A command with placeholders cannot run, but the program must know its name and options."""
        name = re.match(r"\S+((?: [a-z]+)*)", text)[1]
        usage = self.shell(f"{PROGRAM}{name} --help")
        self.assertIn(" ".join(name.split()[:2]), re.search(r"Usage: .*", usage)[0])
        for option in re.findall(r"(?<= )--?[a-z-]+", text):
            self.assertIn(option, usage)

    def inline(self, text):
        if not LUMR.match(text):
            return
        if PLACEHOLDER.search(text) or LUMR.sub("lumr", text) in NEED_ARGUMENTS:
            self.synopsis(text)
        elif text not in self.seen:
            self.seen.add(text)
            self.command(text)

    def block(self, language, text):
        if name := re.search(r"(?m)^[#%] (\S+\.(?:toml|mtx))$", text):
            (self.folder / name[1]).write_text(text, encoding="utf-8")
        if language == "sh":
            for line in text.replace("\\\n", " ").splitlines():
                self.command(line)
        elif language == "python" and self.page.name not in USE_THE_MODULE:
            self.shell(shlex.join([sys.executable, "-c", text]))
        elif language == "toml":
            # A fragment continues the page's last whole problem.
            self.problem = text if "[domain]" in text else self.problem + text
            (self.folder / "block.toml").write_text(self.problem, encoding="utf-8")
            self.shell(f"{PROGRAM} solve block.toml")
            self.problems += 1

    def test_every_command_and_problem_file_runs(self):
        self.commands, self.problems, self.seen = 0, 0, set()
        for page in PAGES:
            with tempfile.TemporaryDirectory() as folder:
                self.page, self.folder, self.problem = page, Path(folder), ""
                shutil.copytree(ROOT / "examples", self.folder / "examples")
                for language, block, inline in CODE.findall(page.read_text(encoding="utf-8")):
                    with self.subTest(page=page.name, code=inline or block):
                        if inline:
                            self.inline(" ".join(inline.split()))
                        else:
                            self.block(language, block)
        self.assertGreater(self.commands, 20)
        self.assertGreater(self.problems, 3)


if __name__ == "__main__":
    unittest.main()
