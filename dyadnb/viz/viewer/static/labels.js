// The tracks for labels. Each label has a row of its own, so none paints over another.

import { GREY, INK, PALE, Pixels, bar, blankGaps, box, caption, dividers, fitted, line, rgb, write } from "./paint.js";
import { clamp, range } from "./record.js";
import { commas, digits } from "./text.js";
import { describeCounts } from "./tooltip.js";

/** For each label, its share of the data under each pixel. */
function sharesByPixel({ data, result, width, start, span }) {
  const edges = Array.from({ length: Math.ceil(width) + 1 }, (_, x) => start + (x / width) * span);
  const counts = result.symbols.map((_, symbol) => edges.slice(1).map((stop, x) => data.count(symbol, edges[x], stop)));
  const totals = counts[0].map((_, x) => counts.reduce((sum, row) => sum + row[x], 0));
  return counts.map((row) => row.map((count, x) => (totals[x] > 1e-9 ? count / totals[x] : 0)));
}

/** For each label, a row of pixels that is dark where the data hold that label. */
function occurrences(scene, colours, stretch) {
  const pixels = new Pixels(scene.width, colours.length);
  sharesByPixel(scene).forEach((shares, symbol) => {
    const [colour, full] = [rgb(colours[symbol]), (stretch && Math.max(...shares)) || 1];
    shares.forEach((share, x) => share > 1e-6 && pixels.add(x, symbol, colour, Math.min(1, 0.1 + share / full)));
  });
  return pixels;
}

/** The segments as blocks in two shades, with their lengths. */
export const blocksTrack = (result) => ({
  height: 18,
  name: "segments",
  draw(pen, scene) {
    for (const piece of scene.pieces) {
      bar(pen, piece.first < piece.last ? "#9aa6bf" : piece.first % 2 ? "#b9c4d6" : "#dfe5ef", piece, 0, 18);
      caption(pen, scene, piece, commas(result.lengths[piece.first]), 9.5);
    }
    dividers(pen, scene, 18, "#ffffff");
    blankGaps(pen, scene, 18);
  },
});

/** A few labels: each segment as a stack of their shares. */
export const stackTrack = (result, height = 96) => ({
  height,
  name: "share",
  note: "in each segment",
  draw(pen, scene) {
    for (const piece of scene.pieces) {
      let top = 0;
      result.shares.forEach((shares, symbol) => {
        const [size, label] = [height * result.mean(shares, piece), result.symbols[symbol]];
        bar(pen, result.colours[symbol], piece, top, size, 0.75);
        if (size >= 13) caption(pen, scene, piece, label, top + size / 2 + 0.5, "#000");
        top += size;
      });
    }
    dividers(pen, scene, height, "#ffffff");
    blankGaps(pen, scene, height);
    return {
      ticks: [
        [5, "100%"],
        [height - 5, "0%"],
      ],
    };
  },
});

/** A few labels, counted many times at each position: their shares there, as a stack. */
export function countsTrack(result) {
  const height = Math.max(150, 16 * result.symbols.length);
  const rowHeight = height / result.symbols.length;
  return {
    height,
    legend: "The lower stack has the shares at each position.",
    draw(pen, scene) {
      const tops = new Float32Array(Math.ceil(scene.width));
      (scene.data ? sharesByPixel(scene) : []).forEach((shares, symbol) =>
        shares.forEach((share, x) => {
          box(pen, result.colours[symbol], x, tops[x], 1, height * share, 0.75);
          tops[x] += height * share;
        }),
      );
      dividers(pen, scene, height, INK, scene.pieces.length < 80 ? 0.8 : 0.15);
      blankGaps(pen, scene, height);
      return { rows: result.symbols.map((label, k) => [(k + 0.5) * rowHeight, label, result.colours[k]]) };
    },
    describe: (scene, x) => (scene.data ? describeCounts(scene, x) : undefined),
  };
}

/** The corners of the line that follows the data from row to row, as in a hypnogram. */
function path(scene, rowHeight) {
  const { letters, start } = scene.data;
  const y = (at) => (letters[at - start] < 0 ? NaN : (letters[at - start] + 0.5) * rowHeight);
  const points = [];
  for (let at = Math.floor(scene.start) + 1; at < scene.stop; at++) {
    if (letters[at - start] === letters[at - start - 1]) continue;
    points.push([scene.x(at), y(at - 1)], [scene.x(at), y(at)], [0, NaN]);
    if (points.length > scene.width) return []; // so many moves would hide the rows
  }
  return points;
}

