// A list with `data-options` copies its options from that element when it is first used: many full lists would be slow to open.
function offerOptions({ target }) {
  if (!target.matches("select[data-options]")) return;
  const present = new Set([...target.options].map((option) => option.value));
  const source = document.getElementById(target.dataset.options);
  delete target.dataset.options;
  for (const { text, value } of source.options) {
    if (!present.has(value)) target.append(new Option(text, value));
  }
}

for (const use of ["pointerover", "pointerdown", "focusin"]) document.body.addEventListener(use, offerOptions);
// The keyboard may have reached a list before this script came.
offerOptions({ target: document.activeElement });
