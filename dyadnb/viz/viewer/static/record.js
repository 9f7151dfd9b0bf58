// One result and its data, as the notebook `viewer` packs them.

/** The value that Python wrote as JSON, compressed, and spelt in base 64. */
export async function unpack(text) {
  if (!text) return null;
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length).map((_, k) => letters.charCodeAt(k));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}

/** How many of the sorted `values` are at most `limit`. */
export function countUpTo(values, limit) {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** The least and the greatest of `values`, but for a `share` of them at each end. */
export function range(values, share) {
  const sorted = Float64Array.from(values.filter((value) => !Number.isNaN(value))).sort();
  const skipped = Math.floor(share * sorted.length);
  return sorted.length ? [sorted[skipped], sorted.at(-1 - skipped)] : [];
}

export function runningSum(values, first = 0) {
  const sums = new Float64Array(values.length + 1).fill(first);
  for (let k = 0; k < values.length; k++) sums[k + 1] = sums[k] + values[k];
  return sums;
}

/** The y that goes with `x`, on the broken line through the sorted `xs` and `ys`. */
export function interpolate(xs, ys, x) {
  if (xs.length === 1) return ys[0];
  const k = clamp(countUpTo(xs, x) - 1, 0, xs.length - 2);
  return ys[k] + ((x - xs[k]) / (xs[k + 1] - xs[k] || 1)) * (ys[k + 1] - ys[k]);
}

/** The data of a stretch: single `letters`, or each symbol's `counts` in bins of these `widths`. */
export class Data {
  constructor(content) {
    Object.assign(this, content);
    this.edges = runningSum(this.widths ?? this.letters.map(() => 1), this.start);
    this.stop = this.edges.at(-1);
    this.width = (this.stop - this.start) / (this.edges.length - 1);
    this.sums = [];
  }

  /** How often `symbol` occurs in [start, stop). Part of a bin counts in proportion. */
  count(symbol, start, stop) {
    const sums = (this.sums[symbol] ??= runningSum(
      this.letters ? this.letters.map((letter) => letter === symbol) : this.counts[symbol],
    ));
    const before = (position) => interpolate(this.edges, sums, clamp(position, this.start, this.stop));
    return before(stop) - before(start);
  }
}

/** A result. Segment k starts at boundaries[k], and change k where the next starts. With coordinates, `spaces` lie between. */
export class Result {
  constructor(content) {
    Object.assign(this, content);
    this.boundaries = runningSum(
      this.lengths.map((length, k) => length + (this.spaces[k] ?? 0)),
      this.start,
    );
    this.stop = this.boundaries.at(-1);
    this.observed = this.lengths.map((_, k) => this.counts.reduce((sum, column) => sum + column[k], 0));
    this.shares = this.counts.map((column) => Float32Array.from(column, (count, k) => count / this.observed[k]));
  }

  /** The name that BED and GFF3 files give to segment k. */
  nameOf(k) {
    return this.groups ? (this.groups[this.groupOf[k]]?.name ?? "background") : `segment_${k + 1}`;
  }

  spanOf(k) {
    return [this.boundaries[k], this.boundaries[k] + this.lengths[k]];
  }

  /** The ends of the interval of change k, or twice the change if there are no intervals. */
  intervalOf(k) {
    const at = this.boundaries[k + 1];
    return [at - (this.intervals?.below[k] ?? 0), at + (this.intervals?.above[k] ?? 0)];
  }

  segmentAt(position) {
    return clamp(countUpTo(this.boundaries, position) - 1, 0, this.lengths.length - 1);
  }

  /** The mean of a value of the segments `first` to `last`, weighted by their sizes. */
  mean(values, { first, last }) {
    let [sum, weight] = [0, 0];
    for (let k = first; k <= last; k++) {
      if (Number.isNaN(values[k])) continue;
      sum += values[k] * this.observed[k];
      weight += this.observed[k];
    }
    return sum / weight;
  }
}

/** The positions [start, stop) of a result, laid over `width` pixels. */
export class Scene {
  constructor(result, sources, start, stop, width) {
    Object.assign(this, { result, start, stop, width, span: stop - start });
    this.first = result.segmentAt(start);
    this.last = result.segmentAt(Math.ceil(stop) - 1);
    this.crowded = this.last - this.first > width / 3;
    this.data = sources.find((data) => data && data.start <= start && stop <= data.stop);
    this.pieces = this.findPieces();
  }

  x(position) {
    return ((position - this.start) / this.span) * this.width;
  }

  position(x) {
    return this.start + (x / this.width) * this.span;
  }

  /** Where segment k starts, kept just within the picture. */
  edge(k) {
    return clamp(this.x(this.result.boundaries[k]), -2, this.width + 2);
  }

  /** Given a value for each piece, the value under every second pixel. So a wide piece counts for more. */
  byPixel(values) {
    const pixels = ({ left, right }) => Math.floor(right / 2) - Math.floor(left / 2);
    return this.pieces.flatMap((piece, k) => Array(pixels(piece)).fill(values[k]));
  }

  /** The segments in view, with those thinner than a pixel joined. So drawing never depends on their number. */
  findPieces() {
    const pieces = [];
    for (let k = this.first; k <= this.last; k++) {
      const [left, right, open] = [this.edge(k), this.edge(k + 1), pieces.at(-1)];
      if (open && open.right - open.left < 1 && right - left < 1) Object.assign(open, { right, last: k });
      else pieces.push({ left, right, first: k, last: k });
    }
    return pieces;
  }
}
