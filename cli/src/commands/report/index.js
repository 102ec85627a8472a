// @ts-check
"use strict";

{
  const index = /** @type {HTMLDetailsElement} */ (document.getElementById("index"));
  const filter = /** @type {HTMLInputElement} */ (index.querySelector("input"));
  // Without room at the side, the list would stand between the reader and the page.
  const narrow = matchMedia("(max-width: 1099px)");
  index.open = !narrow.matches;
  narrow.onchange = () => (index.open = !narrow.matches);
  filter.hidden = false;
  filter.oninput = () => {
    for (const link of index.querySelectorAll("a")) {
      link.hidden = !link.text.toLowerCase().includes(filter.value.trim().toLowerCase());
    }
  };
}
