// A responder's page in a quick drill: one tap examines a patient, and a second treats or tags.
// Findings follow the clock and the treatments, even with no signal.
import { setText } from "../page.js";
import { drawLog, fromTemplate, offerUndo, recorded } from "./log.js";
import { clock, record, startSync, state, undo } from "./sync.js";
import "./secure.js";

const [grid, sheet, review, line, toast] = ["patients", "sheet", "review", "line", "toast"].map((id) => document.getElementById(id));
const treatments = [...document.getElementById("treatments").children];
const colourNames = Object.fromEntries([...sheet.querySelectorAll("[name=tag]")].map((button) => [button.value, button.textContent]));
let chosen = null;
let drawnFindings = null;
let drawnReview = null;

const hasStarted = () => clock.reading.phase !== "not_started";
const isOffline = () => line.classList.contains("troubled");
const mayPlay = () => !state.review && (hasStarted() || isOffline());

/** Everyone's tags and treatments by patient, with what the server has not heard from this phone laid over. */
function entriesByPatient() {
  const news = recorded().filter((entry) => entry.isNews);
  const isKept = ({ key }) => !news.some(({ uid }) => uid.startsWith(key));
  const heard = state.patients.flatMap(({ label, entries }) => entries.filter(isKept).map((entry) => ({ ...entry, patient: label })));
  const own = news.filter((entry) => (hasStarted() ? entry.counts : entry.fate !== "withdrawn"));
  const all = [...heard, ...own].sort((a, b) => a.seconds - b.seconds);
  return (label) => all.filter((entry) => entry.patient === label);
}

const tagOf = (entries) => entries.filter(({ kind }) => kind === "triaged").at(-1)?.value;

/** The browser's own digests need HTTPS, which a laptop in the field may not have. */
function crc32(text) {
  let sum = -1;
  for (const byte of new TextEncoder().encode(text)) {
    sum ^= byte;
    for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? 0xedb88320 : 0);
  }
  return ~sum >>> 0;
}

/** A change comes with a checksum of the treatment that prevents it, so that the answer cannot be read off. */
function findingsNow(patient, entries) {
  const isPrevented = ({ unless, from_s }, index) =>
    entries.some(({ match, seconds }) => match && seconds < from_s && crc32(`${patient.label}:${index}:${match}`) === unless);
  const happened = patient.changes.map((change, index) => Number(change.from_s <= clock.seconds() && !isPrevented(change, index)));
  return patient.findings[happened.join("")];
}

function paint(badge, colour) {
  badge.className = `triage triage-${colour}`;
  setText(badge, colourNames[colour] ?? "");
  badge.hidden = !colour;
}

function drawSheet(entries) {
  const now = findingsNow(chosen, entries);
  const content = JSON.stringify(now);
  paint(sheet.querySelector("[data-tag]"), tagOf(entries));
  for (const button of treatments) button.setAttribute("aria-pressed", entries.some(({ match }) => match === button.dataset.match));
  if (content === drawnFindings) return;
  if (drawnFindings) navigator.vibrate?.([300, 100, 300]);
  drawnFindings = content;
  sheet.querySelector("[data-changed]").hidden = content === JSON.stringify(chosen.findings["0".repeat(chosen.changes.length)]);
  sheet.querySelector("[data-vital-signs]").textContent = now.vital_signs;
  sheet.querySelector("tbody").replaceChildren(
    ...now.lines.map((cells) => {
      const row = fromTemplate("finding-row");
      cells.forEach((text, index) => (row.children[index].textContent = text));
      return row;
    }),
  );
}

function reviewRow({ label, tag, right, verdict, why }) {
  const row = fromTemplate("review-row");
  for (const [name, text] of Object.entries({ label, verdict, why })) row.querySelector(`[data-${name}]`).textContent = text;
  paint(row.querySelector("[data-right]"), right);
  paint(row.querySelector("[data-tag]"), tag);
  row.querySelector("[data-own]").hidden = !tag;
  row.querySelector("[data-mistake]").hidden = tag === right;
  return row;
}

function drawReview() {
  review.hidden = !state.review;
  document.getElementById("scene").hidden = Boolean(state.review);
  if (JSON.stringify(state.review) === drawnReview) return;
  drawnReview = JSON.stringify(state.review);
  if (state.review) toast.hidden = true;
  review.querySelector("p").textContent = state.review?.summary ?? "";
  review.querySelector("ol").replaceChildren(...(state.review?.patients ?? []).map(reviewRow));
}

function draw() {
  const entriesOf = entriesByPatient();
  state.patients.forEach(({ label }, index) => {
    const tile = grid.children[index] ?? grid.appendChild(fromTemplate("patient-tile"));
    const given = new Set(entriesOf(label).filter(({ kind }) => kind === "treated").map(({ value }) => value));
    Object.assign(tile, { value: label, disabled: !mayPlay() });
    setText(tile.querySelector("b"), label);
    setText(tile.querySelector("small"), [...given].join(", "));
    paint(tile.querySelector(".triage"), tagOf(entriesOf(label)));
  });
  document.getElementById("unheard-start").hidden = !isOffline();
  if (!mayPlay()) sheet.close();
  if (sheet.open) drawSheet(entriesOf(chosen.label));
  drawReview();
}

function examine(label) {
  const patient = state.patients.find((each) => each.label === label);
  if (!patient || !mayPlay()) return;
  [chosen, drawnFindings] = [patient, null];
  for (const name of ["label", "who", "story"]) sheet.querySelector(`[data-${name}]`).textContent = chosen[name];
  if (!sheet.open) sheet.showModal();
  draw();
}

function examineScanned() {
  const number = /^#patient=(\d+)$/.exec(location.hash)?.[1];
  if (!number) return;
  history.replaceState(null, "", location.pathname);
  examine(number);
}

function note(kind, { value, textContent, dataset }) {
  const words = `${sheet.querySelector("h2").firstChild.textContent}${chosen.label} · ${textContent}`;
  return record({ kind, value, match: dataset.match, patient: chosen.label, seconds: clock.seconds(), words });
}

grid.addEventListener("click", ({ target }) => examine(target.closest("button")?.value));
sheet.addEventListener("submit", ({ submitter }) => submitter.name && offerUndo(note("triaged", submitter)));
// The sheet stays open for the tag. A second tap takes back a treatment that this phone gave.
for (const button of treatments) {
  button.addEventListener("click", () => {
    const isGiven = (each) => each.getAttribute("aria-pressed") === "true";
    const { match, implies } = button.dataset;
    if (isGiven(button)) recorded().filter((entry) => entry.patient === chosen.label && entry.match === match && entry.fate !== "withdrawn").forEach(undo);
    else treatments.filter((each) => [match, implies].includes(each.dataset.match) && !isGiven(each)).forEach((each) => note("treated", each));
  });
}

startSync({
  onChange() {
    draw();
    drawLog();
  },
});
setInterval(() => sheet.open && draw(), 500);
examineScanned();
addEventListener("hashchange", examineScanned);
