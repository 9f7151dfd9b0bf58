"""Users' text stays text, in pictures and in widgets."""

from html.parser import HTMLParser

import matplotlib as mpl
import pandas as pd
import pytest
from matplotlib.text import Text
from pictures import new_axes, texts, upload

import dyadnb as dy
from dyadnb.viz import style
from dyadnb.viz.style import write

AWKWARD = [r"$\nosuch$", "_hidden", "$1 to $2", r"a\$b", "<b>x</b>", "50%&é"]


def series(labels, text):
    index = pd.Index([f"{text}{k}" for k in range(6 * len(labels))], name=text)
    return pd.Series([label for label in labels for _ in range(6)], index, name=text)


@pytest.mark.parametrize("labels", [AWKWARD[:2], AWKWARD[:4], AWKWARD], ids=["one curve", "lines", "rows"])
def test_labels_names_and_the_index_are_drawn_as_written(labels):
    ax = dy.plot(dy.segment(series(labels, AWKWARD[0])), new_axes())
    shown = texts(ax)
    assert {*labels, AWKWARD[0] + "0"} <= set(shown) and ax.get_xlabel() == AWKWARD[0]
    assert ax.get_title("left").startswith(AWKWARD[0])
    assert not any(text.get_parse_math() for text in ax.findobj(Text) if "$" in text.get_text())


def test_the_other_plots_are_as_careful():
    data = series(AWKWARD[:2], AWKWARD[0])
    for ax in (
        dy.viz.plot_tree(dy.segment(data, "dyadic", 1), new_axes()),
        dy.viz.plot_path(dy.penalty_path(data), new_axes()),
        dy.viz.plot_graph(["$^$", "_"], 1, new_axes()),
    ):
        assert any("$" in text for text in texts(ax))


def test_labels_that_the_font_lacks_stay_distinct(monkeypatch):
    labels = ["晴れ", "雨", "\U0010fffd", "tab\there"]
    monkeypatch.setattr(style, "_family_with", lambda character: None)
    with pytest.warns(dy.DyadnbWarning, match="Install a font"):
        ax = dy.plot(dy.segment(labels * 3), new_axes())
    texts(ax)
    assert len({text.get_text() for text in ax.get_legend().get_texts()}) == 4
    assert {r"\U0010fffd", r"tab\there"} <= set(texts(ax))


def test_another_font_lends_a_missing_glyph():
    ax = new_axes()
    text = write(ax.text(0, 0, "", family="DejaVu Sans"), "ⓐ")  # only in matplotlib's STIX fonts
    assert "ⓐ" in texts(ax) and len(text.get_fontfamily()) == 2


def test_a_label_is_not_handed_to_tex():
    with mpl.rc_context({"text.usetex": True}):
        assert not write(new_axes().text(0, 0, ""), r"\input{x}").get_usetex()


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.pieces = set(), []
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)

    def handle_data(self, data):
        self.pieces.append(data)


def test_a_widget_shows_no_markup_of_the_user():
    explorer = dy.explore(series(AWKWARD, "<b>x</b>"))
    upload(explorer, "<b>$x$", b"")
    boxes = [*explorer.display.children, *explorer.children]
    page = Page("".join(box.value for box in boxes if isinstance(getattr(box, "value", None), str)))
    assert "b" not in page.tags and all(text in "".join(page.pieces) for text in [*AWKWARD, "<b>$x$"])
    assert all(piece == "$" for piece in page.pieces if "$" in piece)
