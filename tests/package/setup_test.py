"""The installing of packages by ./run and ./run-tests, against stand-ins for apt and dpkg."""

import os
import pathlib
import subprocess
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
LISTED = [
    line.split()[1]
    for line in (ROOT / "cmake/debian-packages.txt").read_text().splitlines()
    if line and not line.startswith("#")
]

# As the real one does, apt-get removes a conflicting package unless it is told not to.
STAND_INS = {
    "sudo": 'exec "$@"',
    "dpkg-query": 'printf "installed %s\\n" $INSTALLED',
    "apt-cache": '[[ $2 == "$UNKNOWN" ]] || printf "%s:\\n  Installed: (none)\\n  Candidate: 1.0\\n" "$2"',
    "apt-get": """[[ " $* " == *" install "* ]] || exit 0
if [[ " $* " == *" $CONFLICTING "* ]]; then
    [[ " $* " != *" --no-remove "* ]] || exit 100
    echo removed >>"$LOG"
fi
echo "$*" >>"$LOG"
""",
}


def install(missing, also=(), unknown="none", conflicting="none", **more):
    """The exit status, the messages, and what apt-get did."""
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        for command, body in STAND_INS.items():
            (folder / command).write_text(f"#!/bin/bash\n{body}\n")
            (folder / command).chmod(0o755)
        (folder / "log").touch()
        installed = " ".join([each for each in LISTED if each not in missing] + list(also))
        environment = dict(
            PATH=f"{folder}:{os.environ['PATH']}",
            LOG=folder / "log",
            INSTALLED=installed,
            UNKNOWN=unknown,
            CONFLICTING=conflicting,
            **more,
        )
        script = 'set -euo pipefail; source "$0"; install_packages build test'
        done = subprocess.run(
            ["bash", "-c", script, ROOT / "cmake/setup.sh"], env=environment, text=True, capture_output=True
        )
        return done.returncode, done.stderr, (folder / "log").read_text()


class Setup(unittest.TestCase):
    def test_only_the_first_of_two_alternatives_is_installed(self):
        status, _, done = install(["python3-vtk9"])
        self.assertEqual(status, 0)
        self.assertTrue(done.endswith(" python3-vtk9\n"), done)

    def test_paraview_serves_in_place_of_vtk(self):
        self.assertEqual(install(["python3-vtk9"], also=["python3-paraview"]), (0, "", ""))

    def test_a_conflict_removes_nothing(self):
        status, said, done = install(["libhdf5-dev"], conflicting="libhdf5-dev")
        self.assertEqual((status, done), (3, ""))
        self.assertIn("LUMR_INSTALL_PACKAGES=no", said)

    def test_a_release_without_a_package_is_told_the_remedy(self):
        status, said, done = install(["cmake", "libtomlplusplus-dev"], unknown="libtomlplusplus-dev")
        self.assertEqual((status, done), (3, ""))
        self.assertIn("apt offers no libtomlplusplus-dev here", said)
        self.assertIn("Ubuntu 24.04", said)

    def test_apt_can_be_left_alone(self):
        self.assertEqual(install(["cmake"], LUMR_INSTALL_PACKAGES="no"), (0, "", ""))


if __name__ == "__main__":
    unittest.main()
