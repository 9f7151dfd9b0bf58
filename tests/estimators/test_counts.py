"""Counts, aligned sequences and coordinates, from Python."""

import io
import itertools
import json
import math
import pickle
from collections import Counter

import brute_force
import numpy as np
import pandas as pd
import polars as pl
import pytest

import dyadnb as dy


def squares(counts):
    return counts.sum() - (counts**2).sum() / counts.sum()


def entropy(counts):
    return -sum(count * math.log(count / sum(counts)) for count in counts if count)


def least(n, piece, c, partitions=None, size=None, min_size=1):
    allowed = [
        cuts
        for cuts in partitions or brute_force.built_on(range(n + 1))
        if size in (None, len(cuts) - 1) and min(np.diff(cuts)) >= min_size
    ]
    return min(sum(piece(a, b) + c for a, b in itertools.pairwise(cuts)) for cuts in allowed)


def sites(rng, means, depth=30, rho=0.0):
    depths = rng.geometric(1 / depth, len(means))
    hits = rng.binomial(
        depths, rng.beta(means * (1 / rho - 1), (1 - means) * (1 / rho - 1)) if rho else means
    )
    return np.column_stack([hits, depths - hits])


def people(rng, stays, size=150):
    states = rng.integers(0, 3, (size, len(stays)))
    for t in range(1, len(stays)):
        states[:, t] = np.where(rng.random(size) < stays[t], states[:, t - 1], states[:, t])
    return states


@pytest.mark.parametrize(("loss", "plain"), [("least-squares", squares), ("likelihood", entropy)])
def test_counts_agree_with_trying_every_partition(loss, plain):
    rng = np.random.default_rng(0)
    for _ in range(8):
        table = np.array([rng.multinomial(rng.integers(1, 12), rng.dirichlet([1, 1, 1])) for _ in range(7)])
        data = dy.from_counts(table)

        def piece(a, b, table=table):
            return plain(table[a:b].sum(axis=0))

        for method, min_size in itertools.product(["exact", "refined"], [1, 2]):
            seg = dy.segment(data, method, 1.5, min_size=min_size, loss=loss)
            assert seg.criterion == pytest.approx(least(7, piece, 1.5, min_size=min_size))
        assert dy.segment(data, n_segments=3, loss=loss).loss == pytest.approx(least(7, piece, 0, size=3))
        tree = dy.segment(data, "dyadic", 1.5, loss=loss)
        assert tree.criterion == pytest.approx(least(7, piece, 1.5, list(brute_force.dyadic(7))))


def test_a_cohort_counts_the_transitions_between_known_cells():
    rng = np.random.default_rng(1)
    for order in (1, 2):
        rows = [["ab"[k] if k < 2 else None for k in rng.choice(3, 8, p=[0.5, 0.4, 0.1])] for _ in range(12)]

        def piece(a, b, rows=rows, order=order):
            words = [tuple(row[t - order : t + 1]) for row in rows for t in range(max(a, order), b)]
            seen = Counter(word for word in words if None not in word)
            return sum(entropy([seen[*before, x] for x in "ab"]) for before in {w[:-1] for w in seen})

        seg = dy.segment(dy.aligned(rows), "exact", 1.0, loss=dy.Likelihood(order))
        assert seg.criterion == pytest.approx(least(8, piece, 1.0))
        assert seg.counts.sum() == sum(cell is not None for row in rows for cell in row)


def test_rows_of_one_observation_are_an_ordinary_sequence():
    symbols = (np.random.default_rng(2).random(300) < np.repeat([0.2, 0.8, 0.3], 100)).astype(int)
    for loss in ("least-squares", "likelihood"):
        plain, rows = (
            dy.segment(x, "exact", loss=loss) for x in (symbols, dy.from_counts(np.eye(2)[symbols]))
        )
        assert rows.criterion == pytest.approx(plain.criterion) and plain.n_segments == 3
        assert np.array_equal(dy.intervals(rows), dy.intervals(plain))
        assert np.allclose(dy.strengths(rows), dy.strengths(plain))
        assert dy.contrasts(rows) == dy.contrasts(plain)
    assert dy.segment(symbols, "exact", loss=dy.QuasiLikelihood(0, 0.5)) == plain


