"""Keep each part's rows as JSON, with the machine and the versions that gave them."""

import contextlib
import datetime
import json
import os
import platform
import re
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path
from typing import Any

from .run import Row, Run

PACKAGES = ("dyadnb", "numpy", "numba", "rustures", "ruptures", "fastcpd", "changeforest", "hmmlearn")


def _machine() -> str:
    processor = platform.processor() or platform.machine()
    with contextlib.suppress(OSError):
        if found := re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text()):
            processor = found[1]
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 1e9
    return f"{processor}, {os.cpu_count()} cores, {memory:.0f} GB, {platform.system()} {platform.machine()}"


def _versions() -> str:
    found = [f"Python {platform.python_version()}"]
    for name in PACKAGES:
        with contextlib.suppress(metadata.PackageNotFoundError):
            found.append(f"{name} {metadata.version(name)}")
    return ", ".join(found)


def _rounded(row: Row) -> Row:
    def short(key: str, value: float) -> float:
        return round(value, 3) if key == "criterion" else float(f"{value:.5g}")

    return {key: short(key, value) if isinstance(value, float) else value for key, value in row.items()}


def record(path: Path, run: Run, rows: Iterable[Row]) -> list[Row]:
    """Print the rows, and save them after each one: a run that is cut short keeps what it has.

    The saved rows are replaced, except those on data that came by path and are not measured again.
    For such data, `given` holds a description and the setup that measured them.
    """
    setup = f"{datetime.date.today().isoformat()}. {_machine()}. {_versions()}."
    old = json.loads(path.read_text(encoding="utf-8")) if path.exists() else {"given": {}, "rows": []}
    given, kept = old["given"], [row for row in old["rows"] if row.get("data") in old["given"]]
    path.parent.mkdir(parents=True, exist_ok=True)
    new, scratch = [], path.with_suffix(".tmp")
    for row in map(_rounded, rows):
        print(" ", *(f"{key}={value}" for key, value in row.items()), flush=True)
        new.append(row)
        if (name := row.get("data")) in run.given:
            given[name] = {"description": run.given[name], "setup": setup}
            kept = [other for other in kept if other["data"] != name]
        lines = ",\n".join(map(json.dumps, new + kept))  # one row per line, for short diffs
        text = f'{{"setup": {json.dumps(setup)},\n"given": {json.dumps(given)},\n"rows": [\n{lines}\n]}}\n'
        scratch.write_text(text, encoding="utf-8")
        scratch.replace(path)
    return new


def load(folder: Path) -> dict[str, Any]:
    """Return the saved parts by name, each with its `setup`, `given` and `rows`."""
    return {path.stem: json.loads(path.read_text(encoding="utf-8")) for path in sorted(folder.glob("*.json"))}
