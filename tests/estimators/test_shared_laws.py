"""Islands and regimes: against brute force, against known truth, and at the edges."""

import io
import itertools
import pickle
from pathlib import Path

import numpy as np
import pytest

import dyadnb as dy
from dyadnb.estimators.islands import best_islands
from dyadnb.estimators.methods import fit_model
from dyadnb.estimators.regimes import best_labels
from dyadnb.estimators.validation import with_loss

both = pytest.mark.parametrize("method", ["islands", "regimes"])
USUAL, ODD, ODDER = [0.7, 0.2, 0.1], [0.4, 0.2, 0.4], [0.1, 0.8, 0.1]


def drawn(laws, sizes, seed=0):
    rng = np.random.default_rng(seed)
    return np.concatenate([rng.choice(len(law), size, p=law) for law, size in zip(laws, sizes, strict=True)])


def noisy_dna(n, seed, gc=(0.25, 0.75)):
    """A hidden state that lasts about 40 bases sets the GC content, so no Markov chain fits."""
    rng = np.random.default_rng(seed)
    is_gc = rng.random(n) < np.array(gc)[np.cumsum(rng.random(n) < 0.025) % 2]
    return "".join(np.where(is_gc, rng.choice(list("GC"), n), rng.choice(list("AT"), n)))


SIGNAL = drawn([USUAL, ODD, USUAL, ODDER, USUAL, ODD, USUAL], [2000, 300, 1500, 200, 2500, 500, 1000])
CHANGES = [2000, 2300, 3800, 4000, 6500, 7000]
DNA = noisy_dna(90_000, 0) + noisy_dna(8000, 1).replace("AT", "AA") + noisy_dna(50_000, 2)


def entropy(symbols):
    counts = np.unique(symbols, return_counts=True)[1]
    return -counts @ np.log(counts / len(symbols))


def partitions(n):
    for k in range(n):
        for inner in itertools.combinations(range(1, n), k):
            yield list(itertools.pairwise([0, *inner, n]))


@pytest.mark.parametrize("min_size", [1, 2, 3])
@pytest.mark.parametrize("seed", range(4))
def test_both_searches_find_the_optimum_of_brute_force(seed, min_size):
    rng = np.random.default_rng(seed)
    y, c = rng.permutation([0, 1, 2, *rng.integers(0, 3, 6)]), rng.uniform(0.2, 1.5)
    costs, words = -np.log(rng.dirichlet(np.ones(3), 3).T), with_loss(dy.encode(y), "likelihood")

    def saved(a, b):
        return max(costs[y[a:b], 0].sum() - entropy(y[a:b]) - c, 0) if b - a >= min_size else 0

    cuts, gains = best_islands(words, np.arange(10), costs[:, 0], c, min_size)
    best = max(sum(saved(a, b) for a, b in segments) for segments in partitions(9))
    assert sum(
        saved(a, b) for a, b in zip(cuts[:-1][gains > 0], cuts[1:][gains > 0], strict=True)
    ) == pytest.approx(best)
    assert (gains[gains > 0] - c).sum() == pytest.approx(best)

    cuts, labels = best_labels(words, costs, c, min_size)
    allowed = [segments for segments in partitions(9) if min(b - a for a, b in segments) >= min_size]
    best = min(sum(costs[y[a:b]].sum(axis=0).min() + c for a, b in segments) for segments in allowed)
    assert costs[y, np.repeat(labels, np.diff(cuts))].sum() + c * len(labels) == pytest.approx(best)
    assert np.diff(cuts).min() >= min_size


def test_islands_are_found_ranked_and_described():
    seg = dy.segment(SIGNAL, "islands")
    assert seg.labels.tolist() == [0, 1, 0, 1, 0, 1, 0] and abs(seg.change_points - CHANGES).max() < 25
    assert [(one.rank, one.segment) for one in seg.islands] == [(1, 3), (2, 5), (3, 1)]
    first, background = seg.islands[0], seg.counts[::2].sum(axis=0) / seg.counts[::2].sum()
    inside = SIGNAL[first.start : first.stop]
    gain = -np.log(background)[inside].sum() - entropy(inside)
    assert first.score == seg.scores[3] == pytest.approx(gain / seg.penalty.c, rel=0.01)
    assert [list(first.start_interval), list(first.stop_interval)] == dy.intervals(seg)[2:4].tolist()
    assert first.words[0].word == (1,) and first.words[0].right == np.mean(inside == 1)
    assert np.allclose(seg.probabilities[::2], background) and seg.penalty_value == 3 * seg.penalty.c


