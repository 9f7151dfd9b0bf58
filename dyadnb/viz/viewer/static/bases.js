// The tracks for DNA. Four shares that add up to 1 say just what GC content and the two skews say.

import { GREY, INK, PALE, Pixels, bar, blankGaps, box, caption, dividers, line, rgb, write } from "./paint.js";
import { clamp, range } from "./record.js";
import { digits, lengthText, roundStep } from "./text.js";

/** What to draw of DNA. Each measure is a function of `n`, which gives the count of a symbol. */
export function measuresOf({ symbols, colours }) {
  const skew = (one, other) => ({
    name: `${one}${other} skew`,
    note: `(${one}−${other})/(${one}+${other})`,
    of: (n) => (n(one) - n(other)) / (n(one) + n(other)),
    colours: [one, other].map((symbol) => colours[symbols.indexOf(symbol)]),
  });
  const content = (name, chosen) => ({
    name: `${name} content`,
    of: (n) => chosen.reduce((sum, s) => sum + n(s), 0) / symbols.reduce((sum, s) => sum + n(s), 0),
    colours: ["#3F4F8C"],
  });
  if (symbols.length === 4) return [content("GC", ["G", "C"]), skew("G", "C"), skew("A", "T")];
  return symbols.includes("GC") ? [content("GC", ["GC"])] : [content("purine", ["AG"])];
}

export const measured = (result, measure, k) => measure.of((s) => result.counts[result.symbols.indexOf(s)][k]);

const valuesOf = (result, measure) => Float32Array.from(result.lengths, (_, k) => measured(result, measure, k));

/** The segments as blocks, shaded from light to dark by `measure`. */
export function segmentsTrack(result, measure) {
  const values = valuesOf(result, measure);
  const [light, dark] = [rgb("#E4E9F5"), rgb("#27346B")];
  return {
    height: 22,
    name: "segments",
    legend: `Darker segments have a higher ${measure.name}.`,
    draw(pen, scene) {
      const means = scene.pieces.map((piece) => result.mean(values, piece));
      const [low, high] = range(scene.byPixel(means), 0.01);
      scene.pieces.forEach((piece, k) => {
        const depth = high > low ? clamp((means[k] - low) / (high - low), 0, 1) : 0.3;
        bar(pen, `rgb(${light.map((value, c) => value + depth * (dark[c] - value))})`, piece, 0, 22);
        caption(pen, scene, piece, lengthText(result.lengths[piece.first], true), 11.5, depth > 0.5 ? "#fff" : INK);
      });
      dividers(pen, scene, 22, "#ffffff");
      blankGaps(pen, scene, 22);
    },
  };
}

/** The length of the sliding window, and `[x, value]` of `measure` in it. There is none among crowded segments. */
function sliding(scene, measure) {
  const { data, result } = scene;
  if (!data || scene.crowded || scene.span < 100 || scene.span < 6 * data.width) return [0, []];
  const window = Math.max(roundStep(Math.max(scene.span / 200, Math.sqrt(scene.span))), data.width);
  const points = [];
  for (let x = 0; x <= scene.width + 1; x += 2) {
    const at = scene.position(x);
    points.push([x, measure.of((s) => data.count(result.symbols.indexOf(s), at - window / 2, at + window / 2))]);
  }
  return [window, points];
}

/** Every segment as a dash, darker where there are more of them. */
function drawCloud(pen, scene, values, y, colourOf, height) {
  const pixels = new Pixels(scene.width, height);
  for (let k = scene.first; k <= scene.last; k++) {
    const [left, right, row] = [
      Math.max(scene.edge(k), 0),
      Math.min(scene.edge(k + 1), scene.width),
      Math.floor(y(values[k])),
    ];
    if (!(row > 1 && row < height - 1)) continue; // off the scale
    const opacity = Math.min(0.9, 0.04 + Math.sqrt(right - left));
    for (let x = Math.floor(left); x < right; x++) {
      pixels.add(x, row, colourOf(values[k]), opacity);
      pixels.add(x, row - 1, colourOf(values[k]), opacity);
    }
  }
  pixels.draw(pen, 0, height);
}

