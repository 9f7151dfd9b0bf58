"""The whitened loss, and the ability `rows` that it is built on."""

import itertools
import pickle
from dataclasses import dataclass
from functools import cache

import numpy as np
import pytest

import dyadnb as dy

N, TRUTH = 60_000, [24_000, 36_000]


@cache
def quiet(seed=0, change=0.25):
    """Loud switching between AT and GC, and between the two changes some A that become T."""
    rng = np.random.default_rng(seed)
    is_gc = rng.random(N) < np.where(np.cumsum(rng.random(N) < 0.025) % 2, 0.8, 0.2)
    bases = np.where(is_gc, rng.choice(list("GC"), N), rng.choice(list("AT"), N))
    middle = bases[slice(*TRUTH)]
    middle[(middle == "A") & (rng.random(len(middle)) < change)] = "T"
    return "".join(bases)


@cache
def found():
    return dy.segment(quiet(), "auto")


def test_auto_whitens_and_hears_the_quiet_change():
    seg = found()
    assert type(seg.loss_function) is dy.Whitened and seg.change_points == pytest.approx(TRUTH, abs=600)
    assert (seg.settings["scale"], seg.penalty.evidence.scale) == (1200, 1200)
    assert seg.penalty.evidence.inflation > 3 and "contrast" in seg.to_frame()
    spelled = dy.select(quiet(), dy.Exhaustive(), dy.AtScale(), dy.Refined(), loss=dy.Whitened())
    assert (spelled.boundaries.tolist(), spelled.criterion) == (seg.boundaries.tolist(), seg.criterion)


def test_loud_noise_alone_seldom_shows_a_change():
    assert sum(dy.segment(quiet(seed, 0), "auto").n_segments > 1 for seed in range(12)) <= 2


@pytest.mark.parametrize(
    "options",
    [
        {"method": "exact"},
        {"n_segments": 3},
        {"min_size": 5000},
        {"penalty": 20},
        {"penalty": lambda size, problem: 9 * size**1.5},
        {"scale": 2000},
    ],
    ids=lambda options: next(iter(options)),
)
def test_it_works_with_each_way_to_set_the_segments(options):
    assert dy.segment(quiet(), loss=dy.Whitened(), **options).change_points == pytest.approx(TRUTH, abs=600)


def test_it_keeps_to_the_collection():
    cuts = range(0, N + 1, 4000)
    assert dy.select(quiet(), dy.BuiltOn(cuts), loss=dy.Whitened()).change_points.tolist() == TRUTH
    ends = dy.select(quiet(), dy.Dyadic(), 10, loss=dy.Whitened()).boundaries
    assert len(ends) > 2 and dy.DyadicTree(N).allows(ends[:-1], ends[1:]).all()
    assert np.diff(dy.segment(quiet(), loss=dy.Whitened(), min_size=12_700).boundaries).min() >= 12_700


def test_gaps_only_move_its_boundaries():
    seg = dy.segment("N" * 500 + quiet()[:30_000] + "N" * 700 + quiet()[30_000:], "auto")
    assert (seg.change_points - [500, 1200]).tolist() == found().change_points.tolist()


def test_the_result_can_be_judged():
    seg = found()
    (low, high), strengths = dy.intervals(seg).T, dy.strengths(seg)
    assert (low <= TRUTH).all() and (high >= TRUTH).all() and (high - low).max() < 4000
    merged = dy.select(quiet(), dy.BuiltOn(np.delete(seg.boundaries, 1)), n_segments=2, loss=dy.Whitened())
    assert strengths[0] == pytest.approx(merged.loss - seg.loss)
    assert set(dy.contrasts(seg, 1)[0][0].word) <= {"A", "T"}
    assert (
        dy.homogeneity_test(dy.segment(quiet()[12_000:36_000], "auto"), 0, n_permutations=99).pvalue <= 0.05
    )
    assert dy.penalty_path(quiet(), loss=dy.Whitened(), max_segments=3)[0].n_segments == 3


