// A student's way through a lesson: which step, what was predicted, and the values to give back at the end.
import { Refusal, call } from "../api.js";
import { thisTab } from "../storage.js";
import { notify, reporting } from "../widgets.js";
import { lessonCard } from "./card.js";
import { showCharts, spotlight } from "./spotlight.js";

const REST_MS = 150;

export class Course {
  /** {lesson, step, predictions, score, own}, kept for as long as the tab is open. Null while no lesson runs. */
  #progress = null;
  /** The server's telling of the step (components/web/routes/lessons.py). */
  #told = null;
  /** Counts moves between steps, so that a late answer about an earlier one is dropped. */
  #turn = 0;
  #timer = null;
  #asking = false;
  #followed = null;

  constructor(root, session, opener) {
    Object.assign(this, { root, session, opener, key: `lesson.${session.page.name}` });
    this.card = lessonCard({
      predict: (choice) => this.#predict(choice),
      go: reporting((by) => this.#go({ ...this.#progress, step: this.#progress.step + by })),
      restore: () => this.#set(),
      close: (finished) => this.close(finished),
    });
    session.on("change", () => this.#follow());
    session.on("painted", () => this.#follow());
  }

  get #prediction() {
    return this.#progress.predictions[this.#progress.step] ?? null;
  }

  begin(lesson) {
    const own = this.#progress?.own ?? { state: this.session.state, tab: this.session.tab };
    return this.#go({ lesson, step: 0, predictions: [], score: 0, own });
  }

  /** After a reload the address holds the values, the student's changes included, so they stay as they are. */
  async resume() {
    const progress = (this.#progress = thisTab.read(this.key, null));
    try {
      if (!(await this.#fetch(progress))) return;
    } catch (error) {
      this.close();
      throw error;
    }
    this.#show();
    this.#follow();
  }

  close(finished = false) {
    const { own, score, predictions } = this.#progress;
    if (finished) notify(`You predicted ${score} of ${predictions.length}. Your own values are back.`);
    this.#turn++;
    this.#progress = this.#told = null;
    thisTab.write(this.key, null);
    this.card.node.remove();
    this.root.classList.remove("teaching");
    spotlight(this.root, []);
    this.#open(own);
    (this.opener.offsetParent ? this.opener : this.root.querySelector("#result")).focus();
  }

  #ask({ lesson, step }, state = null) {
    return call("POST", `${this.session.page.name}/lessons/step`, { lesson, step, state });
  }

  async #fetch(progress) {
    const turn = ++this.#turn;
    const told = await this.#ask(progress);
    if (turn !== this.#turn || this.session.signal.aborted) return false;
    this.#turn++;
    [this.#progress, this.#told] = [progress, told];
    return true;
  }

  async #go(progress) {
    if (await this.#fetch(progress)) this.#set();
  }

  #predict(choice) {
    this.#progress.predictions[this.#progress.step] = choice;
    if (choice === this.#told.answer) this.#progress.score++;
    this.#set();
  }

  #open({ state, tab }) {
    this.session.open(state);
    this.session.showTab(tab);
  }

  /** Puts the page in the step's own state: its start, or what follows the prediction. */
  #set() {
    this.#turn++;
    const place = this.#prediction === null ? this.#told.start : this.#told.moved;
    this.#open(place);
    this.#show();
    this.#followed = this.#situation(place.state);
    this.card.focus();
  }

  #show() {
    const { root, session, card } = this;
    thisTab.write(this.key, this.#progress);
    if (!card.node.isConnected) root.querySelector(".page-heading").after(card.node);
    root.classList.add("teaching");
    card.show(this.#told, this.#progress.step, this.#prediction);
    spotlight(root, this.#told.names, this.#prediction !== null);
    showCharts(root, session);
  }

  #situation(state = this.session.state) {
    return JSON.stringify([state, this.session.context.files]);
  }

  /** The sliders go first: the numbers are asked for once they rest, one request at a time, from a cached result. */
  #follow() {
    clearTimeout(this.#timer);
    if (!this.#told || this.#prediction === null) return;
    this.#timer = setTimeout(() => this.#catchUp(), REST_MS);
  }

  async #catchUp() {
    const { session, card } = this;
    const [turn, situation] = [this.#turn, this.#situation()];
    if (!this.#told || this.#prediction === null || session.signal.aborted) return;
    if (this.#asking || session.busy || situation === this.#followed) return;
    this.#asking = true;
    try {
      const told = await this.#ask(this.#progress, session.state);
      if (turn === this.#turn) card.explain(told);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (turn === this.#turn) card.doubt("These numbers are out of date: the page has no result for your values.");
    } finally {
      if (turn === this.#turn) this.#followed = situation;
      this.#asking = false;
      this.#follow();
    }
  }
}
