// The shared time axis. Time is counted in slots: quarter hours since 1970.

import { svg } from "./dom.js";

export const slotMs = 15 * 60e3;
export const slotsPerHour = 4;
export const slotOf = instant => Math.floor(new Date(instant) / slotMs);

/** Room for the figures of each lane's scale, in pixels. */
const gutter = 34;
const leastTickGap = 44;

/** The slots from first up to end, spread over a width in pixels. */
export function timeAxis(first, end, now, width, clock) {
  const slotWidth = (width - gutter) / (end - first);
  const slots = Array.from({ length: end - first }, (_, i) => first + i);
  const hours = [1, 2, 3, 6, 12].find(step => step * slotsPerHour * slotWidth >= leastTickGap) ?? 24;
  const ticks = slots
    .map(slot => ({ slot, time: clock.time(slot * slotMs) }))
    .filter(({ time }) => time.endsWith(":00") && parseInt(time) % hours === 0);
  const x = slot => Math.round((gutter + (slot - first) * slotWidth) * 10) / 10;
  const clamp = slot => Math.max(first, Math.min(end - 1, slot));
  return {
    first,
    end,
    now,
    width,
    slots,
    ticks,
    x,
    clamp,
    left: gutter,
    slotAt: px => clamp(first + Math.floor((px - gutter) / slotWidth)),
  };
}

const label = (x, y, text, anchor, isStrong) =>
  svg("text", { x, y, "text-anchor": anchor, class: isStrong ? "strong" : "" }, text);

/** Names the two sides of the present. */
export function headLabels(axis) {
  const x = axis.x(axis.now);
  return svg(
    "svg",
    { width: axis.width, height: 14 },
    x > axis.left + 50 && label(x - 24, 11, "← past", "end"),
    label(x, 11, "now", "middle", true),
    x < axis.width - 60 && label(x + 24, 11, "plan →", "start"),
  );
}

export function tickLabels(axis, clock) {
  const labels = axis.ticks
    .filter(({ slot }) => axis.x(slot) < axis.width - 14)
    .map(({ slot, time }) =>
      label(axis.x(slot), 16, time === "00:00" ? clock.weekday(slot * slotMs) : time, "middle", time === "00:00"),
    );
  return svg("svg", { width: axis.width, height: 20 }, labels);
}