/** The mean of the segments in every few pixels, as `[x, value]`. */
function runningMean(scene, values) {
  return Array.from({ length: Math.ceil(scene.width / 3) + 1 }, (_, k) => {
    const [first, last] = [3 * k - 3, 3 * k + 3].map((x) => scene.result.segmentAt(scene.position(x)));
    return [3 * k, scene.result.mean(values, { first, last })];
  });
}

/** Round limits that hold nearly all of the values. Those of a skew have 0 in the middle. */
function limits(values, isSkew) {
  const [low, high] = [Math.min(...values, 1), Math.max(...values, 0)];
  const reach = Math.max(-low, high, 0.01);
  const step = roundStep((isSkew ? reach : Math.max(high - low, 0.02)) / 6);
  const above = (value) => Math.min(1, step * Math.floor(value / step + 1.2));
  return isSkew ? [-above(reach), above(reach)] : [Math.max(0, -above(-Math.min(low, high))), above(high)];
}

/** One measure: a bold step for each segment, over a thin line for the data. */
export function measureTrack(result, measure, height) {
  const values = valuesOf(result, measure);
  const isSkew = measure.colours.length > 1;
  const side = (value) => (isSkew && value < 0 ? 1 : 0);
  const tints = measure.colours.map(rgb);
  const label = (value) => (isSkew ? digits(value).replace("-", "−") : `${digits(100 * value)}%`);
  return {
    height,
    name: measure.name,
    note: measure.note,
    draw(pen, scene) {
      const means = scene.pieces.map((piece) => result.mean(values, piece));
      const [window, data] = sliding(scene, measure);
      const seen = [
        ...range(scene.byPixel(means), 0.005),
        ...range(
          data.map(([, value]) => value),
          0.01,
        ),
      ];
      const [low, high] = limits(seen, isSkew);
      const y = (value) => 1 + ((high - clamp(value, low, high)) / (high - low)) * (height - 2);
      const base = y(isSkew ? 0 : low);
      box(pen, "#fafafa", 0, 0, scene.width, height);
      box(pen, PALE, 0, base, scene.width, 1);
      if (scene.crowded) {
        drawCloud(pen, scene, values, y, (value) => tints[side(value)], height);
        line(
          pen,
          INK,
          1,
          runningMean(scene, values).map(([x, value]) => [x, y(value)]),
        );
      } else {
        scene.pieces.forEach((piece, k) =>
          bar(pen, measure.colours[side(means[k])], piece, base, y(means[k]) - base, 0.22),
        );
        dividers(pen, scene, height, INK, scene.pieces.length < 80 ? 0.18 : 0.07);
        line(
          pen,
          "#00000066",
          0.8,
          data.map(([x, value]) => [x, y(value)]),
        );
        scene.pieces.forEach(({ left, right }, k) =>
          box(pen, measure.colours[side(means[k])], left, y(means[k]) - 1.25, Math.max(right - left, 1), 2.5),
        );
      }
      blankGaps(pen, scene, height);
      const lineText = scene.crowded ? "line: running mean" : window ? `line: ${lengthText(window, true)} windows` : "";
      return {
        ticks: [
          [5, label(high)],
          [height - 5, label(low)],
        ],
        note: measure.note ?? lineText,
      };
    },
  };
}

/** The bases themselves, once there is a pixel for each. */
export const lettersTrack = (result) => ({
  height: 14,
  draw(pen, scene) {
    const [{ data }, size] = [scene, scene.width / scene.span];
    if (!data?.letters || size < 1) return { name: "" };
    for (let at = Math.floor(scene.start); at < scene.stop; at++) {
      const [symbol, left] = [data.letters[at - data.start], scene.x(at)];
      bar(pen, result.colours[symbol] ?? PALE, { left, right: left + size }, 0, 14);
      const letter = result.symbols[symbol] ?? "N";
      if (size > 8 * letter.length) write(pen, letter, left + size / 2, 7.5, "center", symbol < 0 ? GREY : "#fff");
    }
    return { name: "bases" };
  },
});
