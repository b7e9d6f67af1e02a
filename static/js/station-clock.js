// The timer's clock. It goes by the time of day, so a slow tab or a reload costs it nothing.
import { formatClock } from "./drill-clock.js";
import { setText, showOnly, stored } from "./page.js";
import { allowSound, isSoundAllowed, sound } from "./station-sound.js";

const CALL_MS = 3000;

const clock = document.querySelector(".clock");
const find = (selector) => clock.querySelector(selector);
const { drill, rounds, cards, seconds } = clock.dataset;
const cardMs = seconds * 1000;
const roundMs = cards * cardMs;
const totalMs = rounds * roundMs;

// `banked` is the time run before `since`, which is null while the clock stands still.
const unstarted = { banked: 0, since: null };
const state = stored(`clock:${drill}:${cards}:${seconds}`, unstarted);

function elapsed() {
  const { banked, since } = state.get();
  return Math.max(0, Math.min(totalMs, banked + (since === null ? 0 : Date.now() - since)));
}

const isRunning = () => state.get().since !== null && elapsed() < totalMs;
const currentRound = () => Math.floor(elapsed() / roundMs);
let cardsPassed = Math.floor(elapsed() / cardMs);

function set(banked, running) {
  state.set({ banked, since: running ? Date.now() : null });
  cardsPassed = Math.floor(banked / cardMs);
}

function goToRound(index) {
  const running = isRunning();
  set(Math.max(0, Math.min(index, rounds)) * roundMs, running);
  if (running) sound(index < rounds ? "next" : "finished");
}

function currentCall(time) {
  if (time === totalMs) return "finished";
  if (!isRunning()) return time ? "paused" : "ready";
  if (time % roundMs < CALL_MS) return time < roundMs ? "start" : "next";
  return cards > 1 ? "card" : "";
}

function tick() {
  const time = elapsed();
  const passed = Math.floor(time / cardMs);
  if (passed > cardsPassed) {
    const rotates = Math.floor(passed / cards) > Math.floor(cardsPassed / cards);
    sound(time === totalMs ? "finished" : rotates ? "next" : "card");
  }
  cardsPassed = passed;

  const call = currentCall(time);
  const left = call === "finished" ? 0 : Math.ceil((roundMs - (time % roundMs)) / 1000);
  setText(find("[role=timer]"), formatClock(left));
  setText(find("[data-round]"), Math.min(currentRound() + 1, rounds));
  setText(find("[data-card]"), (passed % cards) + 1);
  showOnly(clock, "call", call);
  clock.classList.toggle("calling", call === "start" || call === "next");
  find("progress").value = time / 1000;
  find("[data-do=start]").hidden = isRunning() || call === "finished";
  find("[data-do=pause]").hidden = !isRunning();
  find("[data-sleepy]").hidden = call !== "ready" || "wakeLock" in navigator;
  find("[data-silent]").hidden = !isRunning() || isSoundAllowed();
}

// Only HTTPS and this computer's own address are offered a wake lock.
function keepAwake() {
  if (isRunning()) navigator.wakeLock?.request("screen").catch(() => {});
}

const actions = {
  start() {
    if (elapsed() === totalMs) return;
    sound(elapsed() % roundMs ? "card" : "next");
    set(elapsed(), true);
    keepAwake();
  },
  pause: () => set(elapsed(), false),
  back: () => goToRound(currentRound() - 1),
  skip: () => goToRound(currentRound() + 1),
  test: () => sound("next"),
  reset(button) {
    if (elapsed() === totalMs || confirm(button.dataset.question)) state.set(unstarted);
  },
  fill: () => (document.fullscreenElement ? document.exitFullscreen() : clock.requestFullscreen()),
};

clock.addEventListener("click", (event) => {
  allowSound();
  const button = event.target.closest("[data-do]");
  if (button) actions[button.dataset.do](button);
  tick();
  // Start and Pause take each other's place, and the focus with it.
  if (button?.hidden) find(isRunning() ? "[data-do=pause]" : "[data-do=start]").focus();
});
// The space bar starts and pauses, whichever button was clicked last. Enter presses the others.
for (const type of ["keydown", "keyup"]) {
  addEventListener(type, (event) => {
    if (event.key !== " ") return;
    event.preventDefault();
    if (type === "keydown" && !event.repeat) find(isRunning() ? "[data-do=pause]" : "[data-do=start]").click();
  });
}
document.addEventListener("visibilitychange", keepAwake);

find("[data-do=fill]").hidden = !document.fullscreenEnabled;
setInterval(tick, 100);
tick();
keepAwake();
