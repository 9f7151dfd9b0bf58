"""Requests that cannot be met, and parts that misbehave."""

import functools
import math
from types import SimpleNamespace

import numpy as np
import pytest

import dyadnb as dy

TEXT = "".join(base * 50 for base in "ACGTA")


def recipe(resolve):
    return SimpleNamespace(resolve=resolve)


def listing(edges):
    return SimpleNamespace(graph=lambda n: dy.ExplicitGraph.from_edges(n, edges))


@pytest.mark.parametrize("method", ["refined", "exact", "dyadic", "hybrid"])
@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"data": ""}, "empty"),
        ({"data": "NNNN", "alphabet": "dna"}, "only missing"),
        ({"data": [0.5, 1.7]}, "bin"),
        ({"data": np.zeros((3, 3), int)}, "shape|dimension"),
        ({"penalty": -1}, "negative"),
        ({"penalty": math.nan}, "NaN"),
        ({"penalty": "bic"}, "number or a function"),
        ({"penalty": dy.FalseAlarm}, "is a class"),
        ({"penalty": dy.Bellman()}, "solver="),
        ({"penalty": lambda d: d}, "two arguments"),
        ({"penalty": lambda d, problem: math.nan}, "returned NaN"),
        ({"penalty": lambda d, problem: -d}, "negative"),
        ({"penalty": lambda d, problem: math.inf}, "no partition"),
        ({"penalty": recipe(lambda problem, sizes: None)}, "resolve must return"),
        ({"penalty": recipe(lambda problem, sizes: sizes(2.0))}, "list of constants"),
        ({"penalty": recipe(lambda problem, sizes: sizes([1], dy.SlopeHeuristic()))}, "ordinary penalty"),
        ({"penalty": 1, "n_segments": 2}, "not both"),
        ({"n_segments": 251}, "more than the 250"),
        ({"n_segments": 0}, "at least 1"),
        ({"n_segments": 2.5}, "whole number"),
        ({"n_segments": 3, "min_size": 100}, "need 300"),
        ({"min_size": 251}, "more than the 250"),
        ({"threads": 0}, "threads"),
    ],
)
def test_a_refusal_names_the_cause(method, options, words):
    with pytest.raises(dy.DyadnbError, match=words):
        dy.segment(**{"data": TEXT, "method": method} | options)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: dy.segment(TEXT, "pelt"), "'refined', 'exact'"),
        (lambda: dy.segment(TEXT, 8.0), "penalty="),
        (lambda: dy.segment(np.zeros(2**24 + 1, np.uint8), "exact"), "refined"),
        (lambda: dy.BuiltOn([0, 7, 3, 10]), "sorted"),
        (lambda: dy.select(TEXT, dy.BuiltOn([0, 7, 10])), "250"),
        (lambda: dy.select(TEXT, [0, 100, 250]), "BuiltOn"),
        (lambda: dy.select(TEXT, listing([(0, 10), (20, 250)])), "no partition"),
        (lambda: dy.select(TEXT, dy.Dyadic(), 1, SimpleNamespace(solve=lambda *_: [0, 3, 250])), "not allow"),
        (
            lambda: dy.select(
                TEXT, dy.Dyadic(), None, SimpleNamespace(solve=lambda *_: [0, 250]), n_segments=3
            ),
            "forbids",
        ),
    ],
)
def test_an_unfit_part_is_refused(call, words):
    with pytest.raises(dy.DyadnbError, match=words):
        call()


def test_a_false_claim_to_be_linear_is_caught_where_it_matters():
    class Almost:
        c = 3.0

        def __call__(self, n_segments, problem):
            return 1000 if n_segments == 5 else 3 * n_segments

    with pytest.raises(dy.DyadnbError, match="solved as linear"):
        dy.segment(TEXT, penalty=Almost())


def test_a_penalty_s_name_holds_no_address():
    seg = dy.segment(TEXT, penalty=functools.partial(lambda d, problem, w: w * d, w=4))
    assert "w=4" in seg.settings["penalty"] and "0x" not in seg.settings["penalty"]


