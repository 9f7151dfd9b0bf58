"""Islands, regimes and posteriors in the plot, the picture of many records and the explorer."""

import numpy as np
import pytest
from commands import bases
from pictures import drawn, lines, new_axes, texts
from viewing import records

import dyadnb as dy

USUAL, ODD = [0.4, 0.3, 0.3], [0.05, 0.15, 0.8]


def log(name, *lengths):
    """Return a record whose pieces follow the usual law and the odd one in turn."""
    rng = np.random.default_rng(len(lengths))
    pieces = [rng.choice(list("xyz"), n, p=ODD if k % 2 else USUAL) for k, n in enumerate(lengths)]
    return dy.Record(name, np.concatenate(pieces).tolist())


def test_islands_are_shaded_under_their_ranks():
    seg = dy.segment(log("a", 2000, 100, 2000, 300, 2000), "islands")
    ax = dy.plot(seg, new_axes())
    assert [(box[:, 0].min(), box[:, 0].max()) for box in lines(ax, "islands")] == [
        (one.start, one.stop) for one in seg.islands
    ]
    ranks = {text.get_text(): text.get_position()[0] for text in drawn(ax, "rank")}
    assert ranks == pytest.approx({"1": 4250, "2": 2050}, abs=30) and "a: 2 islands" in ax.get_title("left")
    assert seg.islands[0].start_interval in [tuple(line[:, 0]) for line in lines(ax, "intervals")]


def test_of_many_records_those_with_the_best_islands_are_shown_under_the_names_in_the_files(tmp_path):
    logs = [log("long", 9000), log("weak", 1000, 100, 1000), log("strong", 500, 300, 500), log("plain", 4000)]
    results, overview = list(dy.segment_many(logs, method="islands")), dy.viz.Overview(limit=2)
    for seg in results:
        overview.add(seg)
    panels = [
        (ax.get_title("left").split(":")[0], drawn(ax, "rank")[0].get_text()) for ax in overview.figure().axes
    ]
    assert panels == [("strong", "1"), ("weak", "2")] and overview.note.endswith("with the best islands")
    dy.write(results, tmp_path / "a.bed")
    rows = [line.split("\t") for line in (tmp_path / "a.bed").read_text().splitlines() if line[0] != "#"]
    assert {(row[0], row[3]) for row in rows} == {(name, f"island_{rank}") for name, rank in panels}
    assert [result["name"] for result, _ in records(dy.view(results).to_html())][:2] == ["strong", "weak"]


def test_regimes_are_a_strip_and_the_explorer_sets_their_number():
    record = log("a", 400, 200, 400, 200, 400)
    explorer = dy.explore(record)
    with explorer.holding():
        explorer.controls["method"].value = "regimes"
    explorer.controls["n_regimes"].value = 2
    assert explorer.code == "dy.segment(record, method='regimes', n_regimes=2)"
    ax = explorer.figure.axes[0]
    heights, edges, base = drawn(ax, "regimes")[-1].get_data()  # regime_0 is drawn last
    assert (heights > base).tolist() == [True, False, True, False, True]
    assert edges.tolist() == explorer.result.boundaries.tolist() and {"regime_0", "regime_1"} <= set(
        texts(ax)
    )
    explorer.controls["method"].value = "islands"
    assert "island_1" in explorer.children[-1].value and "background" not in explorer.children[-1].value
    with pytest.raises(dy.DyadnbError, match="share laws"):
        dy.viz.plot_criterion(explorer.result, new_axes())


def test_a_posterior_is_drawn_as_its_probability_in_each_window():
    post = dy.posterior(dy.segment(bases(0, 2000)))
    ax = dy.plot(post, new_axes(), zoom=(500, 1500))
    heights, edges, base = drawn(ax, "posterior")[0].get_data()
    chances = post.probability(edges[:-1], edges[1:])
    assert (heights - base) / (heights - base).max() == pytest.approx(chances / chances.max(), abs=1e-9)
    assert (edges[0], edges[-1]) == (500, 1500) and "probability of a change, by 5 bp" in texts(ax)
    explorer = dy.explore(bases(0, 2000))
    explorer.controls["posterior"].value = True
    assert drawn(explorer.figure.axes[0], "posterior") and "dy.posterior" in explorer.caption
