"""Programs written for a release, and what they stored, still work."""

import json
import pickle
from functools import cache
from pathlib import Path

import matplotlib.pyplot as plt
import pytest
import released

import dyadnb as dy

FOLDERS = sorted(path.parent for path in Path(__file__).parent.glob("*/names.json"))
today, answers_today = cache(released.results), cache(released.answers)


@pytest.fixture(params=FOLDERS, ids=lambda path: path.name)
def release(request):
    return request.param


def stored(release, part):
    return json.loads((release / f"{part}.json").read_bytes())


def accepts_the_same_calls(old, new):
    """Old parameters keep their names, places and defaults, and new ones are optional."""
    old, new = ([p for p in found if not p[0].startswith("_")] for found in (old, new))
    by_place = [p for p in old if p[1].startswith("POSITIONAL")]
    added = [p for p in new if p not in old]
    return (
        new[: len(by_place)] == by_place
        and all(p in new for p in old)
        and all(default is not None or kind.startswith("VAR") for _, kind, default in added)
    )


def test_every_name_takes_the_arguments_that_it_took(release):
    old, new = stored(release, "names"), released.names()
    assert len(old) > 200 and [name for name in old if name not in new] == []
    assert [name for name in old if old[name] and not accepts_the_same_calls(old[name], new[name])] == []


def test_every_flag_keeps_its_default_and_its_choices(release):
    new = released.flags()
    for flag, (default, choices) in stored(release, "flags").items():
        assert new[flag][0] == default and set(choices) <= set(new[flag][1]), flag


def how_it_may_change(answer):
    """The refined search may find a lower criterion, and "auto" with no setting may be corrected."""
    settings = answer["settings"] if isinstance(answer, dict) else {}
    if settings.get("method") == "auto" and str(settings["penalty"]).startswith("AtScale"):
        return "corrected"
    return "lower" if settings.get("method") in ("refined", "auto") else "never"


def test_calls_give_the_answers_that_they_gave(release):
    new = answers_today()
    for name, answer in stored(release, "answers").items():
        if how_it_may_change(answer) == "never":
            assert new[name] == answer, name
        elif how_it_may_change(answer) == "lower":
            assert new[name]["criterion"] <= answer["criterion"], name
            assert new[name]["settings"] == answer["settings"], name
        else:
            assert answer["settings"].keys() <= new[name]["settings"].keys(), name
            assert today()[name].penalty.c > 0 and isinstance(today()[name].penalty.evidence, dy.Noise)
    assert new["lambda, auto of order 1"]["settings"]["loss"] == "Likelihood(order=1)"


def test_saved_and_pickled_results_open_whole(release):
    answers = stored(release, "answers")
    results, others = pickle.loads((release / "results.pickle").read_bytes())
    for (name, pickled), saved in zip(results.items(), dy.load(release / "results.json"), strict=True):
        assert released.summary(pickled).items() <= answers[name].items()
        assert released.summary(saved).items() <= answers[name].items()
        assert pickled == saved
        if how_it_may_change(answers[name]) == "never":
            assert pickled == today()[name]
        if name.startswith("lambda") and name != "lambda, region":
            for seg in (pickled, saved):
                assert dy.intervals(seg, data=dy.phage_lambda()).tolist() == answers[name]["intervals"]
    assert results["lambda, dyadic"].penalty.evidence == today()["lambda, dyadic"].penalty.evidence
    assert others["test"].change_point == answers["test"][1]
    assert [step.segmentation().boundaries.tolist() for step in others["path"]] == [
        b for _, b in answers["path"]
    ]


def test_what_the_release_could_save_is_still_saved_for_it(release, tmp_path):
    answers = stored(release, "answers")
    names = list(pickle.loads((release / "results.pickle").read_bytes())[0])
    kept = [k for k, name in enumerate(names) if how_it_may_change(answers[name]) != "corrected"]
    dy.write([today()[names[k]] for k in kept], tmp_path / "results.json")
    new, old = stored(tmp_path, "results"), stored(release, "results")
    assert new["version"] == old["version"]
    assert [list(seg) for seg in new["segmentations"]] == [list(old["segmentations"][k]) for k in kept]


def test_handed_out_lessons_run(release, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for cells in stored(release, "lessons").values():
        names = {}
        with plt.rc_context():
            plt.switch_backend("agg")
            for cell in cells:
                if cell.startswith(("viz.live", "viz.explore")):
                    assert not eval(cell, names).error
                else:
                    exec(cell, names)
                plt.close("all")


def test_the_default_finds_no_higher_criterion_on_windows_of_lambda():
    genome, rises = dy.phage_lambda().data, []
    for a, b, changes in stored(FOLDERS[0].with_name("d2d2f17"), "windows"):
        seg = dy.segment(genome[a:b])
        old = dy.encode(genome[a:b]).loss([0, *changes, b - a]) + seg.penalty.c * (len(changes) + 1)
        rises.append(seg.criterion - old)
    assert len(rises) > 100 and max(rises) < 1e-6


def test_pickled_parts_open_as_what_they_were():
    [path] = Path(__file__).parent.glob("*/parts.pickle")
    for old, new in zip(pickle.loads(path.read_bytes()), released.parts(), strict=True):
        assert type(old) is type(new) and repr(old) == repr(new)
