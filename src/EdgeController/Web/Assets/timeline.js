// Lanes on one time axis, with a cursor that follows the pointer or the arrow keys.

import { card, choices } from "./cards.js";
import { html, setText } from "./dom.js";
import { drawLane } from "./lane.js";
import { headLabels, slotMs, slotOf, slotsPerHour, tickLabels, timeAxis } from "./time-axis.js";

/** Hours back and ahead, as far as there is anything to show. */
const spans = { near: [8, 16], all: [24, 48] };
const leastHours = 2;
const steps = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -12,
  PageUp: 12,
  Home: -Infinity,
  End: Infinity,
};

export function timelineCard(title, clock, signal) {
  let lanes,
    now,
    axis,
    drawn = [],
    chosen = null;
  let span = matchMedia("(max-width: 34rem)").matches ? "near" : "all";
  const readout = html("p", { class: "soft" }, "Waiting for the first figures…");
  const element = html("div", {
    class: "timeline",
    tabindex: 0,
    role: "slider",
    "aria-label": "Time",
    pointerdown: pointAt,
    pointermove: pointAt,
    pointerleave: event => event.pointerType === "mouse" && point(null),
    blur: () => point(null),
    keydown: step,
  });
  const spanButtons = choices("Time shown", { near: "24 hours", all: "All" }, value => {
    span = value;
    draw();
  });

  function pointAt(event) {
    if (axis) point(axis.slotAt(event.clientX - element.getBoundingClientRect().left));
  }

  function step(event) {
    if (event.key === "Escape") point(null);
    if (!axis || !(event.key in steps)) return;
    event.preventDefault();
    point(axis.clamp((chosen ?? slotOf(now)) + steps[event.key]));
  }

  function point(wanted) {
    chosen = wanted;
    if (!axis) return;
    const slot = axis.clamp(chosen ?? slotOf(now)),
      start = slot * slotMs;
    const when = `${clock.weekday(start)} ${clock.time(start)}–${clock.time(start + slotMs)}`;
    const heading = `${slot < slotOf(now) ? "Measured" : "Planned"} for ${when}`;
    setText(readout, heading);
    element.ariaValueNow = slot - axis.first;
    element.ariaValueText = [heading, ...drawn.map(lane => lane.point(slot, chosen != null))].join(". ");
  }

  function draw() {
    spanButtons.show(span);
    if (!lanes || element.clientWidth === 0) return;
    const present = slotOf(now),
      [back, ahead] = spans[span].map(hours => hours * slotsPerHour),
      least = leastHours * slotsPerHour;
    const known = lanes.flatMap(lane => lane.series.flatMap(series => [...series.values.keys()]));
    const first = Math.max(present - back, Math.min(present - least, ...known));
    const end = Math.min(first + back + ahead, Math.max(present + least, ...known) + 1);
    axis = timeAxis(first, end, new Date(now) / slotMs, element.clientWidth, clock);
    drawn = lanes.map(lane => drawLane(lane, axis));
    element.ariaValueMax = end - first - 1;
    element.replaceChildren(headLabels(axis), ...drawn.map(lane => lane.element), tickLabels(axis, clock));
    point(chosen);
  }

  addEventListener("resize", draw, { signal });
  draw();
  const section = card(title, "", spanButtons.element, element);
  section.querySelector("h2").after(readout);
  return {
    element: section,
    show(freshLanes, time) {
      [lanes, now] = [freshLanes, time];
      draw();
    },
  };
}
