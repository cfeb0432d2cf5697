// The lesson's card: the question and its choices on one side, and what happened on the other.
import { assign, button, element, icon, iconButton } from "../dom.js";

const SUBSCRIPTED = /((?<![\p{L}_])\p{L}_[\p{L}\d](?![\p{L}\d_]))/u;

/** σ_η gets its subscript. */
const typeset = (text) =>
  text
    .split(SUBSCRIPTED)
    .map((part, index) =>
      index % 2 ? element("span", { class: "lesson-term symbol" }, part[0], element("sub", {}, part[2])) : part,
    );

/** Plain text and live numbers alternate. */
const prose = (parts) =>
  parts.flatMap((part, index) => (index % 2 ? element("b", { class: "live-number" }, part) : typeset(part)));

export function lessonCard({ predict, go, restore, close }) {
  const title = element("h2", { id: "lesson-title" });
  const place = element("span", { class: "lesson-place" });
  const question = element("p", { class: "lesson-question lesson-text", id: "lesson-question", tabindex: -1 });
  const choices = element("div", { class: "lesson-choices", role: "group", "aria-labelledby": question.id });
  const verdict = element("strong", { class: "lesson-verdict" });
  const explanation = element("span", { class: "lesson-explanation lesson-text" });
  const outcome = element("p", { class: "lesson-outcome", tabindex: -1 }, verdict, " ", explanation);
  const hint = element(
    "p",
    { class: "lesson-hint" },
    "Make your prediction. The lesson then moves the marked controls, and explains what happened.",
  );
  const warning = element("span", { role: "status" });
  const wayBack = button("arrow-counterclockwise", "Back to the lesson's values", restore);
  const caveat = element("div", { class: "lesson-caveat" }, warning, wayBack);
  const previous = iconButton("chevron-left", "Previous step", () => go(-1));
  const next = button(null, "Next step", () => go(1), "btn-primary");
  const finish = button(null, "Finish", () => close(true), "btn-primary");
  const leave = iconButton("x-lg", "Close the lesson", () => close());
  const node = element(
    "section",
    { class: "lesson", "aria-labelledby": title.id },
    element(
      "div",
      { class: "lesson-ask" },
      element("header", {}, icon("mortarboard-fill"), title, place),
      question,
      choices,
    ),
    element("div", { class: "lesson-tell" }, hint, outcome, caveat),
    element("div", { class: "lesson-moves" }, next, finish, element("div", {}, previous, leave)),
  );

  function doubt(text, overturned = Boolean(text)) {
    assign(warning, "textContent", text);
    assign(wayBack, "hidden", !text);
    node.classList.toggle("overturned", overturned);
  }

  function explain({ explanation: parts, holds, own_files: ownFiles }) {
    const numbers = explanation.querySelectorAll(".live-number");
    // Only the numbers change within a step, so a term that has the focus keeps it.
    if (numbers.length && parts.length === 2 * numbers.length + 1)
      numbers.forEach((number, index) => assign(number, "textContent", parts[2 * index + 1]));
    else explanation.replaceChildren(...prose(parts));
    if (!holds) doubt(`With your ${ownFiles ? "own file" : "changes"}, this explanation no longer holds.`);
    else doubt(ownFiles ? "These numbers use your own file." : "", false);
  }

  function choice(text, index, answer, prediction) {
    const option = button(null, text, () => predict(index));
    if (prediction === null) return option;
    option.disabled = true;
    if (index !== answer && index !== prediction) return option;
    option.classList.add("marked", index === answer ? "tone-good" : "tone-bad");
    option.prepend(icon(index === answer ? "check-circle-fill" : "x-circle-fill"));
    return option;
  }

  function show(told, step, prediction) {
    const [predicted, last, right] = [prediction !== null, step === told.steps - 1, prediction === told.answer];
    title.textContent = told.title;
    place.textContent = `Step ${step + 1} of ${told.steps}`;
    question.replaceChildren(...prose(told.question));
    choices.replaceChildren(...told.choices.map((text, index) => choice(text, index, told.answer, prediction)));
    verdict.className = `lesson-verdict tone-${right ? "good" : "bad"}`;
    verdict.replaceChildren(
      right ? "Right." : "Not so.",
      element("span", { class: "visually-hidden" }, ` The answer is: ${told.choices[told.answer]}.`),
    );
    [hint.hidden, outcome.hidden, previous.disabled] = [predicted, !predicted, step === 0];
    [next.hidden, finish.hidden] = [!predicted || last, !predicted || !last];
    explanation.replaceChildren();
    if (predicted) explain(told);
    else doubt("");
  }

  return {
    node,
    show,
    explain,
    doubt,
    focus: () => (outcome.hidden ? question : outcome).focus({ preventScroll: true }),
  };
}
