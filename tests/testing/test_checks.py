"""The kits as a user runs them: without pytest, under python -O, and as pytest cases."""

import re
import subprocess
import sys

import pytest

import dyadnb as dy
from dyadnb.testing import check_collection, check_penalty


def test_a_kit_fails_without_pytest_and_without_assert_statements():
    program = """
import sys
sys.modules["pytest"] = None
from dyadnb.testing import check_penalty
check_penalty(lambda n_segments, problem: float("nan"))
"""
    done = subprocess.run([sys.executable, "-O", "-c", program], capture_output=True, text=True)
    assert re.search("AssertionError: <lambda> fails returns_a_price.*returned NaN", done.stderr)


def test_pytest_reports_each_check_by_name(tmp_path):
    (tmp_path / "test_mine.py").write_text("""
import math
import pytest
from dyadnb.testing import penalty_checks

@pytest.mark.parametrize("check", penalty_checks(lambda n_segments, problem: math.inf))
def test_mine(check):
    check()
""")
    command = [sys.executable, "-m", "pytest", "-q", "-rA", "-p", "no:cacheprovider"]
    report = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert "PASSED test_mine.py::test_mine[returns_a_price]" in report
    assert "FAILED test_mine.py::test_mine[allows_some_size]" in report
    assert "1 failed, 4 passed" in report


def test_the_users_error_is_kept_as_the_cause_and_warnings_work_again():
    with pytest.raises(AssertionError) as failure:
        check_penalty(lambda n_segments, problem: 1 / 0)
    assert isinstance(failure.value.__cause__, ZeroDivisionError)
    with pytest.warns(dy.DyadnbWarning, match="its cap"):
        dy.select("AAAACCCCGGGG", dy.Exhaustive(), 0.5, dy.Bellman(2))


@pytest.mark.parametrize("lengths", [[], 100, [0], [2.5], "100"])
def test_bad_lengths_are_refused(lengths):
    with pytest.raises(dy.DyadnbError, match="lengths"):
        check_penalty(1.0, lengths=lengths)
    with pytest.raises(dy.DyadnbError, match="lengths"):
        check_collection(dy.Dyadic(), lengths=lengths)
