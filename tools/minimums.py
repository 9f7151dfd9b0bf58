"""Check that the minimum versions in settings.ini are true.

A copy of the package is installed in a scratch environment, with every `>=` turned into `==`. The tests
that use other libraries then run there, and each required library must have been imported by them.
"""

import re
import shutil
import subprocess
import sys
import tempfile
import venv
from configparser import ConfigParser
from importlib import metadata
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
EXTRAS = ["pandas", "dask", "lab", "dev"]
TESTS = [
    "batch",
    "cli/test_cluster.py",
    "encoding",
    "io",
    "release",
    "runtime",
    "solvers/test_lanes.py",
    "viz",
]
# The oldest matplotlib calls names that pyparsing 3.3 deprecates, and some tests allow no warning.
COMPANIONS = ["pyparsing<3.3"]


def canonical(requirement: str) -> str:
    """Return the name of a requirement's distribution, as pip compares it."""
    return re.sub(r"[-_.]+", "-", re.split(r"[^\w.-]", requirement)[0]).lower()


def requirements(extras: list[str]) -> list[str]:
    """Return the requirements of the package and of these extras."""
    settings = ConfigParser()
    settings.read(ROOT / "settings.ini")
    return " ".join([settings["DEFAULT"]["requirements"], *(settings["extras"][e] for e in extras)]).split()


def run_tests() -> int:
    """Run the tests in this environment, and fail if they leave an installed requirement unused."""
    import pytest

    status = pytest.main(["-q", "--ignore=tests/viz/test_browser.py", *(f"tests/{name}" for name in TESTS)])
    owners = metadata.packages_distributions()
    installed = {canonical(name) for names in owners.values() for name in names}
    used = {canonical(name) for module in list(sys.modules) for name in owners.get(module, [])}
    if unused := set(map(canonical, requirements(["pandas", "dask"]))) & installed - used:
        print(f"No test imported {', '.join(sorted(unused))}. Add one that does to TESTS in {__file__}.")
    return int(status) or int(bool(unused))


def main() -> int:
    """Build the scratch environment, and run the tests in it."""
    if unbounded := [line for line in requirements([]) if ">=" not in line and "==" not in line]:
        sys.exit(f"settings.ini gives no minimum version for {', '.join(unbounded)}.")
    pins = sorted({line.replace(">=", "==", 1) for line in requirements(EXTRAS) if ">=" in line})
    pins += COMPANIONS
    print("Installing", *pins, flush=True)
    with tempfile.TemporaryDirectory() as folder:
        copy, python = Path(folder, "source"), Path(folder, "venv", "bin", "python")
        skipped = shutil.ignore_patterns(".*", "__pycache__", "_site", "build", "*.egg-info")
        shutil.copytree(ROOT, copy, ignore=skipped)
        venv.create(python.parents[1], with_pip=True)
        install = [python, "-m", "pip", "install", "-q", "--no-compile", f".[{','.join(EXTRAS)}]", *pins]
        test = [python, "tools/minimums.py", "--here"]
        return subprocess.call(install, cwd=copy) or subprocess.call(test, cwd=copy)


if __name__ == "__main__":
    sys.exit(run_tests() if sys.argv[1:] == ["--here"] else main())
