// The tracks of changes: a stem as tall as each is strong, with its interval as a bar on top; and the posterior.

import { GREY, INK, PALE, bar, box, widthOf, write } from "./paint.js";
import { clamp, countUpTo, runningSum } from "./record.js";
import { lengthText } from "./text.js";
import { describeChange, describeWindow } from "./tooltip.js";

/** The strongest of the changes `first` to `last`, or -1 if there are none. */
function strongest({ strengths }, first, last) {
  let best = -1;
  for (let k = Math.max(first, 0); k <= Math.min(last, strengths.length - 1); k++) {
    if (best < 0 || strengths[k] > strengths[best]) best = k;
  }
  return best;
}

/** The change within `reach` pixels of `x`: the nearest, or in a crowd the strongest. */
export function changeNear(scene, x, reach) {
  const { result } = scene;
  const first = result.segmentAt(scene.position(x - reach));
  const last = result.segmentAt(scene.position(x + reach)) - 1;
  if (scene.crowded || first > last) return strongest(result, first, last);
  const distance = (k) => Math.abs(scene.edge(k + 1) - x);
  const near = Array.from({ length: last - first + 1 }, (_, k) => first + k);
  return near.reduce((best, k) => (distance(k) < distance(best) ? k : best));
}

/** Name the word that differs most across each change, the strongest first, wherever there is room. */
function drawWords(pen, scene, changes) {
  const { strengths, contrasts } = scene.result;
  const taken = [];
  for (const k of [...changes].sort((a, b) => strengths[b] - strengths[a]).slice(0, 60)) {
    const word = contrasts[k][0]?.[0] ?? "";
    const [x, half] = [scene.edge(k + 1), widthOf(pen, word) / 2 + 3];
    if (x < half || x > scene.width - half || taken.some(([a, b]) => a < x + half && x - half < b)) continue;
    write(pen, word, x, 6, "center", GREY);
    taken.push([x - half, x + half]);
  }
}

/** The changes to draw: those in view, and those beyond it whose intervals reach into it. */
function changesIn(scene) {
  const { result, pieces, start, stop } = scene;
  const inside = pieces.map(({ first, last }) => strongest(result, Math.max(first - 1, scene.first), last - 1));
  const beyond = [scene.first - 1, scene.last].filter((k) => {
    const [low, high] = result.intervalOf(k);
    return k >= 0 && k < result.strengths.length && low < stop && high > start;
  });
  return [...inside.filter((k) => k >= 0), ...beyond];
}

export function changesTrack(result) {
  const top = result.words ? 18 : 4;
  const height = top + 34;
  let marks = [];
  return {
    height,
    name: "changes",
    note: "height: strength",
    draw(pen, scene) {
      box(pen, PALE, 0, height - 1, scene.width, 1);
      const shown = changesIn(scene);
      const most = Math.max(...shown.map((k) => result.strengths[k]), 1e-9);
      marks = shown.map((k) => {
        const [left, right] = result.intervalOf(k).map((at) => clamp(scene.x(at), -4, scene.width + 4));
        // The square root keeps weak changes visible beside one that is a hundred times as strong.
        const y = height - 2 - (height - 2 - top) * Math.sqrt(Math.max(result.strengths[k], 0) / most);
        return { k, x: scene.x(result.boundaries[k + 1]), y, left, right };
      });
      for (const { x, y, left, right } of marks) {
        box(pen, GREY, Math.round(x) - 0.5, y, 1, height - y);
        if (scene.crowded) continue;
        box(pen, INK, Math.round(x) - 2, y - 2, 4, 4);
        box(pen, INK, left, y - 0.75, right - left, 1.5);
      }
      if (result.words && !scene.crowded) drawWords(pen, scene, shown);
    },
    /** Of the changes whose interval or stem is above or below the pointer, the one that is drawn nearest. */
    describe(scene, x, y) {
      const toBar = (mark) => Math.hypot(x - clamp(x, mark.left, mark.right), y - mark.y);
      const distance = (mark) => Math.min(toBar(mark), Math.abs(x - mark.x));
      const near = marks.filter(({ left, right }) => left - 6 <= x && x <= right + 6);
      const k = scene.crowded ? changeNear(scene, x, 6) : near.sort((a, b) => distance(a) - distance(b))[0]?.k;
      return k >= 0 ? describeChange(result, k) : undefined;
    },
  };
}

/** The posterior probability of a change, in the narrowest of its windows that are wide enough to see. */
export function posteriorTrack(result, height = 44) {
  let level;
  const windowAt = (position) => clamp(countUpTo(level.edges, position) - 1, 0, level.values.length - 1);
  return {
    height,
    name: "posterior",
    legend: "The posterior is the probability of at least one change in a window.",
    draw(pen, scene) {
      level = result.chances.findLast(({ width }) => width >= (3.5 * scene.span) / scene.width) ?? result.chances[0];
      level.edges ??= runningSum(level.widths, result.start);
      box(pen, "#fafafa", 0, 0, scene.width, height);
      for (let k = windowAt(scene.start); k <= windowAt(scene.stop); k++) {
        const [left, right] = [k, k + 1].map((edge) => scene.x(level.edges[edge]));
        bar(pen, "#5E3C99", { left, right }, height, -height * level.values[k]);
      }
      const ticks = [
        [5, "1"],
        [height - 5, "0"],
      ];
      return { ticks, note: `by ${lengthText(level.width, result.dna)}` };
    },
    describe(scene, x) {
      const k = windowAt(scene.position(x));
      return describeWindow(result, level.edges[k], level.edges[k + 1], level.values[k]);
    },
  };
}
