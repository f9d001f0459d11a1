"""Dependencies point one way within a folder too. Between folders, the build sees to that."""

import graphlib
import re
import unittest
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FOLDERS = "core tiles interface coarse solvers problems io cli bench python".split()


class Includes(unittest.TestCase):
    def test_no_module_depends_on_itself(self):
        """A module is a header together with the source of the same name."""
        uses = defaultdict(set)
        for path in (path for folder in FOLDERS for path in (ROOT / folder).rglob("*.[ch]pp")):
            module = path.with_suffix("")
            for installed, local in re.findall(r'#include (?:<lumr/(\S+)\.hpp>|"(\S+)\.hpp")', path.read_text()):
                uses[module] |= {ROOT / installed if installed else path.parent / local} - {module}
        self.assertIn(ROOT / "core/operator", uses[ROOT / "core/sparse_matrix"])
        graphlib.TopologicalSorter(uses).prepare()  # Raises CycleError, which names the cycle.

    def test_no_room_depends_on_itself(self):
        """A room is a sub-folder. What stands at the top of a folder is its door, and may use any room."""
        uses = defaultdict(set)
        for path in (path for folder in FOLDERS for path in (ROOT / folder).glob("*/*.[ch]pp")):
            for room in re.findall(r"#include <lumr/(\w+/\w+)/", path.read_text()):
                uses[path.parent] |= {ROOT / room} - {path.parent}
        self.assertIn(ROOT / "solvers/krylov", uses[ROOT / "solvers/tiled"])
        graphlib.TopologicalSorter(uses).prepare()


if __name__ == "__main__":
    unittest.main()