def test_empty_rows_are_missing_and_depth_costs_nothing():
    deep = 10**12
    table = [[0, 0], [9 * deep, deep], [9 * deep, deep], [np.nan, np.nan], [0, 0], [deep, 9 * deep]]
    for method in ("refined", "exact", "auto"):
        seg = dy.segment(dy.from_counts(table), method)
        assert (seg.boundaries.tolist(), seg.n_missing) == ([0, 5, 6], 3)
        assert seg.counts.tolist() == [[18 * deep, 2 * deep], [deep, 9 * deep]]
        assert seg.fitted().shape == (6, 2) and dy.intervals(seg).tolist() == [[3, 5]]


def test_auto_allows_for_overdispersion_and_the_default_advises_it():
    rng = np.random.default_rng(3)
    flat = [dy.from_counts(sites(rng, np.full(300, 0.3), rho=0.1)) for _ in range(40)]
    assert sum(dy.segment(data, "auto").n_segments > 1 for data in flat) <= 5
    assert (
        "auto" in dy.segment(flat[0]).advice and "correlation" in dy.segment(flat[0], "auto").settings["why"]
    )
    assert not dy.segment(dy.from_counts(sites(rng, np.repeat([0.2, 0.7], 150)))).advice
    covered = 0
    for _ in range(40):
        seg = dy.segment(
            dy.from_counts(sites(rng, np.repeat([0.3, 0.6], 150), rho=0.1)), "auto", n_segments=2
        )
        ((low, high),) = dy.intervals(seg)
        covered += low <= 150 <= high
        assert 0.06 < seg.loss_function.dispersion < 0.2
    assert covered >= 35


def test_the_posterior_and_modified_bic_know_what_a_row_is_worth():
    rng = np.random.default_rng(7)
    seg = dy.segment(dy.from_counts(sites(rng, np.repeat([0.3, 0.7], 100), rho=0.1)), "auto")
    post = dy.posterior(seg)
    assert post.expected_changes < 2.5 and post.probability(95, 106) > 0.95
    assert np.allclose(post.fitted()[[40, 160], 0], [0.3, 0.7], atol=0.07)
    flat = (dy.from_counts(rng.multinomial(500, [0.1] * 10, 60)) for _ in range(10))
    assert all(dy.segment(x, "exact", dy.ModifiedBIC(), loss="likelihood").n_segments == 1 for x in flat)


@pytest.mark.parametrize("rho", [0, 0.1])
def test_islands_and_regimes_of_counts_alone_and_together(rho):
    rng = np.random.default_rng(8)
    means = np.repeat([0.8, 0.2, 0.8, 0.2, 0.8], [150, 30, 150, 20, 50])
    first, second = (
        dy.from_counts(sites(rng, p, rho=rho), positions=10 * np.arange(1, 401))
        for p in (means, np.full(400, 0.2))
    )
    for method in ("islands", "regimes"):
        seg = dy.segment(first, method)
        assert (
            seg.labels.tolist() == [0, 1, 0, 1, 0]
            and abs(seg.change_points - [150, 180, 330, 350]).max() <= 2
        )
        (saved,) = dy.load(io.StringIO(written(seg, "json")))
        assert saved == seg and written(saved, "tsv") == written(seg, "tsv")
    found = pd.read_csv(io.StringIO(written(dy.segment(first, "islands"), "csv")))
    assert (abs(found.start - [1509, 3309]) <= 20).all()
    assert (found.start_low < found.start).all() and (found.stop < found.stop_high).all()
    one, other = dy.segment_many({"a": first, "b": second}, method="regimes")
    assert (other.name, other.labels.tolist()) == ("b", [one.labels[1]])
    with pytest.raises(dy.DyadnbError, match="together=False"):
        list(dy.segment_many([first, dy.from_counts([[1, 2]], "xy")], together=True))


