"""Work a viewer in a browser with the mouse and the keys, and unpack what it was given."""

import base64
import json
import re
import zlib

from playwright.sync_api import expect

DRAWN = "() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"


def records(html):
    """Return what a viewer's page holds: for each record, its result and its data."""
    content = json.loads(re.search('<script type="application/json">(.*?)</script>', html)[1])
    return [
        [json.loads(zlib.decompress(base64.b64decode(record[part]))) for part in ("result", "data")]
        for record in content["records"]
    ]


class Viewing:
    """The `number`th viewer on a page."""

    def __init__(self, page, number=0):
        self.page, self.root = page, page.locator(".dyadnb-viewer").nth(number)
        self.canvas, self.status = self.root.locator("canvas"), self.root.locator(".dyadnb-status")
        self.said, self.pinned = self.root.locator(".dyadnb-said"), self.root.locator(".dyadnb-pinned")
        self.root.and_(page.locator("[data-stop]")).wait_for()

    def _drawn(self, *names):
        self.page.evaluate(DRAWN)
        return tuple(float(self.root.get_attribute(f"data-{name}")) for name in names)

    @property
    def view(self):
        return self._drawn("start", "stop")

    def _go(self, position, height=None):
        """Put the mouse over a position, by default halfway down the canvas."""
        self.canvas.scroll_into_view_if_needed()
        (start, stop, left, width), box = (
            self._drawn("start", "stop", "left", "width"),
            self.canvas.bounding_box(),
        )
        x = box["x"] + left + width * (position - start) / (stop - start)
        y = box["y"] + (box["height"] / 2 if height is None else height)
        self.page.mouse.move(x, y)
        return x, y

    def point(self, position, height=None):
        """Return the text of the tooltip at a position."""
        self._go(position, height)
        self.page.evaluate(DRAWN)
        return self.root.locator(".dyadnb-tooltip:visible").all_inner_texts()[0]

    def click(self, position, height=None):
        self.page.mouse.click(*self._go(position, height))

    def wheel(self, position, distance):
        self._go(position)
        self.page.evaluate(
            "void (window.turned = new Promise(done => addEventListener('wheel', () => done(), {once: true})))"
        )
        self.page.mouse.wheel(0, distance)
        self.page.evaluate("turned")

    def drag(self, pixels):
        x, y = self._go(sum(self.view) / 2)
        self.page.mouse.down()
        self.page.mouse.move(x + pixels, y, steps=3)
        self.page.mouse.up()

    def jump(self, text):
        self.said.evaluate("said => (said.textContent = '')")
        self.root.locator(".dyadnb-jump").fill(text)
        self.page.keyboard.press("Enter")
        expect(self.said).to_contain_text(re.compile("Read as|Not found"))
        return self.view

    def picture(self):
        return self.canvas.evaluate("canvas => canvas.toDataURL()")