/** A few labels: which of them the data hold at each position. */
export function statesTrack(result, rowHeight = 18) {
  const height = rowHeight * result.symbols.length;
  return {
    height,
    draw(pen, scene) {
      const pixels = scene.data && occurrences(scene, result.colours, false);
      if (scene.data?.letters) line(pen, "#00000055", 0.8, path(scene, rowHeight));
      result.colours.forEach((colour, symbol) => {
        box(pen, colour, 0, (symbol + 0.5) * rowHeight - 0.5, scene.width, 1, 0.2);
        pixels?.draw(pen, symbol * rowHeight + 4, rowHeight - 8, symbol, 1);
      });
      blankGaps(pen, scene, height);
      return { rows: result.symbols.map((label, k) => [(k + 0.5) * rowHeight, label, result.colours[k]]) };
    },
    rowAt: (y) => ({ symbol: clamp(Math.floor(y / rowHeight), 0, result.symbols.length - 1) }),
  };
}

/** Grey for a share that is the label's `usual` one, turning orange above that and blue below it. */
function tint(share, usual) {
  const excess = clamp(Math.log2(share / usual), -1, 1);
  const [grey, full] = [rgb("#c4c8cf"), rgb(excess > 0 ? "#D55E00" : "#0072B2")];
  const depth = Math.min(1, Math.max(0, 2 * Math.abs(excess) - 0.1));
  return `rgb(${grey.map((value, k) => value + depth * (full[k] - value))})`;
}

/** A row for each of `labels`, with its share in each segment. Rows `ofSymbols` also show the data. */
export function rowsTrack(result, { labels, spelt, shares: allShares }, ofSymbols) {
  const rowHeight = labels.length > 24 || !ofSymbols ? 14 : 20;
  const [height, tallest] = [rowHeight * labels.length, rowHeight - (ofSymbols ? 5 : 2)];
  const usual = allShares.map((shares) => result.mean(shares, { first: 0, last: shares.length - 1 }));
  const inks = labels.map(() => GREY);
  return {
    height,
    hasPeaks: true,
    legend: "Bars are shares, up to the number at the right: orange is above the row's mean and blue is below it.",
    draw(pen, scene) {
      const pixels = ofSymbols && scene.data ? occurrences(scene, inks, true) : null;
      const peaks = allShares.map((shares, symbol) => {
        const base = symbol * rowHeight + 1 + tallest;
        const means = scene.pieces.map((piece) => result.mean(shares, piece));
        // A sliver with an extreme share must not flatten the rest of its row.
        const peak = range(scene.byPixel(means), 0.005)[1] || Math.max(...means);
        box(pen, PALE, 0, base, scene.width, 0.5);
        scene.pieces.forEach((piece, k) => {
          if (means[k]) bar(pen, tint(means[k], usual[symbol]), piece, base, -tallest * Math.min(means[k] / peak, 1));
        });
        pixels?.draw(pen, base + 1, 2, symbol, 1);
        return [base - tallest / 2, `${digits(100 * peak, 2)}%`];
      });
      dividers(pen, scene, height, INK, scene.pieces.length < 80 ? 0.6 : 0.15);
      blankGaps(pen, scene, height);
      return { rows: labels.map((label, k) => [peaks[k][0], label, null, spelt?.[k]]), peaks };
    },
    rowAt: (y) => ({ [ofSymbols ? "symbol" : "word"]: clamp(Math.floor(y / rowHeight), 0, labels.length - 1) }),
  };
}

/** The words that differ most across the changes, under a line that says what they are. */
export function wordsTracks(result) {
  const { labels, spelt, counts, totals } = result.words;
  const shares = counts.map((row) => row.map((count, k) => count / totals[k]));
  const text = `Symbols in a row: “${labels[0]}” is ${spelt[0]}. These differ most across the changes.`;
  const draw = (pen, scene) => write(pen, fitted(pen, text, scene.width), 0, 6, "left", GREY);
  return [
    { height: 12, name: "words", draw, describe: () => null },
    rowsTrack(result, { labels, spelt, shares }, false),
  ];
}
