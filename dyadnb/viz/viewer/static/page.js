// The viewer on a page with no kernel: a file of its own, a page of the book, or a stored output.

import { Data, Result, unpack } from "./record.js";
import { element } from "./text.js";
import { Viewer } from "./viewer.js";

const QUIET = 100; // milliseconds between two changes of the address: browsers refuse too many

/** A viewer with a menu of records. Each is unpacked only when it is needed. */
class RecordsViewer extends Viewer {
  constructor(root, { records, note }) {
    super(root, document.body.classList.contains("dyadnb-page") && window === window.top);
    Object.assign(this, { packed: records, names: records.map(({ name }) => name), asked: 0 });
    // Without autocomplete="off", Back would restore the menu's choice but not the picture.
    this.menu = element("select", { className: "dyadnb-records", ariaLabel: "Record", autocomplete: "off" });
    records.forEach(({ name, ranks }, k) => {
      const best = ranks.length ? ` (island_${ranks[0]}${ranks.length > 1 ? ", …" : ""})` : "";
      this.menu.append(element("option", { value: name }, (name || `record ${k + 1}`) + best));
    });
    this.menu.onchange = () => this.choose(this.menu.selectedIndex).then(() => this.remember());
    if (records.length > 1) this.title.replaceWith(this.menu);
    if (note) root.append(element("div", { className: "dyadnb-footer" }, note));
    if (this.alone) window.addEventListener("hashchange", () => this.recall());
    this.recall();
  }

  get records() {
    const resultOf = async (k) => (k === this.current ? this.result : this.unpacked(k));
    return { names: this.names, current: this.current, resultOf };
  }

  async unpacked(k) {
    const result = new Result(await unpack(this.packed[k].result));
    this.packed[k].ranks.forEach((rank, group) => (result.groups[group].name = `island_${rank}`));
    return result;
  }

  async choose(k) {
    const turn = ++this.asked;
    const [result, data] = await Promise.all([this.unpacked(k), unpack(this.packed[k].data)]);
    if (turn !== this.asked) return; // another was chosen meanwhile
    this.current = this.menu.selectedIndex = k;
    this.menu.title = this.names[k];
    this.start = this.stop = undefined;
    this.show(result, [data && new Data(data)]);
  }

  moved() {
    if (!this.timer) this.remember();
  }

  /** Write the record and the range into the address, and keep it there until the moves stop. */
  remember() {
    if (!this.alone || !this.result) return;
    const name = this.names[this.current];
    const record = name && this.names.indexOf(name) === this.current ? { record: name } : { number: this.current + 1 };
    const range = [this.start, this.stop].map(Math.round).join("-");
    const hash = `#${new URLSearchParams({ ...record, range })}`;
    const changed = hash !== location.hash;
    if (changed) history.replaceState(null, "", hash);
    this.timer = changed && setTimeout(() => this.remember(), QUIET);
  }

  /** Show the record and the range that the address names, or else the first view. */
  async recall() {
    clearTimeout(this.timer);
    this.timer = 0;
    const asked = new URLSearchParams(this.alone ? location.hash.slice(1) : "");
    const first = this.packed.findIndex(({ zoom }) => zoom) + 1 || 1;
    const k = asked.has("record") ? this.names.indexOf(asked.get("record")) : (asked.get("number") ?? first) - 1;
    const known = k in this.names;
    await this.choose(known ? k : 0);
    const range = /^(\d+)-(\d+)$/.exec(asked.get("range"))?.slice(1).map(Number) ?? this.packed[k]?.zoom;
    if (!known) this.say("The address names a record that is not here. This is the first.", true);
    else if (range) this.setView(...range);
  }
}

/** Start each viewer on the page that has not been started. */
export function start() {
  for (const script of document.querySelectorAll(".dyadnb-viewer > script[type='application/json']")) {
    new RecordsViewer(script.parentElement, JSON.parse(script.textContent));
  }
}
