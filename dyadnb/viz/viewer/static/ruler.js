// The tracks that say where we are: a map of the whole record, and the axis.

import { GREY, PALE, box, fitted, widthOf, write } from "./paint.js";
import { clamp, countUpTo, interpolate } from "./record.js";
import { commas, digits, multiples, roundStep, unitOf } from "./text.js";

const [SECOND, MINUTE, HOUR, DAY] = [1e3, 6e4, 36e5, 864e5];
const MONTH = 30.44 * DAY;
const CLOCK_STEPS = [
  ...[1, 2, 5, 15, 30].flatMap((k) => [k * SECOND, k * MINUTE]),
  ...[1, 2, 3, 6, 12].map((k) => k * HOUR),
  ...[1, 2, 7, 14].map((k) => k * DAY),
].sort((a, b) => a - b);

/** Round times from `low` to `high`, in milliseconds and at least `least` apart, with their labels. */
function timeTicks(low, high, least) {
  const spelt = (time, from, to) => new Date(time).toISOString().replace("T", " ").slice(from, to);
  const step = least < SECOND / 2 ? roundStep(Math.max(least, 1)) : CLOCK_STEPS.find((size) => size >= least);
  if (step) {
    const to = step >= DAY ? 10 : step >= MINUTE ? 16 : step >= SECOND ? 19 : 23;
    const newDay = (time, k) => k === 0 || spelt(time - step, 0, 10) !== spelt(time, 0, 10);
    return multiples(low, high, step).map((time, k) => [time, spelt(time, newDay(time, k) ? 0 : 11, to)]);
  }
  const months = [1, 2, 3, 6].find((k) => k * MONTH >= least) ?? 12 * roundStep(Math.max(least / MONTH / 12, 1));
  const monthOf = (time) => 12 * (new Date(time).getUTCFullYear() - 1970) + new Date(time).getUTCMonth();
  return multiples(monthOf(low) + 12 * 1970, monthOf(high) + 12 * 1970, months)
    .map((month) => Date.UTC(1970, month - 12 * 1970))
    .map((time) => [time, spelt(time, 0, months < 12 ? 7 : 4)]);
}

/** The same for times without a date. A clock starts again each day, and `elapsed` time does not. */
function clockTicks(low, high, least, elapsed) {
  const long = DAY * roundStep(Math.max(least / DAY, 1));
  const step = least < SECOND / 2 ? roundStep(Math.max(least, 1)) : (CLOCK_STEPS.find((size) => size >= least) ?? long);
  return multiples(low, high, step).map((time) => {
    const hours = String(Math.floor((elapsed ? time : time % DAY) / HOUR)).padStart(2, "0");
    return [time, hours + new Date(time).toISOString().slice(13, step >= MINUTE ? 16 : step >= SECOND ? 19 : 23)];
  });
}

/** The `[position, label]` of each tick of the index. A label stands at the middle of its position. */
function indexTicks({ result: { index }, start, stop, width, span }) {
  const { places, numbers, labels } = index;
  if (!numbers) {
    const [first, last] = [countUpTo(places, start - 0.5), countUpTo(places, stop - 0.5) - 1];
    const step = roundStep(Math.max(1, (30 * (last - first)) / width));
    return multiples(first, last, step).map((k) => [places[k] + 0.5, labels[k]]);
  }
  const [low, high] = [start, stop].map((at) =>
    interpolate(places, numbers, clamp(at - 0.5, places[0], places.at(-1))),
  );
  const values = index.complete ? countUpTo(places, stop) - countUpTo(places, start) + 1 : span;
  const least = (high - low) * Math.max(80 / width, 1 / Math.min(values, span)) || 1;
  const ticks = index.timed
    ? (index.timed === "date" ? timeTicks : clockTicks)(low, high, least, index.timed === "elapsed")
    : multiples(low, high, roundStep(least)).map((value) => [value, String(value)]);
  return ticks.map(([value, label]) => [interpolate(numbers, places, value) + 0.5, label]);
}

function positionTicks({ result, start, stop, width, span }) {
  const step = roundStep(Math.max(1, (90 * span) / width));
  const [size, unit] = unitOf(Math.min(stop, 10 * step));
  const label = (at) => (result.dna && size > 1 ? `${digits(at / size, 12)} ${unit}` : commas(at));
  return multiples(start, stop, step).map((at) => [at, label(at)]);
}

/** The index at one position, such as its date. Of a long index only some values are known. */
export function indexAt({ places, labels, complete }, position) {
  const k = Math.max(countUpTo(places, position) - 1, 0);
  return complete || places[k] === position ? labels[k] : `after ${labels[k]}`;
}

export const indexRange = (index, start, stop) =>
  [...new Set([start, stop - 1].map((at) => indexAt(index, at)))].join(" to ");

export const rulerTrack = (result) => ({
  height: 20,
  name: result.index?.name ?? result.axis ?? "position",
  draw(pen, scene) {
    box(pen, GREY, 0, 19, scene.width, 1);
    let free = -Infinity;
    const ticks = result.index ? indexTicks(scene) : positionTicks(scene);
    for (const [k, [position, whole]] of ticks.entries()) {
      const [x, label] = [scene.x(position), fitted(pen, whole, 150)];
      const half = widthOf(pen, label) / 2;
      const middle = clamp(x, half, scene.width - half);
      // A label that the edge has pushed inwards gives way to its neighbour.
      const pushed = middle > x && ticks[k + 1] && middle + 2 * half + 12 > scene.x(ticks[k + 1][0]);
      if (x < 0 || x > scene.width || middle - half < free || pushed) continue;
      box(pen, GREY, Math.min(Math.round(x), scene.width - 1), 15, 1, 4);
      write(pen, label, middle, 8, "center");
      free = middle + half + 12;
    }
  },
});

/** The whole record as a bar, with the part in view in red. A press on it moves the view there. */
export const mapTrack = (result) => ({
  height: 8,
  isMap: true,
  draw(pen, scene) {
    const scale = scene.width / (result.stop - result.start);
    const width = Math.max(scene.span * scale, 3);
    const left = Math.min((scene.start - result.start) * scale, scene.width - width);
    box(pen, PALE, 0, 2, scene.width, 4);
    if (width < scene.width - 0.5) box(pen, "#D55E00", left, 0, width, 8, 0.8);
  },
  describe: () => null,
});
