"""Saved and pickled results of other losses, scales and costs of lengths."""

import io
import json
import pickle
from pathlib import Path

import numpy as np
import pytest
from handmade import written
from own_parts import COSTS, ByPhase, WithLengths, chain, roots, slow_loss, total

import dyadnb as dy

# Files of this version must load for ever. Never rewrite it; a new version gets a file of its own.
GOLDEN = Path(__file__).parent / "golden" / "version_2.json"
TEXT = "AC" * 40 + "NN" + "AACC" * 20
DATA = np.append(chain(np.random.default_rng(0), 1500, 0.8), chain(np.random.default_rng(1), 1500, 0.8, 2))
REQUESTS = {
    "auto": {"method": "auto"},
    "scale": {"scale": 50},
    "pooled": {"loss": dy.Likelihood(1, max_symbols=3)},
    "hybrid": {"method": "hybrid", "loss": "likelihood", "penalty": 30},
    "lengths": {"loss": "likelihood", "penalty": dy.ModifiedBIC()},
    "own lengths": {"loss": "likelihood", "penalty": WithLengths(dy.Linear(30), COSTS["falling"])},
    "function": {"loss": roots, "n_segments": 3},
    "recoded": {"loss": ByPhase(), "n_segments": 3},
}


def reloaded(seg):
    (loaded,) = dy.load(io.StringIO(written([seg], "json")))
    return loaded


def unpickled(seg):
    return pickle.loads(pickle.dumps(seg))


def test_the_golden_file_loads():
    """It holds TEXT under a Markov loss at a scale, under `roots`, and as a region that starts at 1,000."""
    markov, own, region = dy.load(GOLDEN)
    assert json.loads(GOLDEN.read_text())["version"] == 2
    for seg, name in [(markov, "order 1"), (own, "function")]:
        piece, cuts = slow_loss(name, TEXT.replace("N", "")), seg.gaps.to_observed(seg.boundaries)
        assert seg.loss == pytest.approx(total(piece, cuts))
        assert dy.strengths(seg) == pytest.approx([piece(0, 160) - total(piece, cuts)])
    assert (markov.loss_function, repr(own.loss_function)) == (dy.Likelihood(1), "roots")
    assert (markov.settings["order"], markov.settings["scale"], markov.penalty.evidence.scale) == (1, 8, 8)
    assert {each.text for each in dy.contrasts(markov, 2)[0]} == {"AA", "CC"}
    assert region.boundaries[[0, -1]].tolist() == [1000, 1162]


def test_what_is_written_today_holds_all_that_version_2_promised():
    now, then = json.loads(written(dy.load(GOLDEN), "json")), json.loads(GOLDEN.read_text())
    for new, old in zip(now["segmentations"], then["segmentations"], strict=True):
        assert new.pop("loss") == pytest.approx(old.pop("loss"))
        assert new.items() >= old.items()


@pytest.mark.parametrize("restored", [reloaded, unpickled])
@pytest.mark.parametrize("name", REQUESTS)
def test_a_restored_result_gives_the_same_answers(name, restored):
    copy = restored(seg := dy.segment(DATA, **REQUESTS[name]))
    assert copy == seg and copy.criterion == seg.criterion and seg.n_segments > 1
    assert (
        written([copy], "json") == written([seg], "json")
        and json.loads(written([seg], "json"))["version"] == 2
    )
    assert dy.strengths(copy).tolist() == dy.strengths(seg).tolist() and dy.contrasts(copy) == dy.contrasts(
        seg
    )
    if name == "recoded":  # its words cannot be made again
        with pytest.raises(dy.DyadnbError, match="Only the name of the loss ByPhase"):
            dy.intervals(copy, data=DATA)
    else:
        assert dy.intervals(copy, data=DATA).tolist() == dy.intervals(seg).tolist()


def test_a_file_has_the_least_version_that_holds_all_of_its_results():
    old, new = dy.segment(TEXT, penalty=dy.Multiscale()), dy.segment(TEXT, "auto")
    for results, version in [([old], 1), ([old, new], 2), ([new, old], 2)]:
        text = written(results, "json")
        assert json.loads(text)["version"] == version and dy.load(io.StringIO(text)) == results
        assert text.count('"version"') == 1


def test_a_file_that_states_its_version_twice_loads():
    results = [dy.segment(TEXT), dy.segment(TEXT, "auto")]
    text = written(results, "json").replace('"format": "dyadnb",', '"format": "dyadnb", "version": 1,')
    assert text.count('"version"') == 2 and dy.load(io.StringIO(text)) == results


def test_a_pickle_does_not_need_the_code_of_a_loss():
    assert b"own_parts" not in pickle.dumps(dy.segment(TEXT, loss=roots))
