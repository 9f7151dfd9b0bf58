"""The viewer as one file: what it holds, and how it behaves in Chromium with no kernel and no network."""

import pickle
import re
from collections import Counter
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from browsing import find_chromium, visiting
from commands import LAMBDA, bases, fasta, segment
from playwright.sync_api import expect
from viewing import Viewing, records

import dyadnb as dy
from dyadnb.viz.viewer import page as pages

MARKUP = "</script><img src=x onerror='document.title=1'>"


@pytest.fixture(scope="module")
def opened(tmp_path_factory):
    """A function that opens a viewer, or a saved file. No script may fail, and nothing may be fetched."""
    folder, faults = tmp_path_factory.mktemp("pages"), []
    with visiting(find_chromium(), "about:blank") as page:
        page.on("pageerror", faults.append)
        page.on("request", lambda sent: sent.url.startswith(("file:", "blob:")) or faults.append(sent.url))

        def open_(viewer):
            if isinstance(path := viewer, dy.viz.Viewer):
                viewer.save(path := folder / "viewer.html")
            page.goto("about:blank")
            page.goto(path.as_uri())
            return Viewing(page)

        yield open_
    assert faults == []


@pytest.fixture
def phage(opened, tmp_path):
    (tmp_path / "genes.bed").write_text("NC_001416.1\t30000\t36000\tmy gene\t0\t-\n")
    words = ["--plot", tmp_path / "x.html", "--annotations", tmp_path / "genes.bed", "--level", "0.9"]
    assert segment(LAMBDA, "-o", tmp_path / "x.bed", *words)[::2] == (0, [])
    return opened(tmp_path / "x.html")


def test_the_wheel_zooms_about_the_pointer_and_a_drag_pans(phage):
    assert phage.view == (0, 48_502)
    phage.wheel(12_000, -200)
    start, stop = phage.view
    assert (start, stop) == pytest.approx((6000, 30_251), abs=40)
    phage.drag(-200)
    step = 200 * (stop - start) / float(phage.root.get_attribute("data-width"))
    assert phage.view == pytest.approx((start + step, stop + step), abs=2)
    phage.drag(500)
    assert phage.view == pytest.approx((0, stop - start), abs=1)
    phage.page.keyboard.press("-")
    assert phage.view == (0, 48_502)


def test_pointing_describes_the_segment_the_change_and_the_feature(phage):
    seg, letters = dy.segment(dy.phage_lambda()), Counter(dy.phage_lambda().data[33_082:38_029].decode())
    said, (g, c) = phage.point(35_000), (letters["G"], letters["C"])
    assert (
        "33,082–38,029" in said
        and f"{(g + c) / 4947:.1%}" in said
        and f"{(g - c) / (g + c):.3f}" in said.replace("−", "-")
    )
    said, (low, high) = phage.point(27_829), dy.intervals(seg, 0.9)[4]
    assert "Change at 27,829" in said and f"90% interval\t{low:,}–{high:,}" in said
    assert f"{dy.strengths(seg)[4]:.4g}" in said
    assert phage.point(33_000, height=47).startswith("my gene\npositions\t30,000–36,000")


def test_the_box_takes_a_range_a_position_and_a_name(phage):
    assert phage.jump("20k-35,000") == (20_000, 35_000)
    assert sum(phage.jump("0.04 Mb")) == 2 * 40_000
    assert phage.jump("gi|9626243|ref|NC_001416.1|:100..130") == (100, 130)
    assert phage.jump("My Gene") == (24_000, 42_000)
    for nowhere in ("60k", "9-3", "a gene that is not there", ""):
        assert phage.jump(nowhere) == (24_000, 42_000)
        expect(phage.said).to_contain_text("Not found")


def test_pointing_at_a_markov_change_names_the_words_that_differ(opened):
    seg = dy.segment("AB" * 100 + "AABB" * 50, loss=dy.Likelihood(1))
    viewer = opened(dy.view(seg))
    said = viewer.point(seg.change_points[0])
    assert re.search(r"AA\t0% to 2[45](\.\d)?%", said)
    assert all(f"{one.text}\t{str(one)[3:]}" in said for one in dy.contrasts(seg)[0])
    assert re.search(r"word (AA|BB)\t2[45]", viewer.point(300, height=117))
    assert re.search(r"A, then A|B, then B", viewer.point(-10, height=117))


