// One row of the controls, and the fields that go into it. Rows are built once, so an update never disturbs typing or focus.

import { html, setText } from "./dom.js";
import { icon } from "./icons.js";

const doneMs = 4000;

export const button = (text, click) => html("button", { type: "button", click }, text);

export const labelled = (...parts) => html("label", {}, parts);

/** A group of fields that Enter submits. */
export function form(submit, ...parts) {
  return html("form", { submit: event => { event.preventDefault(); submit(); } }, parts);
}

export function durationField(chosen, ...durations) {
  const words = text => text.replace(/^1h$/, "1 hour").replace(/^1d$/, "1 day").replace(/(\d)h$/, "$1 hours").replace(/(\d)d$/, "$1 days");
  const field = html("select", {}, durations.map(value => html("option", { value }, words(value))));
  field.value = chosen;
  return field;
}

/**
 * @param send Sends this row's command.
 * @param build Is given `ask`, which sends fields and shows the answer. It returns the row's actions.
 */
export function controlRow({ tone, symbol = tone, title }, send, build) {
  const state = html("p", { class: "soft" }), answer = html("p", { class: "answer", role: "status" });
  let clearing;

  async function ask(fields) {
    const result = await send(fields);
    clearTimeout(clearing);
    answer.classList.toggle("refused", !result.accepted);
    setText(answer, result.accepted ? "Done." : result.reason);
    if (result.accepted) clearing = setTimeout(() => setText(answer, ""), doneMs);
  }

  const element = html("div", { class: `control ${tone}`, role: "group", "aria-label": title },
    html("span", { class: "badge" }, icon(symbol)),
    html("div", { class: "about" }, html("h3", {}, title), state),
    html("div", { class: "actions" }, build(ask)),
    answer);
  return {
    element,
    show(text, isOverruled) {
      setText(state, text);
      element.classList.toggle("overruled", isOverruled);
    },
  };
}
