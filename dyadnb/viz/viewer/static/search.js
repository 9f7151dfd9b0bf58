// The box in which one types where to go. A text is read in one order, and the answer says how it was read:
// in the units of the axis; or as a record, perhaps with ":" and a place; or as a feature's or a segment's name.

import { countUpTo, interpolate } from "./record.js";
import { indexRange } from "./ruler.js";
import { commas, parsePosition } from "./text.js";

const ONE_DAY = 864e5;

const folded = (name) => name.normalize("NFKC").toLowerCase();

const around = (at, size) => [at - size / 2, at + size / 2];

const positions = (start, stop) => `${commas(start)}–${commas(stop)}`;

/** The range [start, stop) in the units of the axis. Typing it gives the same range again. */
export function spell({ index }, start, stop) {
  if (!index) return positions(start, stop);
  index.repeats ??= new Set(index.labels).size < index.labels.length;
  if (index.repeats) return `#${positions(start, stop)}`;
  const ends = [Math.round(start), Math.round(stop) - 1];
  return ends.map((at) => index.labels[Math.max(countUpTo(index.places, at) - 1, 0)]).join(" to ");
}

/** The number that `text` spells on a rising index, or NaN. A time of day is the first one from `after` on. */
function numberIn({ numbers, timed, labels }, text, after) {
  const clock = timed && /^(\d+):([0-5]\d)(?::([0-5]\d\.?\d*))?$/.exec(text);
  if (clock) {
    const time = 1000 * (3600 * clock[1] + 60 * clock[2] + Number(clock[3] ?? 0));
    if (timed === "elapsed") return time;
    const next = time + ONE_DAY * Math.ceil(((after ?? numbers[0]) - time) / ONE_DAY);
    return after === undefined && next > numbers.at(-1) ? next - ONE_DAY : next;
  }
  if (labels.includes(text)) return numbers[labels.indexOf(text)];
  if (!timed) return text ? Number(text.replace(/,(?=\d{3}\b)/g, "")) : NaN;
  const date = timed === "date" && /^(\d{4}(?:-\d\d){0,2})(?:[T ](\d\d:\d\d[\d:.]*))?$/.exec(text);
  return date ? Date.parse(date[2] ? `${date[1]}T${date[2]}Z` : date[1]) : NaN;
}

/** The positions [start, stop) from one value of the index to another; [] if they lie outside; or null. */
function inIndex({ index, stop }, first, last) {
  const { places, numbers, labels, complete } = index;
  const end = (k) => (complete ? (places[k + 1] ?? stop) : places[k] + 1);
  if (!numbers) {
    const from = labels.indexOf(first);
    const to = labels.indexOf(last, from);
    return from < 0 || to < 0 ? null : [places[from], end(to)];
  }
  const low = numberIn(index, first);
  const high = numberIn(index, last, low);
  if (Number.isNaN(low + high)) return null;
  if (low > high || high < numbers[0] || low > numbers.at(-1)) return [];
  const [from, to] = [low, high].map((value) => Math.max(countUpTo(numbers, value) - 1, 0));
  if (complete) return [places[from + (numbers[from] < low && from < to)], end(to)];
  const at = (value) => Math.round(interpolate(numbers, places, Math.min(Math.max(value, numbers[0]), numbers.at(-1))));
  return [at(low), at(high) + 1];
}

/** The same for two positions, of which the second is not included, or for one. */
function inPositions(result, first, last) {
  const [start, stop] = [parsePosition(first), parsePosition(last) + (first === last)];
  if (Number.isNaN(start + stop)) return null;
  return start < stop && start < result.stop && stop > result.start ? [start, stop] : [];
}

/** Each way to read `text` as a first and a last value. A dash may be part of a value, so each one is tried. */
function readings(text) {
  const joints = [...text.matchAll(/\s+to\s+|\s*(?:\.\.|[-–])\s*/g)];
  return [
    [text, text],
    ...joints.map((joint) => [text.slice(0, joint.index), text.slice(joint.index + joint[0].length)]),
  ];
}

