"""`compare` and its scores, against brute force and exact values."""

import itertools
import math
import pickle
import warnings

import brute_force as brute
import numpy as np
import pytest
from matplotlib.figure import Figure

import dyadnb as dy
from dyadnb import theory

STEP, FLAT = np.repeat([[0.9, 0.1], [0.1, 0.9]], 100, axis=0), np.full((200, 2), 0.5)


def rows_of(*arguments, **options):
    return {(row["signal"], row["estimator"]): row for row in dy.compare(*arguments, **options).rows}


def test_scores_agree_with_brute_force():
    rng = np.random.default_rng(0)
    for _ in range(200):
        truth, found = (rng.choice(np.arange(1, 30), rng.integers(5), replace=False) for _ in range(2))
        few, many = sorted([truth, found], key=len)
        pairs = max((abs(few - chosen) <= 3).sum() for chosen in itertools.permutations(many, len(few)))
        assert theory.count_matches(truth, found, 3) == pairs
        assert theory.f1_score(truth, found, 3) == (2 * pairs / (len(few) + len(many)) if len(many) else 1)
        apart = abs(np.subtract.outer([0, 30, *truth], [0, 30, *found]))
        assert theory.hausdorff(truth, found, 30) == max(apart.min(0).max(), apart.min(1).max())


def test_the_oracle_is_the_best_of_all_partitions():
    rng = np.random.default_rng(0)
    for _ in range(15):
        signal = np.repeat(rng.dirichlet([0.5] * 3, 4), rng.integers(1, 3, 4), axis=0)
        risks = [theory.partition_risk(signal, cuts).risk for cuts in brute.built_on(range(len(signal) + 1))]
        assert theory.exhaustive_oracle(signal).risk == pytest.approx(min(risks))
    long = theory.piecewise_constant([0, 33_333, 100_001], [[0.3, 0.7], [0.4, 0.6]])
    assert theory.exhaustive_oracle(long).boundaries.tolist() == [0, 33_333, 100_001]


def test_fixed_partitions_get_their_exact_scores():
    fixed = {"none": lambda y: [], "true": lambda y: [100, 200], "late": lambda y: [0, 120]}
    rows = rows_of(fixed, {"step": STEP, "flat": FLAT}, 300, margin=5, rng=0)
    scores = {key: (row["f1"], row["hausdorff"], row["false_alarms"]) for key, row in rows.items()}
    assert list(scores.values()) == [(0, 100, 0), (1, 0, 0), (0, 20, 1), (1, 0, 0), (0, 100, 1), (0, 80, 1)]
    for name, cuts in {"none": [0, 200], "true": [0, 100, 200], "late": [0, 120, 200]}.items():
        row = rows["step", name]
        assert abs(row["risk"] - theory.partition_risk(STEP, cuts).risk) < 3 * row["risk_se"]
        assert (row["risk_ratio"], row["risk_ratio_se"]) == pytest.approx(
            (row["risk"] / 0.36, row["risk_se"] / 0.36)
        )


def test_every_form_of_an_estimator_sees_the_same_samples():
    def spoiling(y):
        y[:] = 0
        return []

    alike = {
        "function": lambda y: dy.segment(y, penalty=4),
        "number": 4,
        "object": dy.Linear(4),
        "bare": lambda n_segments, problem: 4 * n_segments,
        "points": lambda y: dy.segment(y, penalty=4).change_points,
        "array": lambda y: dy.segment(y, penalty=4).fitted(),
    }
    others = {"spoiling": spoiling, "driven": dy.FalseAlarm(), "name": "refined", "segment": dy.segment}
    comparison = dy.compare(others | alike, {"step": STEP}, 10, rng=1)
    table, samples = comparison.to_frame().set_index("estimator"), comparison.to_frame(per_sample=True)
    assert np.allclose(table.risk[list(alike)], table.risk["number"]) and math.isnan(table.f1["array"])
    assert table.risk["driven"] == table.risk["name"] == table.risk["segment"]
    assert dy.compare({"alone": 4}, {"step": STEP}, 10, rng=1).rows[0]["risk"] == table.risk["number"]
    assert np.allclose(samples.groupby("estimator").risk.sem()[table.index], table.risk_se)
    assert set(samples.constant[samples.estimator == "number"]) == {4}
    assert repr(pickle.loads(pickle.dumps(comparison))) == repr(comparison)


def test_a_posterior_is_scored_by_its_mean_even_if_a_symbol_is_absent():
    signal = np.insert(STEP, 0, 0, axis=1)
    [row] = dy.compare({"mean": lambda y: dy.posterior(dy.segment(y))}, {"step": signal}, 3, rng=0).rows
    assert 0 < row["risk"] < 3 and row["failures"] == 0


def test_failures_and_warnings_are_reported_and_end_nothing():
    def fragile(y):
        warnings.warn("careful", stacklevel=1)
        return [100] if y[0] else 1 / 0

    estimators = {"<b>": fragile, "hopeless": lambda y: None, "sound": lambda y: []}
    with pytest.warns(dy.DyadnbWarning, match="had a failure"):
        comparison = dy.compare(estimators, {"flat": FLAT}, 20, rng=0)
    some, every, none = comparison.rows
    assert 0 < some["failures"] < 20 and some["warnings"] == 20 and some["false_alarms"] == 1
    assert every["failures"] == 20 and math.isnan(every["risk"]) and none["failures"] == 0
    assert "ZeroDivisionError" in repr(comparison) and "careful" in repr(comparison)
    assert "<b>" not in comparison._repr_html_()
    panels = dy.viz.plot_comparison(comparison, Figure().add_subplot()).child_axes
    assert [line.get_xdata()[0] for line in panels[2].lines[::2]] == [1, 0]


def test_the_standard_suite():
    rows = rows_of({"none": lambda y: []}, n_samples=2, rng=0)
    assert [signal for signal, _ in rows] == [*theory.STAND_INS, "rare symbol", "skewed noise", "chain"]
    assert math.isnan(rows["s_d", "none"]["f1"]) and rows["skewed noise", "none"]["f1"] == 1
    chain = theory.standard_suite()["chain"]
    assert np.mean(np.diff(chain.sample(0)) == 0) > 0.6
    oracle = {"oracle": lambda y: chain.change_points}
    assert rows_of(oracle, {"chain": chain}, 3)["chain", "oracle"]["risk_ratio"] == pytest.approx(1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([dy.segment],), "dictionary"),
        (({"a": "fast"},), "method must be"),
        (({"a": dy.FalseAlarm},), "is a class"),
        (({"a": None},), "'a' must be a function"),
        (({"a": 2}, STEP), "dictionary"),
        (({"a": 2}, {"s": STEP.T}), "transpose"),
        (({"a": 2}, {"s": theory.Scenario(STEP, [], lambda rng: [0])}), "draw must return"),
        (({"a": 2}, None, 1), "at least 2"),
        (({"a": 2}, None, 5, -1), "margin"),
    ],
)
def test_bad_requests_are_refused(arguments, message):
    with pytest.raises(dy.DyadnbError, match=message):
        dy.compare(*arguments)
