import io
import itertools
import multiprocessing
import threading
import warnings
import weakref
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from commands import bases

import dyadnb as dy

RECORDS = [dy.Record(f"r{k}", bases(k, 200 + 37 * k)) for k in range(40)]


class AtOnce(Executor):
    """An executor that has nothing but `submit`, and counts its tasks."""

    tasks = 0

    def submit(self, task):
        self.tasks += 1
        future = Future()
        future.set_result(task())
        return future


@pytest.fixture(scope="module")
def processes():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        yield pool


@pytest.fixture(params=["alone", "threads", "processes", "minimal"])
def executor(request):
    if request.param == "threads":
        with ThreadPoolExecutor(3) as pool:
            yield pool
    else:
        made = {
            "alone": lambda: None,
            "minimal": AtOnce,
            "processes": lambda: request.getfixturevalue("processes"),
        }
        yield made[request.param]()


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"n_segments": 3, "min_size": 20, "alphabet": "GC"},
        {"penalty": 4, "alphabet": {"A": 0, "C": 1, "G": 1, "T": 2}, "missing": "T"},
    ],
)
def test_results_are_those_of_a_plain_loop(executor, options):
    found = list(dy.segment_many(iter(RECORDS), executor, **options))
    assert found == [dy.segment(record, **options) for record in RECORDS]


def test_no_sequence_comes_back_from_another_process(processes):
    (seg,) = dy.segment_many(RECORDS[:1], processes)
    assert seg._sequence is None
    assert dy.intervals(seg, data=RECORDS[0]).tolist() == dy.intervals(dy.segment(RECORDS[0])).tolist()


def test_order_does_not_depend_on_who_finishes_first():
    second_done = threading.Event()

    def penalty(n_segments, problem):
        assert second_done.wait(30) if problem.sequence.name == "r0" else True
        second_done.set()
        return 9.0 * n_segments

    with ThreadPoolExecutor(2) as pool:
        found = dy.segment_many(RECORDS[:4], pool, penalty=penalty)
        assert [seg.name for seg in found] == ["r0", "r1", "r2", "r3"]


def test_few_long_records_are_in_flight():
    read, long = [], np.zeros(2**18, np.uint8)
    records = (read.append(k) or long for k in itertools.count())
    results = dy.segment_many(records, AtOnce(), in_flight=3, method="dyadic", penalty=3)
    assert not read
    assert [len(read) - taken for taken, _ in enumerate(itertools.islice(results, 20))] == [3] * 20


def test_short_records_travel_in_batches():
    pool = AtOnce()
    results = dy.segment_many(("AC" * (1 + k % 7) for k in range(5000)), pool, in_flight=2)
    assert [seg.boundaries[-1] for seg in results] == [2 * (1 + k % 7) for k in range(5000)]
    assert pool.tasks < 100


def test_stopping_early_cancels_what_has_not_started():
    started, go_on = set(), threading.Event()

    def penalty(n_segments, problem):
        started.add(problem.sequence.name)
        assert problem.sequence.name == "r0" or go_on.wait(30)
        return 9.0 * n_segments

    with ThreadPoolExecutor(1) as pool:
        results = dy.segment_many(RECORDS, pool, in_flight=10, penalty=penalty)
        next(results)
        results.close()
        go_on.set()
    assert len(started) <= 2


def test_one_long_record_is_in_memory_and_its_letters_go_once_encoded():
    alive = []

    def tracked(thing):
        alive.append(weakref.ref(thing))
        return thing

    def records():
        for _ in range(3):
            assert not any(reference() for reference in alive)
            yield tracked(dy.Record("r", b"ACGT" * 2**18))

    class Watching:
        def resolve(self, problem, sizes):
            assert not any(reference() for reference in alive)
            tracked(problem.sequence)
            return 3

    results = dy.segment_many(records(), method="dyadic", penalty=Watching())
    assert list(map(lambda seg: seg.n_segments, results)) == [1] * 3  # noqa: C417


def test_blank_records_are_skipped_with_few_notices(executor):
    records = [dy.Record(f"e{k}", b"NN" if k % 2 else b"", "dna", source="a.fa") for k in range(500)]
    with pytest.warns(dy.DyadnbWarning) as caught:
        found = list(dy.segment_many([*records, RECORDS[0]], executor))
    said = [str(warning.message) for warning in caught]
    assert [seg.name for seg in found] == ["r0"] and len(said) == 8
    assert said[0] == "a.fa, record 'e0': Skipped, because it is empty."
    assert said[-1].startswith("247 more like this, up to a.fa, record 'e499': Skipped, because all")
    assert {warning.filename for warning in caught} == {__file__}


def test_each_notice_keeps_to_its_own_record_among_threads():
    with ThreadPoolExecutor(4) as pool, pytest.warns(dy.DyadnbWarning) as caught:
        list(dy.segment_many([*RECORDS[:20], dy.Record("tiny", "ACGT"), *RECORDS[20:]], pool, scale=20))
    assert [str(warning.message)[:23] for warning in caught] == ["record 'tiny': scale=20"]


def test_a_failing_record_is_named_after_those_before_it(executor):
    records, names = [*RECORDS[:30], dy.Record("tiny", "AC"), *RECORDS[30:]], []
    with pytest.raises(dy.DyadnbError, match=r"^record 'tiny': min_size=5"):
        names.extend(seg.name for seg in dy.segment_many(records, executor, min_size=5, in_flight=1))
    assert names == [record.name for record in RECORDS[:30]]