def test_names_and_labels_stay_text(opened):
    days = pd.Index([f"{MARKUP} {k}" for k in range(60)], name=MARKUP)
    seg = dy.segment(pd.Series([MARKUP] * 30 + ["b"] * 30, days, name=MARKUP))
    viewer = opened(dy.view([seg, seg], [(5, 50, MARKUP)]))
    assert viewer.point(10).count(MARKUP) == 4 and viewer.point(10, height=47).startswith(MARKUP)
    assert viewer.page.title() == MARKUP and viewer.page.locator("img").count() == 0
    assert viewer.root.locator("option").all_inner_texts() == [MARKUP] * 2


def test_dates_name_the_segments_and_can_be_jumped_to(opened):
    times = pd.date_range("2024-02-28 22:00", periods=960, freq="30s", name="time")
    viewer = opened(dy.view(dy.segment(pd.Series(["W"] * 240 + ["N2"] * 720, times))))
    assert "2024-02-29 00:00:00 to 2024-02-29 05:59:30" in viewer.point(500)
    assert viewer.jump("23:00 to 1:00") == (120, 361)
    assert viewer.jump("2024-02-29 to 2024-02-29 02:00") == (240, 481)


NIGHT = ["W"] * 240 + ["N2"] * 720


@pytest.mark.parametrize(
    ("index", "typed", "said"),
    [
        (
            pd.date_range("2024-01-01 22:00", periods=960, freq="30s").strftime("%H:%M:%S"),
            "23:00-1:00",
            "00:00:00 to 05:59:30",
        ),
        (pd.Index(30 * np.arange(960), name="onset_s"), "1:00 to 3:00", "2:00:00 to 7:59:30"),
        (pd.to_timedelta(np.arange(960), "h"), "120:00 to 360:00", "10 days, 0:00:00 to"),
        (pd.RangeIndex(1000, 1960, name="year"), "1120-1360", "1240 to 1959"),
    ],
)
def test_the_box_and_the_tooltip_speak_in_the_index(opened, index, typed, said):
    viewer = opened(dy.view(dy.segment(pd.Series(NIGHT, index.rename(index.name or "time")))))
    assert said in viewer.point(500) and viewer.jump(typed) == (120, 361)


def nights():
    clock = pd.date_range("2024-01-01 22:00", periods=960, freq="30s").strftime("%H:%M:%S").rename("time")
    return [dy.segment(pd.Series(np.roll(NIGHT, k), clock, name=str(k))) for k in (1, 23, 39)]


def test_back_a_reload_and_a_link_return_to_the_record_and_the_range(opened, tmp_path):
    page = opened(dy.view(nights())).page
    page.locator("select").select_option("39")
    expect(page).to_have_url(re.compile("record=39"))
    Viewing(page).jump("#100-400")
    expect(page).to_have_url(re.compile("#record=39&range=100-400$"))
    link, elsewhere = page.url, tmp_path / "elsewhere.html"
    elsewhere.write_text("<p>Elsewhere")
    for come_back in (page.go_back, lambda: page.goto(link), lambda: (page.go_back(), page.reload())):
        page.goto(elsewhere.as_uri())
        come_back()
        viewer = Viewing(page)
        assert viewer.view == (100, 400) and page.locator("select").input_value() == "39"
        assert "39–279" in viewer.point(200)
    page.locator(".dyadnb-in").click()
    assert viewer.view == (175, 325)
    page.goto(link.replace("=39", "=40"))
    expect(viewer.said).to_contain_text("not here")


