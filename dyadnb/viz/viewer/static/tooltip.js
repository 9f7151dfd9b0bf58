// What the pointer is told. A description has a `title`, `rows` of a name and a value, and the `span` to mark.
// Segments and changes also have a `step`, which counts them in turn from the left.

import { measured, measuresOf } from "./bases.js";
import { countUpTo } from "./record.js";
import { indexAt, indexRange } from "./ruler.js";
import { commas, digits, element, lengthText, percent } from "./text.js";

const MOST_SHARES = 8;

function placeRows({ index, dna, axis }, start, stop) {
  const rows = [
    [axis ?? "positions", `${commas(start)}–${commas(stop)}`],
    ["length", lengthText(stop - start, dna)],
  ];
  return index ? [[index.name, indexRange(index, start, stop)], ...rows] : rows;
}

/** Segment k. Of many symbols it lists the `most` frequent, and the `symbol` or the `word` that is pointed at. */
export function describeSegment(result, k, { symbol, word } = {}, most = MOST_SHARES) {
  const span = result.spanOf(k);
  const rows = placeRows(result, ...span);
  if (result.missing[k]) rows.push(["missing", commas(result.missing[k])]);
  if (result.observed[k] !== result.lengths[k]) rows.push(["observed", commas(result.observed[k])]);
  for (const measure of result.dna ? measuresOf(result) : []) {
    const value = measured(result, measure, k);
    if (Number.isNaN(value)) continue;
    rows.push([measure.name, measure.note ? value.toFixed(3).replace("-", "−") : percent(value)]);
  }
  let symbols = result.symbols.map((_, s) => s);
  const few = symbols.length <= MOST_SHARES;
  if (!few) {
    symbols.sort((a, b) => result.counts[b][k] - result.counts[a][k]);
    symbols = symbols.filter((s, rank) => s === symbol || (rank < most && result.counts[s][k]));
  }
  for (const s of symbols) {
    const share = percent(result.counts[s][k] / result.observed[k]);
    rows.push([result.symbols[s], share, few && result.colours[s], s === symbol]);
  }
  result.words?.labels.forEach((label, w) => {
    const share = `${digits((100 * result.words.counts[w][k]) / result.words.totals[k])}%`;
    if (w === word || most > MOST_SHARES) rows.push([`word ${label}`, share, null, w === word]);
  });
  rows.push(...(result.groups?.[result.groupOf[k]]?.rows ?? []));
  const inFull = () => describeSegment(result, k, {}, Infinity);
  return { title: result.nameOf(k), rows, span, step: 2 * k, inFull };
}

/** Change k, which lies between the segments k and k + 1. */
export function describeChange(result, k) {
  const { index, intervals } = result;
  const at = result.boundaries[k + 1];
  const span = result.intervalOf(k);
  const rows = index ? [[index.name, indexAt(index, at)]] : [];
  if (intervals) {
    rows.push([`${digits(100 * intervals.level, 6)}% interval`, span.map(commas).join("–")]);
    if (index) rows.push(["", span.map((end) => indexAt(index, end)).join(" to ")]);
  }
  rows.push(["strength", digits(result.strengths[k], 4)]);
  return { title: `Change at ${commas(at)}`, rows: [...rows, ...result.contrasts[k]], span, step: 2 * k + 1 };
}

/** The data in the bins under the pixel `x`, or nothing if they are empty. */
export function describeCounts(scene, x) {
  const { data, result } = scene;
  const [first, last] = [x, x + 1].map((side) => countUpTo(data.edges, scene.position(side)));
  const span = [
    data.edges[first - 1],
    data.edges[data.width < scene.span / scene.width || result.axis ? last : first] ?? data.stop,
  ];
  const counts = result.symbols.map((_, symbol) => data.count(symbol, ...span));
  const total = counts.reduce((sum, count) => sum + count);
  const shares = counts.map((count, s) => [
    result.symbols[s],
    `${commas(count)}, ${percent(count / total)}`,
    result.colours[s],
  ]);
  return total ? { title: "Data", rows: [...placeRows(result, ...span), ...shares], span } : undefined;
}

export function describeWindow(result, start, stop, chance) {
  const rows = [...placeRows(result, start, stop), ["probability of a change", chance.toFixed(3)]];
  return { title: "Posterior", rows, span: [start, stop] };
}

export function describeFeature(result, [start, stop, name, strand, kind]) {
  const rows = [...placeRows(result, start, stop), ["type", kind], ["strand", strand]];
  return { title: name || "Feature", rows: rows.filter(([, value]) => value), span: [start, stop] };
}

/** A description as a table, which is copied as lines with a tab in each. */
export function tableOf({ title, rows }) {
  const lines = rows.map(([name, value, colour, bold]) => {
    const key = colour ? [element("i", { style: `background: ${colour}` })] : [];
    const cells = [element("td", {}, ...key, name), element("td", {}, value)];
    return element("tr", { className: bold ? "dyadnb-pointed" : "" }, ...cells);
  });
  return element("table", {}, element("tr", {}, element("th", { colSpan: 2 }, title)), ...lines);
}