def test_a_missing_base_does_not_shift_the_codons():
    text = "AANAAAAAA" + "CCCCCCCCC"
    assert dy.select(text, dy.BuiltOn(range(0, 19, 3)), 1).boundaries.tolist() == [0, 9, 18]


def test_listed_edges_are_kept_through_a_gap_or_a_warning_says_otherwise():
    assert dy.select("AAANCCC", listing([(0, 3), (3, 7), (4, 7)]), 0.1).boundaries.tolist() == [0, 3, 7]
    with pytest.warns(dy.DyadnbWarning, match="not the collection's"):
        dy.select("AAANCCC", listing([(0, 3), (4, 7), (0, 7)]), 0.1)


def test_a_dyadic_tree_that_min_size_leaves_uncut_says_so():
    assert dy.segment("A" * 512 + "C" * 514, "dyadic", 2, min_size=2).n_segments == 3
    with pytest.warns(dy.DyadnbWarning, match="last 1,025 symbols cannot be cut"):
        assert dy.segment("A" * 512 + "C" * 513, "dyadic", 2, min_size=2).n_segments == 1


def test_a_long_exact_search_says_how_long_it_needs(monkeypatch):
    monkeypatch.setattr("dyadnb.runtime.threads._LONG_WAIT", 0.0)
    with pytest.warns(dy.DyadnbWarning, match='more minutes. method="refined"'):
        dy.segment(dy.phage_lambda(), "exact")


def test_many_exact_searches_are_announced_before_the_first():
    with pytest.raises(
        dy.DyadnbWarning, match=r"dozens of exact searches.*refined"
    ):  # warnings are errors here
        dy.segment(np.zeros(3_000_000, np.uint8), "exact", n_segments=3)


def test_the_announcement_goes_by_what_a_penalty_does_not_by_its_class():
    class Fixed:
        def resolve(self, problem, sizes):
            return 5.0

    class Trying:
        def resolve(self, problem, sizes):
            return float(sizes([5.0])[0])

    y = np.zeros(3_000_000, np.uint8)
    assert dy.segment(y, "exact", Fixed()).n_segments == 1
    with pytest.raises(dy.DyadnbWarning, match="dozens of exact searches"):
        dy.segment(y, "exact", Trying())


def test_the_slope_heuristic_on_a_long_sequence_is_announced_once():
    with pytest.warns(dy.DyadnbWarning) as caught:  # the second notice is that it finds no drop
        dy.segment(np.repeat(np.uint8([0, 1, 0]), 3_000_000), penalty=dy.SlopeHeuristic())
    assert ["constants on 9,000,000 symbols" in str(notice.message) for notice in caught] == [True, False]


def test_a_slow_search_among_chance_changes_is_announced_before_it_starts():
    rng = np.random.default_rng(0)
    y = np.concatenate([rng.integers(low, low + 500, 300_000) for low in (0, 500)])
    assert dy.segment(y, n_segments=2).change_points.tolist() == [300_000]
    with pytest.raises(dy.DyadnbWarning, match=r"segments stand out.*600,000 positions and 1,000 symbols"):
        dy.segment(y, n_segments=100)


def test_the_settings_say_how_the_data_were_read_wherever_that_was_chosen():
    record = dy.Record("r", ["a", "b", "?", "c"] * 9, missing=("?",))
    assert dy.segment(record, missing="c").settings["missing"] == ("?", "c")
    assert dy.select(dy.encode(TEXT, "gc"), dy.Dyadic(), 2).settings["alphabet"] == "gc"
    assert dy.segment(dy.encode(TEXT, "gc")) == dy.segment(TEXT, alphabet="gc")


@pytest.mark.parametrize("method", ["refined", "exact", "dyadic", "hybrid"])
def test_a_whole_float_is_a_whole_number(method):
    as_floats = dy.segment(TEXT, method, n_segments=2.0, min_size=5e1, threads=1.0)
    assert as_floats == dy.segment(TEXT, method, n_segments=2, min_size=50)
