// What the explorer's sliders lack: Python is told which one is held, and a typed number may be "2,500" or "50k".

/** The number that `text` spells, as JavaScript writes it, or "". The slider itself would read "2,500" as 2. */
function plainNumber(text) {
  const bare = text.replace(/\s|(?<=[1-9]\d{0,2}),(?=\d{3}(?!\d))/g, "").replace(",", ".");
  const [, number, unit] = /^(.*?)(k|m)?(?:bp?)?$/.exec(bare.toLowerCase());
  return number && !Number.isNaN(Number(number)) ? String(number * ({ k: 1e3, m: 1e6 }[unit] ?? 1)) : "";
}

export function render({ model, el }) {
  const listening = new AbortController();
  const on = (name, act) => document.addEventListener(name, act, { capture: true, signal: listening.signal });
  const ours = (target, selector) => el.closest(".dyadnb")?.contains(target) && target.closest(selector);
  const tell = (classes) => (model.set("held", classes), model.save_changes());
  const read = ({ target }) =>
    ours(target, ".widget-readout") && (target.textContent = plainNumber(target.textContent));
  on(
    "pointerdown",
    ({ target }) => ours(target, ".widget-slider") && tell([...target.closest(".widget-slider").classList]),
  );
  on("pointerup", () => tell([]));
  on("pointercancel", () => tell([]));
  on("keydown", (event) => event.key === "Enter" && read(event));
  on("blur", read);
  return () => listening.abort();
}
