"""Measure dyadnb, and write the figures into nbs/reference/benchmarks.md."""

import argparse
import importlib
import math
import sys
import time
import traceback
import warnings
from dataclasses import replace
from functools import partial
from pathlib import Path

import dyadnb as dy

from . import page, results
from .run import ISLANDS, LOGS, NOISY_LOGS, PROPHAGES, SERIES, SPLICED, Run, genomes

ROOT = Path(__file__).resolve().parent.parent
# Each timed part, with the share of --minutes by which it must be over. What it leaves goes to the next.
TIMED = {"commands": 0.25, "records": 0.45, "threads": 0.55, "speed": 0.75, "redraws": 0.85, "corners": 1.0}
MODULES = {
    "commands": ["commands", "records"],
    "speed": ["threads", "speed", "optimum"],
    "redraws": ["redraws"],
    "corners": ["corners"],
    "real": ["real", "steadiness", "islands"],
    "simulated": ["quality", "alarms", "coverage", "regimes"],
}
MODULE_OF = {part: module for module, parts in MODULES.items() for part in parts}
GROUPS = {"timed": list(TIMED), "statistical": [part for part in MODULE_OF if part not in TIMED], "page": []}
ALL = [*TIMED, *GROUPS["statistical"]]
PARTS = f"""parts (all of them, if none is named):
  timed        {", ".join(TIMED)}: they need a quiet machine
  statistical  {", ".join(GROUPS["statistical"])}
  page         measure nothing, and rewrite the page from the saved results

Saved rows on data that came by path stay until the same data are measured again. A tuned peer's
rows stay while its inputs do: delete the part's file in benchmarks/results to measure them again."""
DATA = {
    "splice": (SPLICED, "genomes of different genera, to join pieces of"),
    "prophages": (PROPHAGES, "genomes NAME.fa.gz, each with NAME.prophages.bed beside it"),
    "islands": (ISLANDS, "the same with NAME.islands.bed and NAME.alien_hunter.bed"),
    "logs": (LOGS, "CSV tables of events, with the columns series, case, symbol (or activity) and truth"),
    "noisy-logs": (NOISY_LOGS, "a second set of such tables"),
    "series": (SERIES, "the same without the column case"),
}


def _file(text: str) -> Path:
    if not Path(text).is_file():
        raise argparse.ArgumentTypeError(f"there is no file {text}")
    return Path(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "python -m benchmarks",
        description=__doc__,
        epilog=PARTS,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("parts", nargs="*", metavar="PART")
    paths = partial(add, type=_file, nargs="+", action="extend", default=[], metavar="FILE")
    paths("--genome", help="more real DNA to time: each file's first record")
    for flag, (name, what) in DATA.items():
        paths(f"--{flag}", dest=name, help=what)
    add("--quick", action="store_true", help="use small inputs, and write to out/bench instead of the book")
    add("--limit", type=float, default=30, metavar="SECONDS", help="for one timed call (default 30)")
    add("--minutes", type=float, default=math.inf, help="for all timed parts; what does not fit is skipped")
    return parser


def _measure(part: str, run: Run, folder: Path) -> bool:
    """Run one part, and return whether all went well. A failure does not stop the other parts."""
    print(part, flush=True)
    start = time.monotonic()
    try:
        measure = getattr(importlib.import_module(f"benchmarks.{MODULE_OF[part]}"), part)
        saved = results.load(folder).get(part, {}).get("rows", [])
        rows = results.record(folder / f"{part}.json", run, measure(replace(run, saved=saved)))
    except dy.DyadnbError as error:
        print(error, file=sys.stderr)
        return False
    except Exception:
        traceback.print_exc()
        return False
    print(f"{part} took {time.monotonic() - start:.0f} s", flush=True)
    return all(row.get("status") != "failed" for row in rows)


def main() -> int:
    start, parser = time.monotonic(), _parser()
    args = parser.parse_args()
    asked = {part for name in args.parts or ALL for part in GROUPS.get(name, [name])}
    if unknown := asked - set(ALL):
        parser.error(f"there is no part {min(unknown)!r}; --help lists them")
    if not 0 < args.limit <= 3600:
        parser.error("--limit must be above 0 and at most 3600")
    if not args.minutes > 0:
        parser.error("--minutes must be above 0")
    try:
        annotated = {name: getattr(args, name) for name, _ in DATA.values()}
        run = Run(genomes(args.genome), args.quick, args.limit, annotated)
    except dy.DyadnbError as error:
        parser.error(str(error))
    warnings.simplefilter("ignore", dy.DyadnbWarning)
    book = ROOT / "nbs" / "reference" / "benchmarks.md"
    folder = ROOT / "out" / "bench" if args.quick else ROOT / "benchmarks" / "results"

    failed = []
    for part in [part for part in ALL if part in asked]:
        deadline = start + 60 * args.minutes * TIMED[part] if part in TIMED else math.inf
        if not _measure(part, replace(run, deadline=deadline), folder):
            failed.append(part)
    target = folder / book.name if args.quick else book
    page.write(book, target, results.load(folder))
    print(f"The figures are in {target.relative_to(ROOT)}")
    if failed:
        print(f"Something failed in: {', '.join(failed)}", file=sys.stderr)
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main())
