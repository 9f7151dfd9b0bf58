"""The explorer as a user meets it: in Chromium, with a mouse."""

import itertools
import time

import pytest
from browsing import PATIENCE, find_chromium, serving, visiting
from playwright.sync_api import expect
from viewing import Viewing

import dyadnb as dy

BUSY_BUT_LIVE = """
import time
from dyadnb.viz.widgets import dashboard
dashboard.QUICK, took = 1e9, dashboard.LiveDrags.took
dashboard.LiveDrags.took = lambda *given: (time.sleep(0.3), took(*given))
"""  # Python hears of a press late, as on a busy machine, and yet lets the slider act while it is held
STORED = "dy.view(dy.segment(['<b>$x$'] * 40 + ['y'] * 60))"


def upload(page, name, content):
    with page.expect_file_chooser() as chooser:
        page.locator(".dyadnb-upload").click()
    chooser.value.set_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})


def test_the_explorer_in_chromium(tmp_path):
    chromium, usual = find_chromium(), dy.segment(dy.phage_lambda()).n_segments
    with (
        serving(tmp_path, BUSY_BUT_LIVE, "import dyadnb as dy\ndy.explore()", STORED) as address,
        visiting(chromium, address) as page,
    ):
        caption, code = (page.locator(f".dyadnb-{name}") for name in ("caption", "code"))
        expect(caption).to_contain_text(f"{usual} segments:")
        viewer, stored = (Viewing(page, k) for k in range(2))
        assert "<b>$x$" in stored.point(20)

        viewer.click(23_000)
        viewer.wheel(23_000, -400)
        before = viewer.view
        assert before[1] - before[0] == pytest.approx(48_502 / 4, abs=1)
        viewer.drag(-100)
        zoomed, picture = viewer.view, viewer.picture()
        assert zoomed[0] > before[0] and "22,544–24,117" in viewer.point(23_000)
        expect(page.locator(".dyadnb tbody tr")).to_have_count(6)  # Python was told the view

        handle = page.locator(".dyadnb-constant .noUi-handle")
        handle.hover()
        page.mouse.down()
        box = handle.bounding_box()
        page.mouse.move(box["x"] - 20, box["y"])
        page.mouse.up()
        expect(code).to_contain_text("penalty=")
        moved = eval(code.inner_text(), {"dy": dy}).n_segments
        assert moved > usual
        expect(caption).to_contain_text(f"{moved:,} segments:")
        expect(viewer.status).to_contain_text(f"of {moved:,} segments")
        assert viewer.view == zoomed and viewer.picture() != picture

        size = page.locator(".dyadnb-n_segments")
        size.locator(".noUi-handle").hover()
        page.mouse.down()
        track, deadline = size.locator(".noUi-base").bounding_box(), time.monotonic() + PATIENCE
        for part in itertools.cycle([0.5, 0.6]):  # on the track: beyond its end the handle reports no move
            page.mouse.move(track["x"] + part * track["width"], track["y"])
            page.wait_for_timeout(100)
            if "n_segments=" in code.inner_text():  # the result follows the drag, before the button is let go
                break
            assert time.monotonic() < deadline
        page.mouse.move(track["x"] + 0.8 * track["width"], track["y"])
        last = size.locator(".widget-readout").inner_text()
        expect(code).to_contain_text(f"n_segments={last})")  # no move is still on its way
        page.mouse.up()

        page.locator(".dyadnb-penalty select").select_option(index=0)
        page.locator(".dyadnb-method select").select_option(label="auto")
        expect(caption).to_contain_text("scale 970 bp")
        page.wait_for_timeout(500)  # the sliders have followed, and must not report that as a move
        expect(code).to_have_text("dy.segment(dy.phage_lambda(), method='auto')")
        page.locator(".dyadnb-scale .widget-readout").fill("2,345")
        page.keyboard.press("Enter")
        expect(code).to_contain_text("scale=2345)")
        expect(page.locator(".dyadnb-scale .widget-readout")).to_have_text("2,345")
        for name, label in [
            ("loss", "least squares"),
            ("loss", "the method's own"),
            ("method", "refined"),
            ("penalty", "the method's own"),
        ]:
            page.locator(f".dyadnb-{name} select").select_option(label=label)
        expect(code).to_have_text("dy.segment(dy.phage_lambda())")
        assert page.locator(".dyadnb select").evaluate_all(
            "menus => menus.every(one => one.selectedIndex >= 0)"
        )

        page.get_by_text("Upload a file or paste a sequence").click()
        upload(page, "<i>$broken$.gz", b"\x1f\x8b\x08\x00 cut short")
        expect(page.locator(".dyadnb-error")).to_contain_text("<i>$broken$.gz")
        expect(page.locator(".dyadnb-error")).to_contain_text("the earlier one")

        upload(page, "large.fa", b">large\n" + b"A" * 11_000_000 + b"\n")  # over Jupyter's limit on a message
        expect(viewer.status).to_have_text("1 segment in 11 Mb")
        upload(page, "two.fa", b">halves\n" + b"A" * 300 + b"G" * 200 + b"\n")
        expect(caption).to_contain_text("2 segments:")
        expect(page.locator(".dyadnb tbody tr").last).to_contain_text("300")
        expect(page.locator(".dyadnb-error")).to_have_count(0)
        expect(viewer.status).to_have_text("2 segments in 500 bp")

        page.locator(".dyadnb-paste textarea").fill("H" * 60 + "T" * 60 + "H" * 60)
        page.locator(".dyadnb-use").click()
        expect(caption).to_contain_text("3 segments:")


@pytest.mark.parametrize(("ci", "outcome"), [("true", pytest.fail.Exception), ("", pytest.skip.Exception)])
def test_without_chromium_ci_fails_and_others_skip(monkeypatch, tmp_path, ci, outcome):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("CI", ci)
    with pytest.raises(BaseException, match="Chromium is not on PATH") as raised:
        find_chromium()
    assert raised.type is outcome
