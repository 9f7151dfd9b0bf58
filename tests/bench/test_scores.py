"""The benchmark's scores, signals and peers, against their plain definitions."""

import numpy as np
import pytest

import dyadnb as dy
from benchmarks import contest, page, peers, real, signals, speed, splitting
from benchmarks.signals import Signal, alternating, random_boundaries


def counts(codes, boundaries, n_symbols):
    return np.array([np.bincount(part, minlength=n_symbols) for part in np.split(codes, boundaries[1:-1])])


def test_the_error_of_f1_is_its_spread_over_samples():
    rng = np.random.default_rng(0)
    truth, cases = np.arange(5) * 10, [contest.Case(np.zeros(1, np.uint8), np.arange(5) * 10)] * 30

    def found():
        return np.append(truth[rng.random(5) < 0.7], np.full(rng.poisson(2), 100))

    scores, errors = np.array([contest.pooled_f1(cases, [found() for _ in cases], 1) for _ in range(300)]).T
    assert scores.mean() == pytest.approx(2 * 3.5 / (5 + 3.5 + 2), abs=0.01)
    assert errors.mean() == pytest.approx(scores.std(), rel=0.12)


@pytest.mark.parametrize("n_symbols", [2, 5])
def test_the_criterion_is_least_squares_on_the_peers_input(n_symbols):
    codes = np.random.default_rng(0).integers(0, n_symbols, 200, np.uint8)
    boundaries = np.array([0, 1, 70, 200])
    parts = np.split(peers.one_hot(codes), boundaries[1:-1])
    squares = sum(((part - part.mean(axis=0)) ** 2).sum() for part in parts)
    assert speed.criterion(codes, boundaries, 2.5) == pytest.approx(squares + 3 * 2.5)


def test_samples_follow_their_shares():
    signal = alternating(np.array([0, 300_000, 400_000]), [0.7, 0.0, 0.3], [0.1, 0.5, 0.4])
    found = counts(signal.sample(np.random.default_rng(0)), signal.boundaries, 3)
    assert found / [[300_000], [100_000]] == pytest.approx(signal.shares, abs=0.005)


@pytest.mark.parametrize("lag", [1, 2])
def test_reordering_changes_the_pairs_and_not_the_composition(lag):
    boundaries = np.array([0, 100_000, 200_000])
    codes = signals.reordered(np.random.default_rng(0), boundaries, lag)
    assert counts(codes, boundaries, 4) / 100_000 == pytest.approx(np.full((2, 4), 0.25), abs=0.01)
    pairs = counts(4 * np.roll(codes, lag) + codes, boundaries, 16).reshape(2, 4, 4)
    assert pairs.max(axis=2) / pairs.sum(axis=2) == pytest.approx(np.full((2, 4), 0.45), abs=0.015)
    assert (pairs[0].argmax(axis=1) != pairs[1].argmax(axis=1)).all()


def test_words_are_counted_at_their_last_symbol():
    codes = np.array([0, 1, 1, 0, 1, 1, 1], np.uint8)  # the pairs are 10 01 11, 10 01 11, and a left-over 11
    assert splitting.word_counts(codes, 2, 3).tolist() == [[1, 1], [1, 1], [1, 1]]
    assert sorted(splitting.word_counts(codes, 2, 2).tolist()) == [[0, 1, 1], [1, 0, 1], [1, 1, 0]]


def entropy(codes):
    counts = np.unique(codes, return_counts=True)[1]
    return -(counts * np.log(counts / len(codes))).sum()


def squares(codes):
    return np.eye(4)[codes].var(axis=0).sum() * len(codes)


def plain_split(codes, loss, threshold, min_size):
    places = range(min_size, len(codes) - min_size + 1)
    gains = {k: loss(codes) - loss(codes[:k]) - loss(codes[k:]) for k in places}
    best = max(gains, key=gains.get, default=None)
    if best is None or gains[best] <= threshold:
        return []
    left, right = (plain_split(part, loss, threshold, min_size) for part in (codes[:best], codes[best:]))
    return [*left, best, *(best + cut for cut in right)]


