// The viewer: a toolbar and a canvas that answer to the mouse and the keys.

import { Stack } from "./canvas.js";
import { Scene, clamp } from "./record.js";
import { Finder, spell } from "./search.js";
import { commas, counted, element, lengthText } from "./text.js";
import { describeChange, describeSegment, tableOf } from "./tooltip.js";

const LEAST_SPAN = 10;
const HELP = "Drag to move. Point for details, and click to pin them. Keys: ← → + − Enter n p";
const BOX_HELP = "Type a place or a range as the axis shows it, or a name. #120 is always a position, counted from 0.";

export class Viewer {
  /** Fill `root` with a viewer. Unless it is `alone` on its page, it takes the wheel only after a click. */
  constructor(root, alone = false) {
    const part = (tag, name, properties, ...children) =>
      element(tag, { className: `dyadnb-${name}`, ...properties }, ...children);
    const button = (name, sign, title, onclick) =>
      part("button", name, { type: "button", title, ariaLabel: title, onclick }, sign);
    Object.assign(this, { root, alone, sources: [], finder: new Finder(this) });
    this.title = part("strong", "title");
    this.status = part("span", "status");
    this.box = part("input", "jump", { title: BOX_HELP, ariaLabel: "Go to", spellcheck: false, autocomplete: "off" });
    this.said = part("div", "said", { role: "status" });
    this.canvas = part("canvas", "canvas", { tabIndex: 0, role: "img" });
    this.marker = part("div", "marker", { hidden: true });
    this.tooltip = part("div", "tooltip", { hidden: true, role: "tooltip" });
    this.pin = part("div", "pin", { hidden: true });
    this.pinned = part("div", "pinned", { hidden: true, ariaLive: "polite" });
    this.unpin = button("unpin", "×", "Unpin", () => this.keep(null));
    this.footer = part("div", "footer");
    const buttons = [
      button("out", "−", "Zoom out", () => this.zoom(2)),
      button("in", "+", "Zoom in", () => this.zoom(0.5)),
      button("all", "all", "Show the whole record", () => this.move(-Infinity, Infinity)),
    ];
    this.stage = part("div", "stage", {}, this.canvas, this.pin, this.marker, this.tooltip);
    root.classList.add("dyadnb-viewer", "tex2jax_ignore", "mathjax_ignore");
    root.dataset.lmSuppressShortcuts = "true"; // or JupyterLab would take the keys
    root.replaceChildren(
      part("div", "toolbar", {}, this.title, this.status, this.box, ...buttons),
      this.said,
      this.stage,
      this.pinned,
      this.footer,
    );
    this.say();
    this.listen();
    this.observer = new ResizeObserver(() => this.stage.clientWidth !== this.drawnWidth && this.redrawSoon());
    this.observer.observe(this.stage);
  }

  /** Called with the range in view whenever the user changes it. */
  moved() {}

  /** Write `text` under the toolbar, or else the help. */
  say(text, failed = false) {
    this.said.textContent = text ?? `${this.alone ? "Scroll" : "Click, then scroll"} to zoom. ${HELP}`;
    this.said.classList.toggle("dyadnb-answer", Boolean(text));
    this.box.ariaInvalid = failed ? "true" : null;
  }

  /** Show a result, with the `sources` of its data, the finest first. The view stays where it is. */
  show(result, sources) {
    if (result !== this.result) {
      this.stack = new Stack(this.canvas, result, sources.some(Boolean));
      this.scene = null;
      this.keep(null);
      this.say();
    }
    Object.assign(this, { result, sources });
    this.title.textContent = this.title.title = result.name;
    this.canvas.ariaLabel = `${result.name} ${result.summary}`;
    this.footer.textContent = [result.summary, ...new Set(this.stack.tracks.map((track) => track.legend))].join(" ");
    this.setView(this.start ?? -Infinity, this.stop ?? Infinity);
  }

  setView(start, stop) {
    const { result } = this;
    const span = Math.min(Math.max(stop - start, LEAST_SPAN), result.stop - result.start);
    const middle = Number.isFinite(start + stop) ? (start + stop) / 2 : 0;
    this.start = clamp(middle - span / 2, result.start, result.stop - span);
    this.stop = Math.min(this.start + span, result.stop);
    this.redrawSoon();
  }