def test_a_failing_reader_comes_after_the_records_before_it(executor):
    def records():
        yield from RECORDS[:30]
        raise EOFError("cut short")

    names = []
    with pytest.raises(EOFError):
        names.extend(seg.name for seg in dy.segment_many(records(), executor, in_flight=2))
    assert len(names) == 30


def test_an_exception_in_a_penalty_is_placed():
    def broken(n_segments, problem):
        return 1 / 0

    with pytest.raises(
        dy.DyadnbError, match=r"'r0': ZeroDivisionError.*in broken, test_many.py line"
    ) as caught:
        list(dy.segment_many(RECORDS, AtOnce(), penalty=broken))
    assert "return 1 / 0" in caught.value.__notes__[0]


def test_a_failing_executor_is_reported_with_the_record(processes):
    with pytest.raises(
        dy.DyadnbError, match=r"record 'r0': The executor gave no result.*(pickle|local object)"
    ):
        list(dy.segment_many(RECORDS[:1], processes, penalty=lambda n_segments, problem: 1.0))
    with ThreadPoolExecutor(1) as pool:
        results = dy.segment_many(RECORDS, pool)
    with pytest.raises(dy.DyadnbError, match=r"record 'r0'.*after shutdown"):
        next(results)


def test_dicts_and_tables_name_their_records():
    columns = {"a": list("xxxyyy"), 7: list("uuuuuu")}
    for records in (columns, pd.DataFrame(columns)):
        assert [seg.name for seg in dy.segment_many(records)] == ["a", "7"]


@pytest.mark.parametrize(
    ("arguments", "options", "error", "message"),
    [
        (["ACGT"], {}, dy.DyadnbError, "several records"),
        ([RECORDS[0]], {}, dy.DyadnbError, "several records"),
        ([RECORDS, 4], {}, dy.DyadnbError, "method submit"),
        ([RECORDS], {"in_flight": 0}, dy.DyadnbError, "in_flight"),
        ([RECORDS], {"together": "yes"}, dy.DyadnbError, "together"),
        ([RECORDS], {"alphabet": "rna"}, dy.DyadnbError, "alphabet"),
        ([RECORDS], {"n_segmants": 2}, TypeError, "n_segmants"),
    ],
)
def test_a_bad_call_is_refused_at_once(arguments, options, error, message):
    with pytest.raises(error, match=message):
        dy.segment_many(*arguments, **options)


def test_progress_is_drawn_only_on_a_terminal(monkeypatch):
    monkeypatch.setattr("dyadnb.runtime.threads._DELAY", 0)
    for watched in (True, False):
        monkeypatch.setattr("sys.stderr", screen := io.StringIO())
        screen.isatty = lambda watched=watched: watched
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # tqdm remarks on missing notebook tools
            list(dy.segment_many(RECORDS))
        assert ("records done" in screen.getvalue()) == watched


def test_a_groupby_gives_a_named_result_for_each_group():
    stages = {("bob", 1): "W" * 30 + "R" * 30, ("ann", 2): "W" * 20 + "R" * 40}
    rows = [(*key, night[k]) for k in range(60) for key, night in stages.items()]
    table = pd.DataFrame(rows, columns=["subject", "night", "stage"])

    def changes(grouped):
        return [(seg.name, *seg.change_points) for seg in dy.segment_many(grouped)]

    assert changes(table.groupby("subject").stage) == [("ann", 20), ("bob", 30)]
    assert changes(table.groupby(["subject"], sort=False)[["stage"]]) == [("bob", 30), ("ann", 20)]
    assert changes(table.groupby(["subject", "night"]).stage) == [("ann_2", 20), ("bob_1", 30)]
    with pytest.raises(dy.DyadnbError, match=r"'ann'.*'stage'.*one of its columns"):
        changes(table.groupby("subject"))
    table.loc[:1, "subject"] = None
    with pytest.warns(dy.DyadnbWarning, match="2 rows have no group"):
        assert changes(table.groupby("subject").stage) == [("ann", 19), ("bob", 29)]


def test_the_groups_of_a_column_share_its_alphabet(tmp_path):
    table = pd.DataFrame(
        {"subject": ["ann"] * 40 + ["bob"] * 40, "stage": [*"WN" * 20, *"R" * 20, *"N?" * 10]}
    )
    table.to_csv(tmp_path / "a.csv", index=False)
    for records in (
        table.groupby("subject").stage,
        dy.read(tmp_path / "a.csv", column="stage", group="subject"),
    ):
        ann, bob = dy.segment_many(records, missing="?")
        assert ann.alphabet == bob.alphabet == ("N", "R", "W")
        assert (ann.counts.tolist(), bob.counts.tolist()) == ([[20, 0, 20]], [[0, 20, 0], [10, 0, 0]])


@pytest.mark.parametrize("container", [pd.Series, list, np.array])
def test_one_column_of_words_draws_a_notice(container):
    with pytest.warns(dy.DyadnbWarning, match="'wake'.*use segment"):
        dy.segment_many(container(["wake"] * 40 + ["sleep"] * 60))
    with warnings.catch_warnings(action="error"):
        for texts in (["ACGT", "GGCA"] * 9, ["SSSW" * 9] * 9, ["SSW", "SWW", "WWW"]):
            dy.segment_many(container(texts))