def sample(rng, n):
    return Signal(random_boundaries(rng, n, 4, n // 30), rng.dirichlet([0.5] * 4, 4)).sample(rng)


@pytest.mark.parametrize("min_size", [1, 12])
@pytest.mark.parametrize(
    ("loss", "plain"), [(splitting.entropy, entropy), (splitting.least_squares, squares)]
)
def test_one_run_of_splitting_serves_every_threshold(loss, plain, min_size):
    rng, found = np.random.default_rng(min_size), 0
    for _ in range(4):
        codes = sample(rng, 150)
        cuts, strengths = splitting.split(splitting.word_counts(codes, 1, 1), loss, min_size, 150)
        for threshold in (3.1, 6.1):
            assert cuts[strengths > threshold].tolist() == plain_split(codes, plain, threshold, min_size)
            found += (strengths > threshold).sum()
    assert found >= 8


def test_our_binseg_is_that_of_rustures():
    pytest.importorskip("rustures")
    for seed in range(5):
        codes = sample(np.random.default_rng(seed), 2000)
        cuts, strengths = splitting.split(splitting.word_counts(codes, 1, 1), splitting.least_squares, 1, 100)
        assert [0, *cuts[strengths > 4.1], 2000] == peers.binseg(peers.one_hot(codes), 4.1).tolist()


def test_one_run_of_changeforest_serves_every_level():
    forest = pytest.importorskip("changeforest")
    table = splitting.word_counts(sample(np.random.default_rng(0), 1500), 1, 5)
    cuts, _, p_values = peers.forest(table, 6, 8)
    control = forest.Control(
        minimal_relative_segment_length=0.02, model_selection_alpha=0.02, random_forest_n_estimators=30
    )
    direct = forest.changeforest(table.T.copy(), "random_forest", "bs", control).split_points()
    assert direct and cuts[p_values <= 0.02].tolist() == direct


def test_tuning_picks_the_setting_with_the_best_f1():
    cases = [contest.Case(np.zeros(100, np.uint8), np.array([40]))]
    searches = {
        "far": lambda case: {"low": np.array([10, 60]), "high": np.array([60])},
        "near": lambda case: {"low": np.array([10, 42]), "middle": np.array([42]), "high": np.array([])},
    }
    assert contest.best(cases, 2, searches)[:2] == ("near", "middle")


def test_the_verdict_names_each_loss():
    scores = {"easy": (0.9, 0.5), "close": (0.6, 0.61), "hard": (0.3, 0.6)}
    rows = [
        {"data": name, "method": method, "f1": f1, "error": 0.02, "true": 1, "found": 1, "setting": ""}
        for name, pair in scores.items()
        for method, f1 in zip(("auto", "changeforest"), pair, strict=True)
    ]
    assert page.contest(rows).endswith("beats the best peer on *easy*, and **loses** on *hard*.")


def test_a_peers_saved_row_stands_only_while_its_inputs_do(monkeypatch):
    monkeypatch.setattr(contest, "PEERS", ("Binseg",))
    codes = np.repeat(np.uint8([0, 1]), 50)
    task, moved = (contest.Task("step", [contest.Case(codes, np.array([at]))], 2) for at in (50, 20))
    saved = [row | {"f1": 0.5} for row in contest.scores(task, [])]
    assert [row["f1"] for row in contest.scores(task, saved)] == [1, 1, 0.5]
    assert [row["f1"] for row in contest.scores(moved, saved)] == [0, 0, 0]


def test_islands_are_scored_by_base():
    pairs = [(np.array([[0, 10], [5, 20]]), np.array([[15, 25]])), (np.array([[0, 20]]), np.array([], int))]
    assert real.by_base(pairs) == {"precision": 0.5, "recall": 0.125, "f1": 0.2}


def test_prophage_ends_are_counted_in_observed_bases(tmp_path):
    (tmp_path / "x.fa").write_text(">x\n" + "ACGT" * 5 + "N" * 10 + "ACGT" * 5 + "\n")
    with pytest.raises(dy.DyadnbError, match=r"x\.prophages\.bed"):
        real.prophage_case(tmp_path / "x.fa")
    (tmp_path / "x.prophages.bed").write_text("x\t0\t8\tfirst\nx\t35\t45\tsecond\n")
    assert real.prophage_case(tmp_path / "x.fa").truth.tolist() == [8, 25, 35]


def test_the_margin_of_a_log_is_in_cases(tmp_path):
    path = tmp_path / "events.csv"
    events = [f"log,{case},{activity},{case >= 3}" for case in range(6) for activity in "abcd"]
    path.write_text("\n".join(["series,case,activity,truth", *events]))
    (case,) = real.table_cases(path)
    assert case.truth.tolist() == [12]
    assert [case.matches(np.array([cut]), 1) for cut in (7, 8, 19, 20)] == [0, 1, 1, 0]
    path.write_text("case,activity\n1,a\n")
    with pytest.raises(dy.DyadnbError, match="series, symbol and truth"):
        real.table_cases(path)