  move(start, stop) {
    if (!this.result) return;
    this.setView(start, stop);
    this.box.value = spell(this.result, this.start, this.stop);
    this.say();
    this.moved(Math.round(this.start), Math.round(this.stop));
  }

  /** Multiply the span by `factor`, and keep the position `fixed` where it is on the screen. */
  zoom(factor, fixed = (this.start + this.stop) / 2) {
    factor = Math.max(factor, Math.min(1, LEAST_SPAN / (this.stop - this.start)));
    this.move(fixed + factor * (this.start - fixed), fixed + factor * (this.stop - fixed));
  }

  shift(distance) {
    this.move(this.start + distance, this.stop + distance);
  }

  /** The names of the records, the number of the one shown, and the result of each. */
  get records() {
    return { names: [this.result.name], current: 0, resultOf: async () => this.result };
  }

  async choose() {}

  /** Go where `text` says, and say how it was read. */
  async jump(text) {
    const { record, view, said } = await this.finder.find(text);
    if (view) {
      if (record !== this.records.current) await this.choose(record);
      this.move(Math.max(view[0], this.result.start), Math.min(view[1], this.result.stop));
      this.box.value = text; // so that Enter finds the next of that name
    }
    this.say(said, !view);
  }

  /** Pin a description under the picture, or with null take it away. */
  keep(description) {
    this.kept = description?.span ? description : null;
    this.pinned.hidden = !this.kept;
    this.pinned.replaceChildren(...(this.kept ? [tableOf(this.kept.inFull?.() ?? this.kept), this.unpin] : []));
    this.mark(this.pin, this.kept);
  }

  /** Pin the segment or the change that is `by` steps from the pinned one, or else the segment in the middle. */
  step(by) {
    const { result, kept } = this;
    const seen = (span) => span[0] <= this.stop && span[1] >= this.start;
    const from = by && kept?.step !== undefined && seen(kept.span) ? kept.step + by : null;
    const step = clamp(from ?? 2 * result.segmentAt((this.start + this.stop) / 2), 0, 2 * result.lengths.length - 2);
    this.keep(step % 2 ? describeChange(result, step >> 1) : describeSegment(result, step >> 1));
    const [start, stop] = this.kept.span;
    if (start >= this.stop || stop <= this.start) this.shift((start + stop - this.start - this.stop) / 2);
  }

