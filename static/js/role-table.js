import "./lazy-options.js";

// The search can hide rows that are ticked. This runs after site.js has ticked everyone shown.
window.addEventListener("change", () => {
  document.getElementById("ticked-count").value = document.querySelectorAll("[name=ticked]:checked").length;
});
