// An incident's map. A click goes to the server through the form, and its answer is drawn.
import "./fresh-values.js";
import { addMarker, openMap, spellPosition } from "./hospital-map.js";
import { outline, readJson, show, token } from "./map.js";

const ROUTE = { color: token("brand"), weight: 4, opacity: 0.6, interactive: false };
const CHOSEN_ROUTE = { color: token("brand-dark"), weight: 7, opacity: 1 };
const CLOSED = { color: token("alert"), weight: 7, opacity: 1, interactive: false };
const AREA = { color: token("alert"), weight: 2, fillOpacity: 0.15, interactive: false };
const DOUBLE_CLICK_MS = 250;

const element = document.getElementById("map");
const form = document.getElementById("click");
const answer = document.getElementById("answer");
const map = openMap(element);
const layer = L.featureGroup().addTo(map);
const routes = new Map();
let pen = null;
let waitingClick = null;

function drawClosure({ name, geometry, lines, is_slowed: isSlowed }) {
  L.polyline(lines, { ...CLOSED, ...(isSlowed && { dashArray: "2 10" }) }).addTo(layer);
  if (geometry.type === "Polygon") outline(geometry, AREA).addTo(layer);
  else addMarker(layer, { at: [...geometry.coordinates].reverse(), name, label: isSlowed ? "!" : "–", kind: "closed" });
}

function draw() {
  const { incident, start, hospitals, closures } = readJson("drawn");
  layer.clearLayers();
  routes.clear();
  for (const hospital of hospitals) {
    if (hospital.route) routes.set(String(hospital.id), L.polyline(hospital.route, ROUTE).addTo(layer));
    addMarker(layer, hospital);
  }
  choose();
  closures.forEach(drawClosure);
  if (start) L.polyline([incident, start], { ...ROUTE, color: token("ink"), weight: 2, dashArray: "4 5" }).addTo(layer);
  if (incident) addMarker(layer, { at: incident, label: "×", kind: "incident" });
  return incident;
}

/** Brings out one hospital's route: the nearest's, unless a row is pointed at. */
function choose(event) {
  const row = event?.target.closest("[data-hospital]");
  const chosen = row ? routes.get(row.dataset.hospital) : routes.values().next().value;
  routes.forEach((route) => route.setStyle(route === chosen ? CHOSEN_ROUTE : ROUTE));
}

function send({ position = "", area = "" }) {
  form.elements.position.value = position;
  form.elements.area.value = area;
  form.requestSubmit();
  form.elements.area.value = "";
}

// A double click zooms in, as one does before closing a road, and must not close one on the way.
map.on("click", ({ latlng }) => {
  clearTimeout(waitingClick);
  if (!pen) waitingClick = setTimeout(() => send({ position: spellPosition(latlng) }), DOUBLE_CLICK_MS);
});
map.on("dblclick", () => clearTimeout(waitingClick));

document.getElementById("draw").addEventListener("click", () => {
  pen?.disable();
  pen = new L.Draw.Polygon(map, { shapeOptions: AREA, showArea: false });
  pen.enable();
  element.scrollIntoView({ block: "nearest" });
});
map.on(L.Draw.Event.CREATED, ({ layer: area }) => send({ area: JSON.stringify(area.toGeoJSON(7).geometry) }));
map.on(L.Draw.Event.DRAWSTOP, () => {
  // The click that ends the drawing has yet to reach the map.
  const finished = pen;
  setTimeout(() => pen === finished && (pen = null), DOUBLE_CLICK_MS);
});

form.addEventListener("change", ({ target }) => {
  const { incident } = readJson("drawn");
  if (target.name === "action") pen?.disable();
  if (target.name === "on_motorway" && incident) send({ position: spellPosition(L.latLng(incident)) });
});

answer.addEventListener("mouseover", choose);
answer.addEventListener("focusin", choose);
answer.addEventListener("htmx:afterSwap", ({ detail }) => {
  const incident = draw();
  const wasPlaced = detail.requestConfig.elt === form && form.elements.action.value === "incident";
  if (wasPlaced && readJson("drawn").start) map.panInside(incident, { padding: [20, 20] });
});

if (draw() && routes.size) {
  const nearest = [...routes.values()].slice(0, 5);
  show(map, L.featureGroup(nearest).getBounds(), { maxZoom: 16 });
}
element.classList.add("pointing");
element.dataset.ready = "";
