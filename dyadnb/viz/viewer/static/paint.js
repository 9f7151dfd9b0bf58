// Strokes that several tracks share. A `pen` is a canvas context whose origin is the track's top left corner.

export const INK = "#222222";
export const GREY = "#6b6b6b";
export const PALE = "#dcdcdc";
export const FONT = "11px system-ui, sans-serif";

export const rgb = (colour) => [1, 3, 5].map((k) => parseInt(colour.slice(k, k + 2), 16));

export function box(pen, colour, left, top, width, height, opacity = 1) {
  pen.fillStyle = colour;
  pen.globalAlpha = opacity;
  pen.fillRect(left, top, width, height);
  pen.globalAlpha = 1;
}

/** A box over a piece of the scene, on whole pixels so that neighbours leave no seam. */
export function bar(pen, colour, piece, top, height, opacity = 1) {
  const left = Math.round(piece.left);
  box(pen, colour, left, top, Math.round(piece.right) - left, height, opacity);
}

/** A line through `[x, y]` points, broken wherever y is NaN. */
export function line(pen, colour, thickness, points) {
  pen.beginPath();
  points.forEach(([x, y], k) => {
    if (k && !Number.isNaN(points[k - 1][1])) pen.lineTo(x, y);
    else pen.moveTo(x, y);
  });
  Object.assign(pen, { strokeStyle: colour, lineWidth: thickness, lineJoin: "bevel" }).stroke();
}

export function write(pen, text, x, y, align = "left", colour = INK) {
  Object.assign(pen, { textAlign: align, textBaseline: "middle", fillStyle: colour }).fillText(text, x, y);
}

export const widthOf = (pen, text) => pen.measureText(text).width;

/** `text` without its middle, if it needs more than `room` pixels. */
export function fitted(pen, text, room) {
  const letters = [...text];
  for (let kept = Math.min(letters.length - 1, 60); kept > 1 && widthOf(pen, text) > room; kept--) {
    text = [...letters.slice(0, kept - (kept >> 1)), "…", ...letters.slice(-(kept >> 1))].join("");
  }
  return text;
}

/** A grid of pixels, which is far quicker to fill than as many boxes. */
export class Pixels {
  constructor(width, height) {
    this.image = new ImageData(Math.ceil(width), height);
    this.canvas = new OffscreenCanvas(this.image.width, height);
  }

  /** Add `opacity` of a colour, given as `[red, green, blue]`, to one pixel. */
  add(x, y, colour, opacity) {
    const [bytes, at] = [this.image.data, 4 * (y * this.image.width + x)];
    for (let k = 0; k < 3; k++) bytes[at + k] = colour[k];
    bytes[at + 3] += (255 - bytes[at + 3]) * opacity;
  }

  /** Draw `rows` rows, from `row` on, stretched to `height`. */
  draw(pen, top, height, row = 0, rows = this.image.height) {
    if (!this.filled) this.canvas.getContext("2d").putImageData(this.image, 0, 0);
    this.filled = true;
    pen.imageSmoothingEnabled = false;
    pen.drawImage(this.canvas, 0, row, this.image.width, rows, 0, top, this.image.width, height);
  }
}

/** A line at each change, unless the segments on both of its sides are too thin to see. */
export function dividers(pen, scene, height, colour, opacity = 1) {
  const wide = (piece) => piece.right - piece.left >= 3;
  scene.pieces.forEach((piece, k) => {
    if (k && (!scene.crowded || wide(piece) || wide(scene.pieces[k - 1]))) {
      box(pen, colour, Math.round(piece.left) - 0.5, 0, 1, height, opacity);
    }
  });
}

/** The `[left, right]` of each long run of missing positions that can be seen. */
function gapsIn(scene) {
  const { starts, stops } = scene.result.gaps;
  return (scene.gaps ??= starts
    .map((start, k) => [Math.max(scene.x(start), 0), Math.min(scene.x(stops[k]), scene.width)])
    .filter(([left, right]) => right - left >= 0.5));
}

export function blankGaps(pen, scene, height) {
  for (const [left, right] of gapsIn(scene)) {
    box(pen, "#f1f1f1", left, 0, right - left, height);
    if (right - left > 50)
      write(pen, scene.result.axis ? "no data" : "missing", (left + right) / 2, height / 2, "center", GREY);
  }
}

/** Write `text` on a piece of the scene if it fits, in the widest stretch that no gap covers. */
export function caption(pen, scene, piece, text, y, colour = INK) {
  if (piece.right - piece.left < 12) return;
  const inside = gapsIn(scene).filter(([left, right]) => left < piece.right && right > piece.left);
  const ends = [piece.left, ...inside.flat(), piece.right];
  let best = 0;
  for (let k = 2; k < ends.length; k += 2) if (ends[k + 1] - ends[k] > ends[best + 1] - ends[best]) best = k;
  if (widthOf(pen, text) + 6 < ends[best + 1] - ends[best]) {
    write(pen, text, (ends[best] + ends[best + 1]) / 2, y, "center", colour);
  }
}