  redrawSoon() {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      if (this.result && this.stage.clientWidth) this.redraw();
    });
  }

  redraw() {
    const { result, start, stop } = this;
    this.drawnWidth = this.stage.clientWidth;
    this.scene = new Scene(result, this.sources, start, stop, this.stack.resize(this.drawnWidth));
    this.stack.draw(this.scene);
    const { first, last } = this.scene;
    const [shown, all, noun] =
      result.noun === "island"
        ? [result.groupOf.slice(first, last + 1).filter((group) => group >= 0).length, result.groups.length, "island"]
        : [last - first + 1, result.lengths.length, "segment"];
    const found = `${shown < all ? `${commas(shown)} of ` : ""}${counted(all, noun)}`;
    this.status.textContent = `${found} in ${lengthText(Math.round(stop - start), result.dna)}`;
    if (document.activeElement !== this.box) this.box.value = spell(result, start, stop);
    this.box.size = Math.max(22, this.box.value.length);
    Object.assign(this.root.dataset, {
      start: Math.round(start),
      stop: Math.round(stop),
      left: this.stack.left,
      width: this.scene.width,
    });
    this.mark(this.pin, this.kept);
    this.point();
  }

  /** Lay `marker` over the span of a description, if that is in view. */
  mark(marker, description) {
    const { scene, stack } = this;
    const span = scene && description?.span;
    marker.hidden = !span || span[1] < scene.start || span[0] > scene.stop;
    if (marker.hidden) return;
    const [left, right] = span.map((at) => clamp(scene.x(at), 0, scene.width));
    Object.assign(marker.style, { left: `${stack.left + left}px`, width: `${right - left}px` });
  }

  /** Describe and mark whatever is under the pointer. */
  point() {
    const { scene, stack, tooltip, marker, pointer } = this;
    const inside = scene && pointer && !this.dragged?.far && pointer.x <= scene.width;
    this.pointed = inside ? stack.describe(scene, pointer.x, pointer.y) : null;
    tooltip.hidden = !this.pointed;
    this.mark(marker, this.pointed);
    if (!this.pointed) return;
    tooltip.replaceChildren(tableOf(this.pointed));
    const [x, { offsetWidth, offsetHeight }] = [stack.left + pointer.x, tooltip];
    tooltip.style.left = `${x + 16 + offsetWidth < this.drawnWidth ? x + 16 : Math.max(x - 16 - offsetWidth, 0)}px`;
    tooltip.style.top = `${Math.max(0, Math.min(pointer.y + 12, stack.height - offsetHeight))}px`;
  }

  listen() {
    const { canvas, box } = this;
    const on = (name, act) => canvas.addEventListener(name, (event) => this.scene && act(event), { passive: false });
    const place = (event) => ({ x: event.offsetX - this.stack.left, y: event.offsetY });
    const perPixel = () => (this.stop - this.start) / this.scene.width;
    const drag = (event) => {
      const { x } = place(event);
      const { start, stop } = this.result;
      const onMap = start + (x / this.scene.width) * (stop - start) - (this.start + this.stop) / 2;
      this.shift(this.dragged.isMap ? onMap : (this.dragged.x - x) * perPixel());
      Object.assign(this.dragged, { x, far: true });
    };
    on("wheel", (event) => {
      const { x } = place(event);
      const [across, down] = [event.deltaX, event.deltaY].map((delta) => delta * (event.deltaMode ? 30 : 1));
      const whole = this.stop - this.start >= this.result.stop - this.result.start - 1e-6;
      const wanted = event.ctrlKey || ((this.alone || this.clicked) && !(whole && down > 0));
      if (x < 0 || !wanted) return; // the page scrolls
      event.preventDefault();
      if (Math.abs(across) > Math.abs(down)) this.shift(across * perPixel());
      else this.zoom(2 ** (clamp(down, -400, 400) / (event.ctrlKey ? 60 : 200)), this.start + x * perPixel());
    });
    on("pointerdown", (event) => {
      if (event.button) return;
      canvas.setPointerCapture(event.pointerId);
      this.clicked = true;
      this.dragged = { x: place(event).x, isMap: this.stack.trackAt(event.offsetY).isMap };
      if (this.dragged.isMap) drag(event);
    });
    on("pointermove", (event) => {
      this.pointer = place(event);
      // A hand that clicks moves a little.
      if (this.dragged && (this.dragged.far || Math.abs(this.pointer.x - this.dragged.x) > 3)) drag(event);
      this.point();
    });
    on("pointerup", (event) => {
      if (!this.dragged || this.dragged.far) return;
      Object.assign(this, { pointer: place(event) }).point();
      if (this.pointed?.span) this.keep(this.pointed);
    });
    on("lostpointercapture", (event) => {
      Object.assign(this, { dragged: null, pointer: place(event) }).point();
    });
    on("pointerleave", (event) => event.pointerType === "touch" || Object.assign(this, { pointer: null }).point());
    this.root.addEventListener("pointerleave", () => (this.clicked = false));
    on("dblclick", () => {
      const [start, stop] = this.pointed?.span ?? [];
      if (this.pointed?.span) this.move(start - (stop - start) / 4, stop + (stop - start) / 4);
    });
    on("keydown", (event) => {
      const step = (this.stop - this.start) / 4;
      const [closer, further] = [() => this.zoom(0.5), () => this.zoom(2)];
      const acts = {
        ArrowLeft: () => this.shift(-step),
        ArrowRight: () => this.shift(step),
        "+": closer,
        "=": closer,
        "-": further,
        Enter: () => this.step(0),
        n: () => this.step(1),
        p: () => this.step(-1),
        Escape: () => Object.assign(this, { clicked: false }).keep(null),
      };
      if (!acts[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      event.stopPropagation(); // a page may have its own use for the key
      acts[event.key]();
    });
    box.onfocus = () => box.select();
    box.onkeydown = (event) => void (event.key === "Enter" && this.result && this.jump(box.value.trim()));
  }
}