def test_auto_allows_for_memory_and_for_missing_cells():
    rng = np.random.default_rng(4)
    lost = np.linspace(0, 0.5, 80)
    lost[30] = 1
    flat = [np.ma.array(people(rng, np.full(80, 0.9)), mask=rng.random((150, 80)) < lost) for _ in range(30)]
    assert sum(dy.segment(dy.aligned(rows), "auto").n_segments > 1 for rows in flat) <= 4
    assert sum(dy.segment(dy.aligned(rows), "regimes").n_segments > 1 for rows in flat[:15]) <= 1
    seg = dy.segment(dy.aligned(people(rng, np.repeat([0.9, 0.6], 40))), "auto")
    assert seg.change_points.tolist() == [40] and seg.settings["order"] == 1
    assert dy.homogeneity_test(seg, 0, n_permutations=99).pvalue == 0.01
    shifting = rng.random((150, 80)) < np.repeat([0.1, 0.9], 40)
    assert dy.segment(dy.aligned(shifting), "auto").settings["order"] == 0


def test_the_test_shuffles_whole_rows():
    rng = np.random.default_rng(5)
    tables = [sites(rng, np.full(40, 0.3), depth=200, rho=0.2) for _ in range(30)]
    assert (
        sum(dy.homogeneity_test(dy.from_counts(t), 0, n_permutations=39).pvalue <= 0.05 for t in tables) <= 5
    )
    step = dy.homogeneity_test(dy.from_counts([[0, 0]] + [[9, 1]] * 20 + [[1, 9]] * 20), 0, n_permutations=99)
    assert (step.pvalue, step.change_point) == (0.01, 21)