def test_the_box_reads_the_units_of_the_axis_first_and_says_how_it_read(opened):
    viewer = opened(dy.view(nights()))
    for text, said, record in [
        ("23:30", "time 23:30:00, at position 180", "1"),
        ("12:00", "Not found: time runs from 22:00:00 to 05:59:30", "1"),
        ("23:#30", "record 23, position 30", "23"),
        ("39: 21:00 to 23:00", "record 39, time 22:00:00 to 23:00:00", "39"),
    ]:
        viewer.jump(text)
        assert said in viewer.said.inner_text() and viewer.root.locator("select").input_value() == record
    saved = opened(dy.view(pickle.loads(pickle.dumps(nights()[0]))))  # it knows its times only as text
    assert saved.jump("23:00 to 1:00") == (120, 361)
    for cases in (np.arange(1000, 2000), np.arange(1000, 2000)[::-1]):
        viewer = opened(dy.view(dy.segment(pd.Series(NIGHT * 25, pd.Index(cases.repeat(24), name="case")))))
        view, first = viewer.jump("1200"), 24 * cases.tolist().index(1200)
        assert f"case 1200, at positions {first:,}–{first + 24:,}" in viewer.said.inner_text()
        assert viewer.jump("2400") == view and "case runs from 1" in viewer.said.inner_text()


def test_the_box_finds_every_feature_of_a_name_in_every_record(opened, tmp_path):
    (tmp_path / "a.bed").write_text("X 30 60 tRNA\nY 90 120 tRNA\nY 300 330 tRNA\n")
    viewer = opened(dy.view([dy.segment(dy.Record(name, bases(0))) for name in "XY"], tmp_path / "a.bed"))
    assert [viewer.jump("trna") for _ in range(4)] == [(0, 90), (60, 150), (270, 360), (0, 90)]
    assert "in X: 1 of 3" in viewer.said.inner_text()
    assert viewer.jump("chrY:10-40") == (10, 40) and viewer.root.locator("select").input_value() == "Y"


def test_an_interval_is_shown_and_described_though_its_change_is_out_of_view(opened):
    shown = dy.viz.Viewer()
    shown.add(dy.segment("A" * 100 + "C" * 100), np.array([[80, 150]]))
    viewer = opened(shown)
    viewer.jump("120-180")
    assert viewer.point(140, height=45).startswith("Change at 100")
    assert viewer.point(170, height=45).startswith("segment_2")


def test_a_click_or_a_key_pins_the_numbers_as_text(phage):
    phage.click(35_000)
    phage.page.mouse.move(0, 0)
    assert "segment_7\npositions\t33,082–38,029" in phage.pinned.inner_text() and phage.view == (0, 48_502)
    for key, title in [("n", "Change at 38,029"), ("n", "segment_8"), ("Enter", "segment_5")]:
        phage.page.keyboard.press(key)
        expect(phage.pinned).to_contain_text(title)
    phage.page.keyboard.press("Escape")
    expect(phage.pinned).to_be_hidden()


def test_among_other_content_it_takes_the_wheel_only_after_a_click(opened, tmp_path):
    fragment = dy.view(dy.segment(bases(0)))._repr_html_()
    (path := tmp_path / "book.html").write_text(
        f'<meta charset="utf-8">{fragment}<p style="height: 300vh">', "utf-8"
    )
    viewer = opened(path)
    viewer.wheel(300, -200)
    assert viewer.view == (0, 600)
    viewer.click(300)
    viewer.wheel(300, -200)
    assert viewer.view == pytest.approx((150, 450), abs=1) and "#" not in viewer.page.url


def test_islands_regimes_posteriors_and_counts_say_what_they_are(opened):
    text = "xy" * 400 + "z" * 60 + "xy" * 400
    islands, post = dy.segment(text, "islands", loss="likelihood"), dy.posterior(dy.segment(text))
    cohort = dy.segment(dy.aligned(["aaaabbbb" * 2] * 30 + ["b" * 16] * 10))
    viewer = opened(dy.view(islands))
    assert sum(viewer.jump("island_1")) / 2 == 830 and f"score\t{islands.scores[1]:.3g}" in viewer.point(830)
    assert (
        opened(dy.view(dy.segment(text, "regimes", loss="likelihood")))
        .point(830, height=60)
        .startswith("regime_1")
    )
    said = opened(dy.view(post)).point(803, height=100)
    assert f"800–810\nlength\t10 positions\nprobability of a change\t{post.probability(800, 810):.3f}" in said
    viewer = opened(dy.view(cohort))
    assert "a\t30, 75.0%" in viewer.point(2.5, height=viewer.canvas.bounding_box()["height"] - 30)


