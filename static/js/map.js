// A Leaflet map with tracks, areas and a scale bar, on the base map or else on a grid.
import { requestOk } from "./poller.js";

export const token = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
export const AREA_STYLE = { color: token("brand"), weight: 2, fillOpacity: 0.08 };
const TRACKS_TIMEOUT_MS = 120_000;
const NAMES_FROM_ZOOM = 16;
const LEAST_MAP_WIDTH_M = 20_000;

// Leaflet takes a string for HTML, and names are users' text.
export const asText = (text) => Object.assign(document.createElement("span"), { textContent: text });

const Grid = L.GridLayer.extend({
  createTile() {
    const tile = Object.assign(document.createElement("canvas"), { width: 256, height: 256 });
    const pen = tile.getContext("2d");
    pen.fillStyle = "#e6ebf0";
    for (let at = 0; at < 256; at += 64) {
      pen.fillRect(at, 0, 1, 256);
      pen.fillRect(0, at, 256, 1);
    }
    return tile;
  },
});

export const readJson = (id) => JSON.parse(document.getElementById(id)?.textContent ?? "null");

/** The connected roads, if an extract has been imported. */
export function regionBounds() {
  const bounds = readJson("base-map")?.bounds;
  return bounds && L.latLngBounds(bounds);
}

/** Online tiles lie over the extract's own, which show wherever those fail to load. */
function addBaseMap(map) {
  const { offline, online } = readJson("base-map") ?? {};
  new Grid({ maxZoom: 21 }).addTo(map);
  if (offline || online) L.control.attribution({ prefix: false }).addTo(map);
  if (offline) {
    const bounds = regionBounds().pad(1).extend(regionBounds().getCenter().toBounds(LEAST_MAP_WIDTH_M));
    L.tileLayer(offline.url, { maxZoom: 21, bounds, attribution: offline.credit }).addTo(map);
  }
  if (online) {
    // OpenStreetMap's servers want a Referer, which the site's own policy withholds.
    const options = { maxZoom: 21, maxNativeZoom: 19, referrerPolicy: "origin", attribution: online.credit };
    L.tileLayer(online.url, options).addTo(map);
  }
}

export function createMap(element) {
  const map = L.map(element, { attributionControl: false, maxZoom: 21, minZoom: 2, zoomSnap: 0.5, zoomAnimation: false });
  const imperial = element.dataset.units === "miles";
  L.control.scale({ imperial, metric: !imperial, maxWidth: 180, position: "topright" }).addTo(map);
  addBaseMap(map);
  map.createPane("tracks").style.zIndex = 350;
  map.on("zoomend load", () => element.classList.toggle("far", map.getZoom() < NAMES_FROM_ZOOM));
  return map;
}

export function outline(geometry, style = AREA_STYLE) {
  const depth = geometry.type === "Polygon" ? 1 : 2;
  return L.polygon(L.GeoJSON.coordsToLatLngs(geometry.coordinates, depth), { ...style });
}

// An area in several parts is named on its first.
const namedBounds = (shape) => L.latLngBounds([shape.getLatLngs()[0]].flat(2));

export function addArea(map, area) {
  const options = { permanent: true, direction: "center", className: `area-name ${area.kind}` };
  const shape = outline(area.geometry);
  // Leaflet 1.9.3 rounds away a small polygon's centre, which puts a tent's name outside the tent.
  shape.getCenter = () => namedBounds(shape).getCenter();
  return shape.bindTooltip(asText(area.name), options).addTo(map);
}

// Its name stands above it and under the people, where it hides nobody.
export function addLabelledArea(map, { geometry, name, kind }) {
  const shape = Object.assign(outline(geometry), { kind });
  shape.getCenter = () => L.latLng(namedBounds(shape).getNorth(), namedBounds(shape).getCenter().lng);
  const options = { permanent: true, direction: "top", offset: [0, 5], pane: "shadowPane", className: `area-name ${kind}` };
  return shape.bindTooltip(asText(name), options).addTo(map);
}

/** Draws the tracks, and gives their bounds and the busiest spot. */
export async function addTracks(map, url, { alone = false } = {}) {
  // A map whose tracks did not come can still be drawn on.
  const { tracks = [], busiest } = (await requestOk(url, { timeout: TRACKS_TIMEOUT_MS }).catch(() => null))?.data ?? {};
  const shared = { renderer: L.canvas({ pane: "tracks" }), interactive: false };
  const bounds = L.latLngBounds([]);
  tracks.sort((a, b) => Boolean(a.category) - Boolean(b.category));
  for (const { lines, category } of tracks) {
    const color = token(category ? `triage-${category}` : alone ? "brand" : "line-strong");
    const style = { color, weight: alone ? 2.5 : 1.5, opacity: alone || category ? 0.85 : 0.25 };
    bounds.extend(L.polyline(lines, { ...shared, ...style }).addTo(map).getBounds());
    if (category || alone) {
      const dot = { color: token("ink"), weight: 1, fillColor: color, fillOpacity: 1, radius: 4 };
      L.circleMarker(lines.at(-1).at(-1), { ...shared, ...dot }).addTo(map);
    }
  }
  return { bounds, busiest };
}

export function show(map, bounds, { padding = 40, maxZoom = 19 } = {}) {
  if (bounds.isValid()) map.fitBounds(bounds, { padding: [padding, padding], maxZoom, animate: false });
}

export function parsePlace(text) {
  const found = [...text.replaceAll("−", "-").matchAll(/(-?\d+(?:\.\d+|,\d{3,})?)\s*°?\s*([NSEW])?/gi)];
  const [lat, lon] = found.map(([, number, side]) => Number(number.replace(",", ".")) * (/[SW]/i.test(side ?? "") ? -1 : 1));
  return found.length === 2 && Math.abs(lat) <= 85 && Math.abs(lon) <= 180 ? L.latLng(lat, lon) : null;
}