def test_the_background_is_the_law_of_most_symbols_not_of_most_segments():
    seg = dy.segment(drawn([ODDER, USUAL, ODDER, USUAL, ODDER], [600, 1100, 600, 1100, 600]), "islands")
    assert seg.labels.tolist() == [1, 0, 1, 0, 1]


def test_regimes_are_counted_and_numbered_by_length():
    seg = dy.segment(SIGNAL, "regimes")
    assert seg.labels.tolist() == [0, 1, 0, 2, 0, 1, 0] and abs(seg.change_points - CHANGES).max() < 25
    assert seg.scores is None and seg.islands == ()
    labels = np.repeat(seg.labels, np.diff(seg.boundaries))
    for regime in seg.regimes:
        own = SIGNAL[labels == regime.label]
        assert list(regime.law.values()) == pytest.approx(np.bincount(own) / len(own))
        assert regime.share == len(own) / len(SIGNAL)
    assert seg.regimes[1].typical_length == pytest.approx(400, abs=20)
    assert seg.loss == pytest.approx(sum(entropy(SIGNAL[labels == k]) for k in range(3)), abs=0.5)


@pytest.mark.parametrize("n_regimes", [1, 2, 3, 5, 14])
def test_n_regimes_is_kept_to(n_regimes):
    assert len(dy.segment(SIGNAL, "regimes", n_regimes=n_regimes).regimes) == n_regimes


def test_regimes_of_order_alone_and_of_long_runs():
    steps = drawn([[0.1, 0.7, 0.2], [0.1, 0.2, 0.7]] * 4, [400] * 8)
    seg = dy.segment(steps.cumsum() % 3, "regimes")
    assert seg.n_segments == 8 and len(seg.regimes) == 2 and len(seg.regimes[0].words[0].word) > 1
    rng = np.random.default_rng(0)
    runs = np.repeat(np.arange(300) % 3, rng.integers(40, 120, 300))
    assert [max(regime.law.values()) for regime in dy.segment(runs, "regimes").regimes] == [1, 1, 1]


@both
def test_a_quiet_stretch_is_found_in_noisy_dna_with_gaps(method):
    seg = dy.segment("N" * 500 + DNA[:40_000] + "N" * 3000 + DNA[40_000:], method)
    assert isinstance(seg.loss_function, dy.Whitened) and seg.labels.tolist() == [0, 1, 0]
    assert abs(seg.change_points - [93_500, 101_500]).max() < 400
    clean = dy.segment(noisy_dna(120_000, 3), method)
    assert clean.n_segments == 1 and not clean.advice


def test_the_interval_of_an_end_stays_near_its_island_in_a_genome():
    [genome] = dy.read(Path(__file__).parents[2] / "nbs/tutorials/data/ecoli.fa.xz")
    islands = dy.segment(genome, "islands").islands
    assert islands[0].start < 263_000 and islands[0].stop > 297_000  # the prophage CP4-6
    assert max(np.ptp(end) for one in islands for end in (one.start_interval, one.stop_interval)) < 50_000


def test_few_or_tiny_windows_make_no_false_islands():
    assert (
        sum(dy.segment(noisy_dna(100_000, k), "islands", scale=7000).n_segments > 1 for k in range(12)) <= 1
    )
    with pytest.raises(dy.DyadnbError, match="scale of 20 or more"):
        dy.segment("AB" * 15, "islands", loss=dy.Whitened())


