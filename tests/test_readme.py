"""The README's examples run and print what it says, and its links lead somewhere."""

import re
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

ROOT = Path(__file__).parent.parent


def test_the_python_examples_print_what_their_comments_say(tmp_path, monkeypatch, capsys):
    code = "\n".join(re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.DOTALL))
    monkeypatch.chdir(tmp_path)
    plt.switch_backend("agg")
    exec(code, {})
    plt.close("all")
    promised = re.findall(r"^print\(.*\)  # (.*)$", code, re.MULTILINE)
    assert promised and capsys.readouterr().out.splitlines() == promised
    assert (tmp_path / "lambda.bed").read_text().count("NC_001416.1") == 5


@pytest.mark.parametrize("page", ["README.md", "CONTRIBUTING.md"])
def test_every_link_leads_to_a_file(page):
    links = re.findall(r"\]\(([^)#]+)", re.sub(r"`[^`\n]+`", "", (ROOT / page).read_text("utf-8")))
    assert links and [link for link in links if not (ROOT / link).exists()] == []