def test_every_kind_of_result_is_drawn_at_every_zoom(opened):
    rng = np.random.default_rng(0)
    long = dy.Encoded(rng.integers(4, size=400_000, dtype=np.uint8), tuple("ACGT"), alphabet_name="dna")
    results = [
        dy.select(long, dy.BuiltOn(range(0, 400_001, 20)), penalty=0),
        dy.segment(bases(0) + "N" * 300 + bases(1), alphabet="gc"),
        dy.segment(rng.integers(500, size=3000)),
        dy.segment(pd.Series([0] * 50 + [1] * 50, np.arange(100) / 8)),
        pickle.loads(pickle.dumps(dy.segment(pd.Series(list("xxxxxxxxyyyyyyyy"), range(1990, 2006))))),
        dy.segment("A"),
        dy.segment(bases(4, 3000), loss=dy.Likelihood(2), n_segments=2),
    ]
    viewer = opened(dy.view(results))
    assert results[0].n_segments > 19_000
    for k, seg in enumerate(results):
        viewer.root.locator("select").select_option(index=k)
        expect(viewer.root).to_have_attribute("data-stop", str(seg.boundaries[-1]))
        position = 0.3 * seg.boundaries[-1] // 1 + 0.5
        for zoom in ("#0-1M", f"#{position - 0.5:.0f}-{position + 5:.0f}"):
            viewer.jump(zoom)
            assert len(viewer.picture()) > 5000
        said = viewer.point(position, height=135)
        assert said.startswith(f"segment_{np.searchsorted(seg.boundaries, position)}\n")


def test_bins_hold_the_counts_of_the_data(monkeypatch):
    monkeypatch.setattr(pages, "MAX_LETTERS", 100)
    monkeypatch.setattr(pages, "MIN_BINS", 30)
    text = bases(2) + "N" * 130 + bases(3, 333)
    ((result, data),) = records(dy.view(dy.segment(text)).to_html())
    pieces = [text[start:stop] for start, stop in pairwise(np.cumsum([0, *data["widths"]]))]
    assert data["counts"] == [[piece.count(base) for piece in pieces] for base in "ACGT"]
    assert result["gaps"] == {"starts": [600], "stops": [730]}


def test_a_label_keeps_one_colour_in_every_record():
    careers = [["school", "work"], ["army", "work"], ["work", "youth club"], ["army", "school"]]
    shown = [result for result, _ in records(dy.view(map(dy.segment, careers)).to_html())]
    pairs = {pair for result in shown for pair in zip(result["symbols"], result["colours"], strict=True)}
    assert len(pairs) == len(dict(pairs)) == len({colour for _, colour in pairs}) == 4


def test_of_too_many_records_the_longest_are_kept_in_their_order(tmp_path, monkeypatch):
    monkeypatch.setattr(pages, "MAX_RECORDS", 2)
    path = fasta(tmp_path / "a.fa", a=bases(0, 50), b=bases(1, 300), c=bases(2, 40), d=bases(3, 400))
    run = segment(path, "--plot", tmp_path / "a.html")
    assert run.status == 0 and "the 2 longest of 4 records" in run.said[0]
    assert [result["name"] for result, _ in records((tmp_path / "a.html").read_text())] == ["b", "d"]


@pytest.mark.parametrize(("given", "message"), [("ACGT", "Segmentation"), ([], "nothing"), ([3], "int")])
def test_what_is_no_result_is_refused(given, message):
    with pytest.raises(dy.DyadnbError, match=message):
        dy.view(given)


@pytest.mark.parametrize("entry", ["page.js", "widget.js"])
def test_no_two_modules_define_one_name(entry):
    names = re.findall(r"^(?:async )?(?:function|class) (\w+)", pages.script(entry), re.MULTILINE)
    assert len(names) == len(set(names)) > 20
