"""Fail unless dyadnb/ is exactly what the notebooks export.

The export runs in an empty copy, so a module whose notebook was deleted is found too.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def modules(root: Path) -> dict[Path, bytes]:
    paths = (path for path in (root / "dyadnb").rglob("*.py") if path.name != "_modidx.py")  # nbdev's index
    return {path.relative_to(root): path.read_bytes() for path in paths}


def fresh_export() -> dict[Path, bytes]:
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder)
        shutil.copytree(ROOT / "nbs", copy / "nbs")
        shutil.copy(ROOT / "pyproject.toml", copy)
        (copy / "dyadnb").mkdir()
        subprocess.run([Path(sys.executable).with_name("nbdev-export")], cwd=copy, check=True)
        return modules(copy)


if __name__ == "__main__":
    here, fresh = modules(ROOT), fresh_export()
    if stale := sorted(str(path) for path in here.keys() | fresh.keys() if here.get(path) != fresh.get(path)):
        sys.exit(f"Not what the notebooks export: {', '.join(stale)}. Run `make export`, or delete orphans.")
    print(f"dyadnb/ matches the notebooks ({len(here)} modules)")
