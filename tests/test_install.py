"""The package as users get it: cloned, built into an sdist and then a wheel, and installed elsewhere."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import matplotlib
import nbformat
import pytest

from dyadnb.teaching import hand_out

ROOT = Path(__file__).parents[1]
SMALL_JOB = "import dyadnb as dy; print(dy.encode('AACC').loss([0, 4]))"  # the least that needs a kernel


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A folder with the wheel installed in it. Only what git would keep reaches the wheel."""
    source, clone, site = (tmp_path_factory.mktemp(name) for name in ("source", "clone", "site"))
    for name in ("dyadnb", "nbs/lessons"):
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "setup.py", "settings.ini", "MANIFEST.in", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, source)
    outside = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    for words in (["init"], ["add", "."], ["checkout-index", "-a", f"--prefix={clone}/"]):
        subprocess.run(["git", *words], cwd=source, env=outside, check=True, capture_output=True)
    subprocess.run([sys.executable, "-m", "build", "--no-isolation", clone], check=True, capture_output=True)
    install = [sys.executable, "-m", "pip", "-q", "install", "--no-index", "--no-deps", "--no-compile"]
    subprocess.run([*install, "--target", site, *clone.glob("dist/*.whl")], check=True)
    return site


def run_in(site, home, *command, **settings):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
    environment |= {"PYTHONPATH": str(site), "HOME": str(home), "XDG_CACHE_HOME": str(home)} | settings
    run = subprocess.run(
        [sys.executable, *command], cwd=site.parent, env=environment, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    return run


def test_the_wheel_holds_the_whole_package_and_the_lessons(site, tmp_path):
    wanted = {
        path.relative_to(ROOT)
        for path in (ROOT / "dyadnb").rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }
    assert Path("dyadnb/py.typed") in wanted and not [path for path in wanted if not (site / path).exists()]
    assert run_in(site, tmp_path, "-c", "import dyadnb; print(dyadnb.__file__)").stdout.startswith(str(site))
    run_in(site, tmp_path, site / "bin" / "dyadnb", "lessons", tmp_path / "installed", "--solutions")
    for path in hand_out(tmp_path / "editable", solutions=True):
        assert path.read_bytes() == (tmp_path / "installed" / path.name).read_bytes()


@pytest.fixture
def read_only(site, tmp_path):
    """A copy in which no cache can be written, not even by root."""
    copy = shutil.copytree(site, tmp_path / "site", ignore=shutil.ignore_patterns("__pycache__"))
    for folder in {module.parent for module in copy.rglob("*.py")}:
        (folder / "__pycache__").touch()
    return copy


def test_a_read_only_install_compiles_once_and_says_so(read_only, tmp_path):
    first, second = (run_in(read_only, tmp_path, "-c", SMALL_JOB) for _ in range(2))
    assert first.stdout == second.stdout == "2.0\n"
    assert first.stderr.count("compiling") == 1 and second.stderr == ""


def test_it_works_with_no_writable_cache_at_all(read_only, tmp_path):
    (home := tmp_path / "a file").touch()
    run = run_in(read_only, home, "-c", SMALL_JOB)
    assert run.stdout == "2.0\n" and "compiling" in run.stderr


def test_what_the_owner_compiled_serves_a_student_who_has_a_cache_of_their_own(site, tmp_path):
    server = shutil.copytree(site, tmp_path / "server", ignore=shutil.ignore_patterns("*.ipynb", "*.nb[ic]"))
    lesson = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(SMALL_JOB)])
    lesson.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    (server / "dyadnb/data/lessons/01_short.ipynb").write_text(json.dumps(lesson))
    fonts = {"MPLCONFIGDIR": matplotlib.get_cachedir()}  # listing them anew takes seconds
    owner = run_in(server, tmp_path / "owner", "-m", "dyadnb", "compile", **fonts)
    assert "compiling" in owner.stderr and "01_short" in owner.stderr and str(server) in owner.stdout
    # numba picks this folder for a user who cannot write to the package. Root always can, so we name it.
    own_cache = {"NUMBA_CACHE_LOCATOR_CLASSES": "UserWideCacheLocator"}
    student = run_in(server, tmp_path / "student", "-c", SMALL_JOB, **own_cache)
    assert (student.stdout, student.stderr) == ("2.0\n", "")


def test_segmenting_loads_no_heavy_library():
    code = """
import sys
import dyadnb as dy
assert "numpy" not in sys.modules
dy.write(dy.segment_many([dy.phage_lambda(), ["a", "b", None]]), "-")
assert dy.segment("AC" * 50 + "GT" * 50).n_segments == 2
print(*sys.modules, file=sys.stderr)
"""
    loaded = set(
        subprocess.run(
            [sys.executable, "-c", code], capture_output=True, text=True, check=True
        ).stderr.split()
    )
    assert "numba" in loaded and not loaded & {
        "matplotlib",
        "ipywidgets",
        "Bio",
        "pandas",
        "dask",
        "distributed",
    }