def test_containers_names_and_alphabets():
    columns = {"A": [9, 8, 0, 1], "C": [0, 1, 5, 4], "G": [1, 0, 5, 6], "-": [0, 7, 0, 0]}
    for table in (
        columns,
        pd.DataFrame(columns),
        pd.DataFrame(columns, dtype="Int64"),
        pl.DataFrame(columns),
    ):
        seg = dy.segment(dy.from_counts(table), n_segments=2, alphabet="gc")
        assert dict(zip(seg.alphabet, seg.counts.T.tolist(), strict=True)) == {"AT": [17, 1], "GC": [2, 20]}
    dated = pd.DataFrame(columns, index=pd.Index([1990, 1995, 2000, 2010], name="year"))
    frame = dy.segment(dy.from_counts(dated), n_segments=2, missing="-").to_frame()
    assert frame[["first_year", "observed"]].to_numpy().tolist() == [[1990, 19], [2000, 21]]
    texts = ["wwwsss", "wwssss", "www?ss"]
    wide = pd.DataFrame(map(list, texts), columns=list("uvwxyz"))
    for rows in (texts, dict(enumerate(texts)), wide, wide.to_numpy(), pl.DataFrame(wide.to_dict("list"))):
        seg = dy.segment(dy.aligned(rows), n_segments=2, missing="?")
        assert dict(zip(seg.alphabet, seg.counts.T.tolist(), strict=True)) == {"w": [8, 0], "s": [1, 8]}
    assert dy.segment(dy.aligned(wide), n_segments=2).index.first == ("u", "x")


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: dy.from_counts([[1, 2], [3, 4], [1, -1]]), "Row 2 .* negative"),
        (lambda: dy.from_counts([[1, 2], [0.5, 0.5], [-1, 1]]), "Row 1 .* whole"),
        (lambda: dy.from_counts([[1, None]]), "Row 0 .* Write 0"),
        (lambda: dy.from_counts([[1, 2], [np.inf, 1]]), "Row 1 .* limit"),
        (lambda: dy.from_counts([[0, 0]]), "missing"),
        (lambda: dy.from_counts([3, 4, 5]), "a column for each"),
        (lambda: dy.from_counts([[3, 4], [5]]), "one length"),
        (lambda: dy.from_counts(pd.DataFrame({"chrom": ["x"], "n": [1]})), "not counts"),
        (lambda: dy.from_counts([[1, 2]], "aa"), "different name"),
        (lambda: dy.from_counts([[1, 2]] * 3, positions=[5, 9, 7]), "row 2 has 7 after 9"),
        (lambda: dy.encode("abc", positions=[0, 1, 2]), "from 1"),
        (lambda: dy.encode("abc", positions=[1, 2]), "2 values for 3 rows"),
        (lambda: dy.aligned({"a": "xyx", "b": "xy", "c": "yyx"}), "'b' has 2 positions and 'a' has 3"),
        (
            lambda: dy.aligned([pd.Series(list("xy"), [1, 2]), pd.Series(list("xy"), [2, 3])]),
            "same positions",
        ),
        (lambda: dy.aligned("ACGT"), "several sequences"),
        (lambda: dy.aligned([1, 2, 3]), "several sequences"),
        (lambda: dy.segment(dy.from_counts([[1, 2]] * 4), "hybrid"), "counts"),
        (lambda: dy.segment(dy.from_counts([[1, 2]] * 4), loss=dy.Likelihood(1)), "which symbol follows"),
        (lambda: dy.aligned(pd.DataFrame()), "several sequences"),
        (lambda: dy.aligned(pd.Series({"x": "ab", "y": "a", "z": "bb"})), "'y' has 1 positions"),
        (lambda: dy.from_counts([[1, 2]], 5), "different name"),
        (lambda: dy.segment(np.ones((3, 2), int)), "dy.aligned.*dy.from_counts"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(dy.DyadnbError, match=words):
        call()


def test_a_column_of_places_or_names_draws_a_notice():
    with pytest.warns(dy.DyadnbWarning, match="'pos' .* place"):
        dy.from_counts(pd.DataFrame({"pos": [10, 20, 35], "ref": [1, 2, 3], "alt": [3, 2, 1]}))
    with pytest.warns(dy.DyadnbWarning, match="their names"):
        dy.aligned([[f"person {k}", "work", "work"] for k in range(30)])


def written(seg, format, **options):
    dy.write(seg, text := io.StringIO(), format, **options)
    return text.getvalue()


def test_results_are_saved_whole():
    rng = np.random.default_rng(6)
    table = sites(rng, np.repeat([0.2, 0.7], 150), rho=0.1)
    for data in (
        dy.from_counts(table, positions=rng.integers(1, 99, 300).cumsum()),
        dy.aligned(people(rng, np.repeat([0.9, 0.6], 40))),
    ):
        seg = dy.segment(pickle.loads(pickle.dumps(data)), "auto")
        text = written(seg, "json")
        assert json.loads(text)["version"] == 3 and seg.n_segments == 2
        for saved in (pickle.loads(pickle.dumps(seg)), *dy.load(io.StringIO(text))):
            assert saved == seg and written(saved, "tsv") == written(seg, "tsv")
            assert np.array_equal(dy.intervals(saved, data=data), dy.intervals(seg))
        assert len(text) < 2000


def test_every_output_uses_the_coordinates():
    calls = ["AA"] * 30 + [None] * 100 + ["AA"] * 20 + ["AB"] * 50
    seg = dy.segment(dy.encode(calls, positions=np.arange(1, 201) * 10))
    assert seg.boundaries.tolist() == [0, 150, 200] and seg.spans.tolist() == [[9, 1500], [1509, 2000]]
    pieces = [["9", "300"], ["1309", "1500"], ["1509", "2000"]]
    for result in (seg, *dy.load(io.StringIO(written(seg, "json")))):
        assert result.to_frame()[["start", "stop"]].to_numpy().tolist() == seg.spans.tolist()
        assert pd.read_csv(io.StringIO(written(result, "csv"))).stop.tolist() == [1500, 2000]
        assert [line.split()[1:3] for line in written(result, "bed").splitlines()] == pieces
        assert [
            line.split()[1:3] for line in written(result, "bedgraph", symbol="AB").splitlines()[1:]
        ] == pieces
        gff = written(result, "gff3")
        features = [line.split("\t")[3:5] for line in gff.splitlines() if line[0] != "#"]
        assert (
            features == [["10", "300"], ["1310", "1500"], ["1510", "2000"]] and "sequence-region" not in gff
        )