def test_it_is_saved_whole_and_without_its_matrix(tmp_path):
    dy.write(seg := found(), tmp_path / "x.json")
    assert len(pickle.dumps(seg)) < 20_000
    for saved in (*dy.load(tmp_path / "x.json"), pickle.loads(pickle.dumps(seg))):
        assert saved == seg and saved.loss_function == seg.loss_function
        assert dy.intervals(saved, data=quiet()).tolist() == dy.intervals(seg).tolist()


def test_the_loss_of_a_result_applies_to_a_record_too_short_to_measure():
    seg = found()
    part = dy.segment(quiet()[18_000:30_000], penalty=seg.penalty.c, loss=seg.loss_function)
    assert part.change_points == pytest.approx([6000], abs=600)
    assert dy.segment("ACG", penalty=seg.penalty.c, loss=seg.loss_function).n_segments == 1


@pytest.mark.parametrize("errors", [0, 0.01])
def test_clean_blocks_are_not_shredded(errors):
    y = np.repeat([0, 1, 0], [3000, 1500, 2500]) ^ (np.random.default_rng(0).random(7000) < errors)
    assert dy.segment(y, loss=dy.Whitened()).change_points == pytest.approx([3000, 4500], abs=3)


@pytest.mark.parametrize("data", ["A" * 500, "AC" * 250, [f"w{k % 700}" for k in range(9000)]], ids=len)
def test_data_with_no_noise_have_one_segment(data):
    assert dy.segment(data, loss=dy.Whitened()).n_segments == 1
    assert dy.segment(data, penalty=dy.ModifiedBIC(), loss=dy.Whitened()).criterion < np.inf


@pytest.mark.parametrize(
    ("call", "says"),
    [
        (lambda: dy.segment("ACGT", loss=dy.Whitened()), "needs 20 observed"),
        (lambda: dy.segment(quiet(), loss=dy.Whitened(order=7)), "too many to whiten"),
        (lambda: dy.segment(quiet(), "hybrid", loss=dy.Whitened()), "deals single symbols"),
        (lambda: dy.Whitened(0), "scale must be"),
        (lambda: dy.Rows([0, 4], [[1, 2]]), "adds up to 3"),
        (lambda: dy.Rows.from_vectors([0, 4], [[np.nan]]), "finite numbers"),
    ],
)
def test_what_cannot_work_is_refused(call, says):
    with pytest.raises(dy.DyadnbError, match=says):
        call()


@pytest.mark.parametrize("seed", range(5))
def test_least_squares_on_vectors_equals_brute_force(seed):
    rng = np.random.default_rng(seed)
    cuts, sums = np.append(0, rng.integers(1, 6, 8).cumsum()), rng.normal(0, 4, (8, 3))

    def criterion(path):
        spans = itertools.pairwise(path)
        return sum(3 - (sums[a:b].sum(axis=0) ** 2).sum() / (cuts[b] - cuts[a]) for a, b in spans)

    paths = [[0, *inner, 8] for k in range(8) for inner in itertools.combinations(range(1, 8), k)]
    seg = dy.select(dy.Rows.from_vectors(cuts, sums), dy.Exhaustive(), 3)
    assert seg.boundaries.tolist() == cuts[min(paths, key=criterion)].tolist()


@dataclass(frozen=True)
class Skew(dy.LeastSquares):
    """A user's loss with rows: least squares on the excess of A over T in blocks of 100."""

    def rows(self, sequence):
        cuts = np.arange(0, sequence.n + 1, 100)
        return dy.Rows.from_vectors(cuts, sequence.counts(cuts) @ [[1], [0], [0], [-1]])


def test_a_users_loss_can_supply_rows_and_gets_its_noise_measured():
    assert dy.segment(quiet(), loss=Skew()).change_points == pytest.approx(TRUTH, abs=600)
