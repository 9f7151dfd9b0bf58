// The viewer as an anywidget, which shares its result and its view with Python.

import { Data, Result, unpack } from "./record.js";
import { element } from "./text.js";
import { Viewer } from "./viewer.js";

const QUIET = 150; // milliseconds without a move, after which Python is told the view

export function render({ model, el }) {
  let timer, sent;
  const viewer = new Viewer(el.appendChild(element("div")));
  viewer.moved = (start, stop) => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      model.set("zoom", (sent = [start, stop]));
      model.save_changes();
    }, QUIET);
  };
  const kinds = { result: Result, data: Data, detail: Data };
  const [texts, parts] = [{}, {}];

  async function update() {
    for (const [name, Kind] of Object.entries(kinds)) {
      if (texts[name] === model.get(name)) continue;
      const content = await unpack((texts[name] = model.get(name)));
      parts[name] = content && new Kind(content);
    }
    if (!parts.result) return;
    viewer.show(parts.result, [parts.detail, parts.data]);
    // Only a view that Python chose is applied. Ours would undo a drag that has gone on since.
    if (String(sent) !== String(model.get("zoom"))) viewer.setView(...(sent = model.get("zoom")));
  }

  let queue = update();
  model.on("change:result change:data change:detail change:zoom", () => (queue = queue.then(update, update)));
  return () => viewer.observer.disconnect();
}