/** The `view` that `text` asks for on the axis, and what is `said` of it; or null if it is not in those units. */
function onAxis(result, text, span) {
  const index = text.startsWith("#") ? null : result.index;
  for (const [first, last] of readings(text.replace(/^#\s*/, ""))) {
    const found = index ? inIndex(result, first, last) : inPositions(result, first, last);
    if (!found) continue;
    if (!found.length) return { said: `Not found: ${extentOf(result, index)}.` };
    const [start, stop] = [Math.max(found[0], result.start), Math.min(found[1], result.stop)];
    const place = stop - start > 1 ? `positions ${positions(start, stop)}` : `position ${commas(start)}`;
    const said = index ? `${index.name} ${indexRange(index, start, stop)}, at ${place}` : place;
    const near = Math.max(Math.min(span, Math.max((result.stop - result.start) / 20, 20)), 3 * (stop - start));
    return { view: first === last ? around((start + stop - 1) / 2, near) : [start, stop], said };
  }
  return null;
}

function extentOf(result, index) {
  if (!index) return `the positions are ${positions(result.start, result.stop)}`;
  const partly = index.complete || index.numbers ? "" : ", and the viewer has only some of its values";
  const ends = `${index.labels[0]} to ${index.labels.at(-1)}`;
  return `${index.name} runs from ${ends}${partly}. For a position, write # first`;
}

/** The record that `name` means, or -1. "chrX" and "X" are one name, unless there are both. */
function recordCalled(names, name) {
  const plain = (text) => folded(text).replace(/^chr/, "").replace(/^mt$/, "m");
  return !name ? -1 : names.includes(name) ? names.indexOf(name) : names.map(plain).indexOf(plain(name));
}

export class Finder {
  constructor(viewer) {
    this.viewer = viewer;
  }

  /** The `record` and the `view` that `text` asks for, if there is one, and what is `said` of it. */
  async find(text) {
    const { result, start, stop, records } = this.viewer;
    const here = onAxis(result, text, stop - start);
    if (here) return { ...here, record: records.current, said: here.view ? `Read as ${here.said}.` : here.said };
    // A record's name may hold colons too, so the longest is tried first.
    for (const cut of [text.length, ...[...text.matchAll(/:/g)].map(({ index }) => index).reverse()]) {
      const record = recordCalled(records.names, text.slice(0, cut).trim());
      if (record >= 0) return this.inRecord(record, text.slice(cut + 1).trim());
    }
    const all = records.names.map((_, k) => k);
    const missed = `Not found: it names no feature or record, and ${extentOf(result, result.index)}.`;
    return (await this.named(text, all)) ?? { said: missed };
  }

  async inRecord(record, text) {
    const { names, resultOf } = this.viewer.records;
    const result = await resultOf(record);
    if (!text) return { record, view: [result.start, result.stop], said: `Read as record ${names[record]}.` };
    const found = onAxis(result, text, Infinity);
    if (found?.view) return { ...found, record, said: `Read as record ${names[record]}, ${found.said}.` };
    const missed = `Not found in record ${names[record]}: ${extentOf(result, text[0] !== "#" && result.index)}.`;
    return (!found && (await this.named(text, [record]))) || { said: missed };
  }

  /** A feature or a segment of this name in one of `records`, or else a feature whose name holds the text. */
  async named(text, records) {
    const { names, current, resultOf } = this.viewer.records;
    const [wanted, whole, partly] = [folded(text), [], []];
    for (const record of text ? records : []) {
      const result = await resultOf(record);
      for (const [start, stop, name] of result.features) {
        const list = folded(name) === wanted ? whole : folded(name).includes(wanted) ? partly : null;
        list?.push({ record, start, stop, name: `the feature ${name}` });
      }
      result.lengths.forEach((length, k) => {
        const start = result.boundaries[k];
        if (result.nameOf(k) === wanted) whole.push({ record, start, stop: start + length, name: wanted });
      });
    }
    const found = whole.length ? whole : partly;
    if (!found.length) return null;
    // The same text again asks for the next of them. A new one starts in the record that is shown.
    const key = `${records} ${wanted}`;
    const k =
      key === this.key
        ? (this.k + 1) % found.length
        : Math.max(
            found.findIndex((one) => one.record === current),
            0,
          );
    Object.assign(this, { key, k });
    const { record, start, stop, name } = found[k];
    const where = names.length > 1 ? ` in ${names[record] || `record ${record + 1}`}` : "";
    const more = found.length > 1 ? `: ${commas(k + 1)} of ${commas(found.length)}. Press Enter for the next` : "";
    const view = around((start + stop) / 2, Math.max(3 * (stop - start), 40));
    return { record, view, said: `Read as ${name}${where}${more}.` };
  }
}
