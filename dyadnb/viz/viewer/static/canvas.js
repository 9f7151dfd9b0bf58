// Which tracks a result gets, and how they are stacked on one canvas.
//
// A track has a `height` and `draw(pen, scene)`, which may return what to write in the margin.
// It may also have a `name`, a `legend` for the footer, and `describe(scene, x, y)`, which gives its own tooltip.
// A track of rows has `rowAt(y)`, which says what symbol or word is pointed at.

import { lettersTrack, measureTrack, measuresOf, segmentsTrack } from "./bases.js";
import { changeNear, changesTrack, posteriorTrack } from "./changes.js";
import { featuresTrack } from "./features.js";
import { groupsTrack } from "./groups.js";
import { blocksTrack, countsTrack, rowsTrack, stackTrack, statesTrack, wordsTracks } from "./labels.js";
import { FONT, GREY, box, fitted, widthOf, write } from "./paint.js";
import { mapTrack, rulerTrack } from "./ruler.js";
import { describeChange, describeSegment } from "./tooltip.js";

const SPACING = 6;
const FEW_LABELS = 8; // as many as have a colour of their own

function contentTracks(result, hasData) {
  if (result.dna) {
    const measures = measuresOf(result);
    const heights = measures.length > 1 ? [104, 76, 60] : [150];
    const curves = measures.map((measure, k) => measureTrack(result, measure, heights[k]));
    return [segmentsTrack(result, measures[0]), ...curves, ...(hasData ? [lettersTrack(result)] : [])];
  }
  if (result.symbols.length > FEW_LABELS) {
    return [blocksTrack(result), rowsTrack(result, { labels: result.symbols, shares: result.shares }, true)];
  }
  return [
    blocksTrack(result),
    stackTrack(result),
    ...(hasData ? [(result.counted ? countsTrack : statesTrack)(result)] : []),
  ];
}

/** The tracks of one result, with a margin on the left for their names. */
export class Stack {
  constructor(canvas, result, hasData) {
    this.tracks = [mapTrack(result), rulerTrack(result)];
    if (result.features.length) this.tracks.push(featuresTrack(result));
    if (result.groups) this.tracks.push(groupsTrack(result));
    this.tracks.push(changesTrack(result));
    if (result.chances.length) this.tracks.push(posteriorTrack(result));
    if (result.words) this.tracks.push(...wordsTracks(result));
    this.tracks.push(...contentTracks(result, hasData));
    this.height = 0;
    for (const track of this.tracks) {
      track.top = this.height;
      this.height += track.height + SPACING;
    }
    Object.assign(this, { canvas, result, pen: canvas.getContext("2d") });
    this.pen.font = FONT;
    this.longestLabel = Math.max(
      ...[...result.symbols, ...(result.words?.labels ?? [])].map((label) => widthOf(this.pen, label)),
    );
  }

  /** Fit the canvas to `width`, and return the width that is left for the positions. */
  resize(width) {
    const { canvas, pen } = this;
    const ratio = window.devicePixelRatio || 1;
    Object.assign(canvas, { width: Math.round(width * ratio), height: Math.round(this.height * ratio) });
    canvas.style.height = `${this.height}px`;
    pen.scale(ratio, ratio);
    pen.font = FONT;
    this.left = Math.round(Math.min(Math.max(118, this.longestLabel + 24), 230, width / 3));
    return Math.max(width - this.left - (this.tracks.some((track) => track.hasPeaks) ? 40 : 4), 10);
  }

  draw(scene) {
    const { pen } = this;
    for (const track of this.tracks) {
      pen.save();
      pen.translate(this.left, track.top);
      pen.save();
      pen.clip(new Path2D(`M0 0h${scene.width}v${track.height}H0z`));
      track.margin = { ...track, margin: null, ...track.draw(pen, scene) };
      pen.restore();
      this.drawMargin(track.margin, scene.width);
      pen.restore();
    }
  }

  /** Write what a track asked for: its `name` and `note`, `ticks` of its scale, or its `rows` and their `peaks`. */
  drawMargin({ height, name, note, ticks = [], rows = [], peaks = [] }, width) {
    const { pen, left } = this;
    const middle = height / 2 - (note ? 6 : 0);
    if (name) write(pen, fitted(pen, name, left - 8), -8, middle, "right");
    for (const [y, label, colour] of rows) {
      write(pen, fitted(pen, label, left - 20), colour ? -17 : -8, y, "right");
      if (colour) box(pen, colour, -12, y - 4, 8, 8);
    }
    pen.font = FONT.replace("11px", "10px");
    if (note) write(pen, fitted(pen, note, left - 8), -8, middle + 13, "right", GREY);
    for (const [y, label] of ticks) write(pen, label, -4, y, "right", GREY);
    for (const [y, label] of peaks) write(pen, label, width + 4, y, "left", GREY);
  }

  trackAt(y) {
    return this.tracks.findLast((track) => track.top - SPACING / 2 <= y) ?? this.tracks[0];
  }

  /** The name that stands in the margin at a height, in full. */
  describeMargin(y) {
    const { top, margin } = this.trackAt(y);
    const [, label, , spelt] =
      margin.rows?.find(([middle]) => y - top < middle + margin.height / margin.rows.length / 2) ?? [];
    const title = label ?? [margin.name, margin.note].filter(Boolean).join(", ");
    return title ? { title, rows: spelt ? [["the word", spelt]] : [] } : null;
  }

  /** What is at a point: whatever its track says, or else a change that is very near, or else the segment. */
  describe(scene, x, y) {
    if (x < 0) return this.describeMargin(y);
    const track = this.trackAt(y);
    const own = track.describe?.(scene, x, y - track.top);
    if (own !== undefined) return own;
    const k = this.result.segmentAt(scene.position(x));
    const change = scene.edge(k + 1) - scene.edge(k) > 12 ? changeNear(scene, x, 2) : -1;
    if (change >= 0) return describeChange(this.result, change);
    return describeSegment(this.result, k, track.rowAt?.(y - track.top));
  }
}
