// The explorer's upload button. It sends a file in pieces, each when Python asks for it.

import { element } from "./text.js";

const PIECE = 2 ** 21; // bytes

export function render({ model, el }) {
  const input = element("input", { type: "file", hidden: true });
  const button = element("button", { className: "jupyter-button", onclick: () => input.click() });
  let file, ticket;

  async function send(offset) {
    const more = offset < file.size || offset === 0;
    button.textContent = more ? `Uploading, ${Math.floor((100 * offset) / (file.size || 1))}%` : "Upload a file";
    const about = { ticket, name: file.name, size: file.size, offset };
    if (more) model.send(about, undefined, [await file.slice(offset, offset + PIECE).arrayBuffer()]);
  }

  function begin(chosen) {
    [file, ticket, input.value] = [chosen, Math.random(), ""]; // emptied, or it would ignore the same file again
    send(0);
  }

  /** A very long text would be lost as a large file would, so it goes the same way. */
  function paste(event) {
    const text = event.clipboardData.getData("text");
    if (text.length < PIECE || !el.closest(".dyadnb")?.querySelector(".dyadnb-paste")?.contains(event.target)) return;
    event.preventDefault();
    begin(new File([text], "pasted.txt"));
  }

  button.textContent = "Upload a file";
  input.onchange = () => input.files[0] && begin(input.files[0]);
  model.on("msg:custom", (answer) => answer.ticket === ticket && send(answer.next ?? Infinity));
  document.addEventListener("paste", paste, true);
  el.append(button, input);
  return () => document.removeEventListener("paste", paste, true);
}
