// The track of islands or of regimes. `groupOf` gives each segment's place in `groups`, or -1 for the background.

import { INK, PALE, bar, blankGaps, box, caption, widthOf, write } from "./paint.js";
import { describeSegment } from "./tooltip.js";

/** Each island as a box as tall as its score, under its rank wherever there is room. */
function islandsTrack(result, height = 44) {
  const { groups } = result;
  const most = Math.max(...groups.map(({ score }) => score));
  let marks = [];
  return {
    height,
    name: "islands",
    note: "height: score",
    draw(pen, scene) {
      box(pen, PALE, 0, height - 1, scene.width, 1);
      marks = groups.map((group) => {
        const [left, right] = result.spanOf(group.segment).map((at) => scene.x(at));
        return { group, left: Math.max(left, -4), right: Math.min(Math.max(right, left + 2), scene.width + 4) };
      });
      marks = marks.filter(({ left, right }) => left < right);
      const taken = [];
      for (const { group, left, right } of marks) {
        const top = height - 3 - ((height - 15) * group.score) / most;
        box(pen, group.colour, left, top, right - left, height - top);
        const text = right - left > 70 ? group.name : group.name.replace(/\D+/, "");
        const [x, half] = [(left + right) / 2, widthOf(pen, text) / 2 + 2];
        if (taken.some(([a, b]) => a < x + half && x - half < b)) continue;
        write(pen, text, Math.min(Math.max(x, half), scene.width - half), top - 6, "center", INK);
        taken.push([x - half, x + half]);
      }
    },
    describe(scene, x) {
      const within = (reach) => marks.find(({ left, right }) => left - reach <= x && x <= right + reach);
      const found = within(0) ?? within(4);
      return found && describeSegment(result, found.group.segment);
    },
  };
}

/** A row for each regime, filled where it holds. Among crowded segments, a bar is as tall as its share. */
function regimesTrack(result) {
  const { groups, groupOf } = result;
  const rowHeight = groups.length > 8 ? 12 : 16;
  const height = rowHeight * groups.length;
  const holds = groups.map((_, g) => Float32Array.from(groupOf, (one) => one === g));
  return {
    height,
    draw(pen, scene) {
      groups.forEach(({ colour, name }, g) => {
        const base = (g + 1) * rowHeight - 1;
        box(pen, PALE, 0, base, scene.width, 0.5);
        for (const piece of scene.pieces) {
          const share = result.mean(holds[g], piece);
          if (share) bar(pen, colour, piece, base, -(rowHeight - 2) * share);
          if (share) caption(pen, scene, piece, name, base - rowHeight / 2 + 1.5, "#000");
        }
      });
      blankGaps(pen, scene, height);
      return { rows: groups.map(({ name, colour }, g) => [(g + 0.5) * rowHeight, name, colour]) };
    },
  };
}

export const groupsTrack = (result) => (result.noun === "island" ? islandsTrack(result) : regimesTrack(result));
