"""Rewrite the marked regions of the benchmarks page from the saved rows. Its prose is left alone."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from .contest import PEERS
from .run import Row

REGION = re.compile(r"(<!-- begin (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)
PICTURE = "benchmarks.png"
MOST_GROWTH = 15  # our aim, for ten times the input


def table(header: Sequence[str], lines: Iterable[Sequence[str]]) -> str:
    rule = ["---"] + ["--:"] * (len(header) - 1)
    return "\n".join(f"| {' | '.join(line)} |" for line in [header, rule, *lines])


def grouped(rows: Iterable[Row], key: str) -> dict[Any, list[Row]]:
    """Return the rows for each value of `key`, in order of first appearance."""
    groups = defaultdict(list)
    for row in rows:
        groups[row[key]].append(row)
    return dict(groups)


def pick(rows: Iterable[Row], **wanted: Any) -> list[Row]:
    return [row for row in rows if all(row.get(key) == value for key, value in wanted.items())]


def listed(items: Iterable[str]) -> str:
    *others, last = list(items) or ["none"]
    return f"{', '.join(others)} and {last}" if others else last


def number(value: float) -> str:
    """Return two significant digits, or a whole number if it has more."""
    return f"{value:,.0f}" if float(f"{value:.2g}") >= 10 else f"{value:#.2g}"


def span(values: Iterable[float], form: Callable[[float], str] = number) -> str:
    ordered = sorted(values)
    return " to ".join(dict.fromkeys(map(form, ordered[:1] + ordered[-1:]))) or "no figure"


def _time(row: Row) -> str:
    if row["status"] == "ok":
        return f"{number(row['seconds'])}\u00a0s"
    return f"over {row['limit']:.0f}\u00a0s" if row["status"] == "timeout" else str(row["status"])


def _cost(row: Row) -> str:
    return _time(row) + (f", {row['bytes'] / 1e6:,.0f}\u00a0MB" if row["status"] == "ok" else "")


def _by_method(title: str, rows: list[Row], cell: Callable[[Row], str], key: str = "data") -> str:
    methods, groups = grouped(rows, "method"), grouped(rows, key)
    lines = [
        [name, *("".join(map(cell, pick(some, method=m))) for m in methods)] for name, some in groups.items()
    ]
    return table([title, *methods], lines)


def contest(rows: list[Row]) -> str:
    """Each F1, and where "auto" stands beside the best peer. A lead counts if it passes two standard errors."""
    ahead, behind = [], []
    for name, group in grouped(rows, "data").items():
        if peers := [row for row in group if row["method"] in PEERS]:
            ours, peer = pick(group, method="auto")[0], max(peers, key=lambda row: row["f1"])
            lead, doubt = ours["f1"] - peer["f1"], 2 * math.hypot(ours["error"], peer["error"])
            ahead += [f"*{name}*"] if lead > doubt else []
            behind += [f"*{name}*"] if lead < -doubt else []

    def cell(row: Row) -> str:
        is_best = round(row["f1"], 2) == max(round(r["f1"], 2) for r in pick(rows, data=row["data"]))
        score = f"**{row['f1']:.2f}**" if is_best else f"{row['f1']:.2f}"
        return score + (f" ({row['alarms']:.0%})" if "alarms" in row else "")

    title = "F1 (false alarms)" if "alarms" in rows[0] else "F1"
    return (
        f'{_by_method(title, rows, cell)}\n\nBy two standard errors or more, "auto" beats the best peer on '
        f"{listed(ahead)}, and **loses** on {listed(behind)}."
    )


def steadiness(rows: list[Row]) -> str:
    lines = [[row["method"], f"{row['trimmed']:.2f}", f"{row['flipped']:.2f}"] for row in rows]
    return table(["F1 against itself", "Trimmed", "Reverse complement"], lines)


def islands(rows: list[Row]) -> str:
    lines = [
        [
            f"{r['data']} ({r['runs']} genomes)",
            r["method"],
            *(f"{r[k]:.2f}" for k in ("precision", "recall", "f1")),
        ]
        for r in rows
    ]
    return table(["By base", "Method", "Precision", "Recall", "F1"], lines)


def regimes(rows: list[Row]) -> str:
    return _by_method("F1", rows, "{0[f1]:.2f} ± {0[error]:.2f}".format)


def alarms(rows: list[Row]) -> str:
    lines = [
        [
            f"{family}, {method}",
            *(f"{sum(r['rate'] for r in s) / len(s):.0%}" for s in grouped(some, "n").values()),
        ]
        for family, group in grouped(rows, "family").items()
        for method, some in grouped(group, "method").items()
    ]
    return table(["Length", *(f"{n:,}" for n in grouped(rows, "n"))], lines)


def coverage(rows: list[Row]) -> str:
    lines = [
        [r["data"], f"{r['n']:,}", *(f"{r[k]:.0%}" for k in ("reported", "extra", "coverage"))] for r in rows
    ]
    return table(["One change", "Length", "Any found", "More than one", "Covered"], lines)


def optimum(rows: list[Row]) -> str:
    ours, peer = (
        span((r["share"] for r in pick(rows, method=m)), "{:.1%}".format) for m in ("default", "Binseg")
    )
    return (
        f"On {len(grouped(rows, 'data'))} genomes, the default gets {ours} of that gain, and Binseg {peer}."
    )


def commands(rows: list[Row]) -> str:
    labels = {"genome": "{data}, `.fa.gz` to BED", "first": "phage lambda, first run", "warm": "later runs"}
    named = [
        row
        | {"run": labels[row["command"]].format(**row), "method": row["method"].replace("refined", "default")}
        for row in rows
        if row["command"] in labels
    ]
    others = [f"`gzip -dc` takes {_time(row)} on {row['data']}" for row in pick(rows, command="gzip")]
    others += [f"`dyadnb --help` takes {_time(row)}" for row in pick(rows, command="help")]
    return f"{_by_method('Whole process, all cores', named, _cost, 'run')}\n\n{listed(others)}."


def records(rows: list[Row]) -> str:
    largest = pick(rows, n=max(row["n"] for row in rows))
    title = f"{number(largest[0]['n'] / 1e6)} Mb of {largest[0]['data']} to BED"
    return table(
        [title, "Records", "default"], [[r["layout"], f"{r['records']:,}", _cost(r)] for r in largest]
    )


def threads(rows: list[Row]) -> str:
    largest = pick(rows, n=max(row["n"] for row in rows))
    times = [
        f'{" and ".join(map(_time, pair))} under "{method}"'
        for method, pair in grouped(largest, "method").items()
    ]
    return (
        f"On one thread and on two, `dy.segment` alone takes {', and '.join(times)} on {largest[0]['data']}."
    )


def speed(rows: list[Row]) -> str:
    done = pick(rows, status="ok")
    pairs = [
        (ours, peer)
        for ours in pick(done, method="default")
        for peer in pick(done, method="Binseg", data=ours["data"], n=ours["n"])
    ]
    short, long = (
        [p["seconds"] / o["seconds"] for o, p in pairs if (o["n"] >= 10**5) == side] for side in (False, True)
    )
    worse = sum(ours["criterion"] > peer["criterion"] + 0.01 for ours, peer in pairs)
    return (
        f"The default has {span(long)} times the speed of Binseg from 100,000 symbols up, and {span(short)} times "
        f"below that. Binseg reaches a lower criterion in {worse} of {len(pairs)} cases.\n\n"
        f"![Time and peak memory against length, on log scales]({PICTURE})"
    )


def corners(rows: list[Row]) -> str:
    cases = grouped([row | {"case": (row["data"], row["request"], row["method"])} for row in rows], "case")
    steep, unknown = [], 0
    for case, pair in cases.items():
        name = ", ".join(filter(None, case))
        if len(pick(pair, status="ok")) == 2:
            small, large = pair
            growth = max(
                large["seconds"] / small["seconds"], max(large["bytes"], 1e6) / max(small["bytes"], 1e6)
            )
            steep += [f"- {name}: {number(growth)} times, to {_cost(large)}"] if growth > MOST_GROWTH else []
        elif pair[-1]["status"] == "timeout":
            steep.append(f"- {name}: {_time(pair[-1])}")
        else:
            unknown += 1
    verdict = f"Of {len(cases) - unknown} cases, {len(steep)} grew by more than {MOST_GROWTH} times in time or memory."
    verdict += f" Another {unknown} failed or were not run." if unknown else ""
    return "\n".join([verdict, "", *steep]).strip()


def redraws(rows: list[Row]) -> str:
    done = pick(rows, status="ok")
    slow = [f"*{row['action']}* on {row['data']}" for row in done if row["median"] > row["aim"]]
    return (
        f"The median redraw takes {span(row['median'] for row in done)} s, over {len(done)} actions. "
        f"It misses its aim for {listed(slow)}."
    )


# Each part has a region of its own name.
TABLES = {"real": contest, "quality": contest} | {
    part.__name__: part
    for part in (
        steadiness,
        islands,
        regimes,
        alarms,
        coverage,
        optimum,
        commands,
        records,
        threads,
        speed,
        corners,
        redraws,
    )
}


def filled(text: str, parts: dict[str, Any]) -> str:
    """Return the page with each region made anew from the saved parts."""

    def body(region: str) -> str:
        if region == "setups":
            setups = grouped(
                [{"part": name, "setup": part["setup"]} for name, part in parts.items()], "setup"
            )
            return "\n".join(
                f"- {listed(row['part'] for row in some)}: {setup}" for setup, some in setups.items()
            )
        if region not in parts:
            return f"Not measured: `python -m benchmarks {region}` fills this in."
        return TABLES[region](parts[region]["rows"])

    return REGION.sub(lambda found: f"{found[1]}\n{body(found[2])}\n\n{found[3]}", text)


STYLES = {
    "default": ("#0072B2", "o-"),
    "hybrid": ("#009E73", "s-"),
    "dyadic, slope heuristic": ("#56B4E9", "^-"),
    "dyadic, fixed penalty": ("#332288", "v-"),
    "exact": ("#222222", "D-"),
    "Binseg": ("#D55E00", "o--"),
    "fastcpd": ("#E69F00", "s--"),
    "ruptures": ("#CC79A7", "^--"),
}


def draw(rows: list[Row], path: Path) -> None:
    """Save a column for each input on which every method ran, with time above and memory below."""
    done = grouped([row for row in rows if row["status"] == "ok"], "data")
    inputs = {name: group for name, group in done.items() if len(grouped(group, "method")) > 2} or done
    figure = Figure(figsize=(8, 5.5), layout="constrained")
    axes = figure.subplots(
        2, len(inputs) or 1, squeeze=False, sharex=True, sharey="row", height_ratios=[3, 2]
    )
    for (top, bottom), (name, group) in zip(axes.T, inputs.items(), strict=False):
        ladders = grouped(group, "method")
        for contender, (colour, line) in STYLES.items():
            ladder = ladders.get(contender, [])
            sizes, look = [row["n"] for row in ladder], {"color": colour, "markersize": 3.5, "linewidth": 1.3}
            top.loglog(sizes, [row["seconds"] for row in ladder], line, label=contender, **look)
            bottom.loglog(sizes, [row["bytes"] / 1e6 for row in ladder], line, **look)
        top.set_title(name, fontsize=10)
        bottom.set(xlabel="symbols", xticks=[1e4, 1e6, 1e8])
    for ax in axes.flat:
        ax.spines[["top", "right"]].set_visible(False)
        ax.minorticks_off()
        ax.grid(color="#EEEEEE")
    axes[0, 0].set(ylabel="time (s)", ylim=(1e-5, None))
    axes[1, 0].set(ylabel="peak memory (MB)", ylim=(5, None))  # less is noise
    keys = axes[0, 0].get_legend_handles_labels()
    figure.legend(*keys, loc="outside lower center", ncols=4, frameon=False, fontsize=9)
    figure.savefig(path, dpi=130)


def write(source: Path, target: Path, parts: dict[str, Any]) -> None:
    """Write the page at `source`, refreshed, to `target`, and its plot beside it."""
    text = filled(source.read_text(encoding="utf-8"), parts)
    target.parent.mkdir(parents=True, exist_ok=True)
    if "speed" in parts:
        draw(parts["speed"]["rows"], target.with_name(PICTURE))
    target.write_text(text, encoding="utf-8")
