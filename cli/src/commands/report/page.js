// @ts-check
"use strict";

/** @typedef {[sign: string, left: number[], right: number[], reason: string, line: number | null]} Fact */
/** @typedef {{ title: string, filter: string, first: number, status: HTMLElement }} Axis */

/** How many rows or columns are drawn at once. */
const WINDOW = 60;
const SIGNS = ["", "<", "=", "<=", ">", "<>", "=>", "<=>"];

/** @type {(id: string) => HTMLElement} */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {{ symbols: string[], rows: string[], conflicts: [number, number][], facts: Fact[] }} */
const data = JSON.parse(byId("data").textContent ?? "");
const conflicts = new Set(data.conflicts.map(String));

/**
 * Adds an element. Names only ever go in as text.
 * @param {HTMLElement} parent @param {string} tag @param {string} [text] @returns {HTMLElement}
 */
function add(parent, tag, text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  return element;
}

/** The positions of the symbols to draw on an axis. @param {Axis} axis @returns {number[]} */
function visible(axis) {
  const words = axis.filter.toLowerCase().split(/\s+/).filter(Boolean);
  const matching = [...data.symbols.keys()].filter(
    (at) => words.length === 0 || words.some((word) => data.symbols[at].toLowerCase().includes(word)),
  );
  axis.first = Math.max(0, Math.min(axis.first, Math.floor((matching.length - 1) / WINDOW) * WINDOW));
  const shown = matching.slice(axis.first, axis.first + WINDOW);
  axis.status.textContent = shown.length ? ` ${axis.first + 1}–${axis.first + shown.length} of ${matching.length}` : " none";
  return shown;
}

/** @param {string} title @returns {Axis} */
function makeAxis(title) {
  const box = add(byId("controls"), "div");
  const input = /** @type {HTMLInputElement} */ (add(add(box, "label", `${title} `), "input"));
  const buttons = [add(box, "button", "Previous"), add(box, "button", "Next")];
  const axis = { title, filter: "", first: 0, status: add(box, "span") };
  input.type = "search";
  input.placeholder = "filter by name";
  input.oninput = () => {
    [axis.filter, axis.first] = [input.value, 0];
    draw();
  };
  buttons.forEach((button, index) => {
    button.hidden = data.symbols.length <= WINDOW;
    button.onclick = () => {
      axis.first += index ? WINDOW : -WINDOW;
      draw();
    };
  });
  return axis;
}

/** @param {HTMLElement} cell @param {number} row @param {number} column @returns {void} */
function explain(cell, row, column) {
  document.querySelector("td.chosen")?.classList.remove("chosen");
  cell.classList.add("chosen");
  const [left, right] = [data.symbols[row], data.symbols[column]];
  const facts = data.facts.filter((fact) => fact[1].includes(row) && fact[2].includes(column));
  const lines = facts.map(([sign, , , reason, line]) => {
    const text = reason.replace(/[\u0001\u0002]/g, (mark) => (mark === "\u0001" ? left : right));
    return `${left} ${sign} ${right}  from ${text}${line ? `  (line ${line})` : ""}`;
  });
  const signs = cell.textContent ?? "";
  if (facts.some(([sign]) => !signs.includes(sign))) {
    lines.push(signs ? `The declared levels settle this cell for ${signs}.` : "nonassoc makes this cell an error.");
  }
  byId("reasons").textContent = [...new Set(lines)].join("\n") || `No rule lets ${right} come after ${left}.`;
}

/** @returns {void} */
function draw() {
  const grid = byId("grid");
  const shownColumns = visible(columns);
  grid.replaceChildren();
  const header = add(add(grid, "thead"), "tr");
  ["", ...shownColumns.map((at) => data.symbols[at])].forEach((name) => add(header, "th", name));
  const body = add(grid, "tbody");
  for (const row of visible(rows)) {
    const line = add(body, "tr");
    add(line, "th", data.symbols[row]);
    for (const column of shownColumns) {
      const cell = add(line, "td", SIGNS[Number(data.rows[row][column])]);
      cell.classList.toggle("conflict", conflicts.has(`${row},${column}`));
      cell.onclick = cell.onfocus = () => explain(cell, row, column);
      cell.tabIndex = cell.textContent ? 0 : -1;
    }
  }
}

const rows = makeAxis("Rows");
const columns = makeAxis("Columns");
draw();