def test_a_gap_beside_an_island_is_not_part_of_it():
    y = [0, 1] * 200 + [None] * 30 + [2] * 50 + [None] * 20 + [0, 1] * 200
    (island,) = dy.segment(y, "islands", loss="likelihood").islands
    assert (island.start, island.stop, island.stop_interval) == (430, 480, (480, 500))


@both
@pytest.mark.parametrize(("data", "min_size"), [(SIGNAL, 450), (DNA, 11_000)], ids=["labels", "whitened"])
def test_min_size(method, data, min_size):
    seg = dy.segment(data, method, min_size=min_size)
    assert seg.n_segments > 1 and np.diff(seg.boundaries).min() >= min_size


@both
@pytest.mark.parametrize("data", ["A", "AB", "A" * 500, "ACGT" * 3000, "A" * 200_000])
def test_nothing_is_found_where_there_is_nothing(method, data):
    seg = dy.segment(data, method)
    assert seg.labels.tolist() == [0] and seg.islands == ()


def gini(counts):
    return counts.sum() - (counts**2).sum() / max(counts.sum(), 1)


@both
def test_a_loss_of_the_users_gives_what_the_built_in_one_does(method):
    own, built_in = (dy.segment(SIGNAL, method, penalty=8, loss=loss) for loss in (gini, "least-squares"))
    assert own.n_segments == 7 and np.array_equal(own.boundaries, built_in.boundaries)
    assert np.array_equal(own.labels, built_in.labels) and own.loss == pytest.approx(built_in.loss)


@both
@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"n_segments": 3}, "takes no n_segments"),
        ({"penalty": dy.LogHybrid(2, 1)}, "needs a linear penalty"),
        ({"penalty": 0}, "above 0"),
        ({"loss": lambda counts: counts.sum() ** 2}, "sum over the symbols"),
        ({"loss": dy.Likelihood(8)}, "up to 2,048 words"),
        ({"min_size": 9000}, "more than the 8,000"),
        ({"scale": 0}, "scale"),
        ({"n_regimes": 0}, "n_regimes"),
        ({"n_regimes": 101}, "n_regimes"),
    ],
)
def test_what_cannot_work_is_refused_with_the_reason(method, options, message):
    with pytest.raises(dy.DyadnbError, match=message):
        dy.segment(SIGNAL, method, **options)


def test_more_regimes_than_the_data_can_have_give_a_notice():
    with pytest.warns(dy.DyadnbWarning, match="only 2"):
        dy.segment("A" * 50 + "B" * 50, "regimes", n_regimes=3)


@both
@pytest.mark.parametrize("data", [SIGNAL, DNA], ids=["labels", "whitened"])
def test_a_model_and_its_results_survive_being_stored(method, data):
    model = pickle.loads(pickle.dumps(fit_model(dy.encode(data), method)))
    seg = model(dy.encode(data))
    dy.write(seg, file := io.StringIO(), "json")
    assert dy.load(io.StringIO(file.getvalue())) == [seg] == [pickle.loads(pickle.dumps(seg))]
    assert seg == dy.segment(data, method)
    for size in (1, 3, 50, 1500):
        assert model(dy.encode(data[:size], seg.alphabet_name)).labels.tolist() == [0]


def test_a_model_matches_symbols_by_value():
    background, regimes = (fit_model(dy.encode(SIGNAL), method) for method in ("islands", "regimes"))
    assert regimes(dy.encode([1] * 40 + [2] * 40)).labels.tolist() == [2, 1]
    assert background(dy.encode([1] * 40)).labels.tolist() == [1]
    (island,) = background(dy.encode([*SIGNAL[:500], 7, 7, 7, 7, *SIGNAL[500:900]])).islands
    assert (island.start, island.stop, island.words[0].word) == (500, 504, (7,))


def test_labels_that_the_model_pooled_make_no_island():
    rng = np.random.default_rng(0)
    ids = [f"id{k}" if rng.random() < 0.2 else "abcde"[rng.integers(5)] for k in range(3000)]
    background = fit_model(dy.encode(ids), "islands", loss=dy.Likelihood(max_symbols=6))
    assert background(dy.encode(ids[:25])).islands == background(dy.encode(ids[:1000])).islands == ()
