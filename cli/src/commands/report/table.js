// @ts-check
"use strict";

/** @typedef {[sign: string, left: number, right: number, reason: string, rule: number | null]} Fact */
/** @typedef {{ title: string, filter: string, first: number, status: HTMLElement }} Axis */

/** How many rows or columns are drawn at once. */
const WINDOW = 60;
const SIGNS = ["", "<", "=", "<=", ">", "<>", "=>", "<=>"];

/** @type {(id: string) => HTMLElement} */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {{ symbols: string[], rows: string[], conflicts: [number, number][], terminals: number[], sets: number[][], rules: [text: string, line: number][], facts: Fact[] }} */
const data = JSON.parse(byId("data").textContent ?? "");
const conflicts = new Set(data.conflicts.map(String));
/** Few nonterminals are related to one another, so a large table starts with its terminals. */
const order = [...new Set([...(data.symbols.length > WINDOW ? data.terminals : []), ...data.symbols.keys()])];

/**
 * Adds an element. Names only ever go in as text.
 * @param {HTMLElement} parent @param {string} tag @param {string} [text] @returns {HTMLElement}
 */
function add(parent, tag, text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  return element;
}

/** The positions of the symbols that an axis's filter lets through. @param {Axis} axis @returns {number[]} */
function filtered(axis) {
  const words = axis.filter.toLowerCase().split(/\s+/).filter(Boolean);
  return order.filter(
    (at) => words.length === 0 || words.some((word) => data.symbols[at].toLowerCase().includes(word)),
  );
}

/** Those that are drawn. @param {Axis} axis @param {number[]} matching @returns {number[]} */
function visible(axis, matching) {
  axis.first = Math.max(0, Math.min(axis.first, Math.floor((matching.length - 1) / WINDOW) * WINDOW));
  const shown = matching.slice(axis.first, axis.first + WINDOW);
  axis.status.textContent = shown.length ? `${axis.first + 1}–${axis.first + shown.length} of ${matching.length}` : "none";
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
  const facts = data.facts.filter((fact) => data.sets[fact[1]].includes(row) && data.sets[fact[2]].includes(column));
  const lines = facts.map(([sign, , , reason, rule]) => {
    const [source, line] = rule === null ? ["", 0] : data.rules[rule];
    const text = reason.replace(/[\u0001\u0002]/g, (mark) => (mark === "\u0001" ? left : right));
    return `${left} ${sign} ${right}  from ${source}${text}${line ? `  (line ${line})` : ""}`;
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
  /** @type {(row: number, column: number) => boolean} */
  const matters = (row, column) =>
    conflicts.has(`${row},${column}`) || (scope.value === "filled" && data.rows[row][column] !== "0");
  const [all, candidates] = [scope.value === "all", filtered(columns)];
  const shownRows = visible(rows, filtered(rows).filter((row) => all || candidates.some((at) => matters(row, at))));
  const shownColumns = visible(columns, candidates.filter((at) => all || shownRows.some((row) => matters(row, at))));
  grid.replaceChildren();
  const header = add(add(grid, "thead"), "tr");
  const names = shownColumns.map((at) => data.symbols[at]);
  header.classList.toggle("upright", names.some((name) => name.length > 5));
  ["", ...names].forEach((name) => (add(add(header, "th"), "span", name).title = name));
  const body = add(grid, "tbody");
  for (const row of shownRows) {
    const line = add(body, "tr");
    add(add(line, "th"), "span", data.symbols[row]).title = data.symbols[row];
    for (const column of shownColumns) {
      const cell = add(line, "td", SIGNS[Number(data.rows[row][column])]);
      cell.dataset.signs = cell.textContent ?? "";
      cell.classList.toggle("conflict", conflicts.has(`${row},${column}`));
      cell.onclick = cell.onfocus = () => explain(cell, row, column);
      cell.tabIndex = cell.textContent ? 0 : -1;
    }
  }
}

const rows = makeAxis("Rows");
const columns = makeAxis("Columns");
const scope = /** @type {HTMLSelectElement} */ (add(add(byId("controls"), "label", "Show "), "select"));
scope.add(new Option("all rows and columns", "all"));
scope.add(new Option("those with a relation", "filled"));
if (conflicts.size > 0) scope.add(new Option("those with a conflict", "conflicts"));
// A window on a large table would mostly be blank.
if (data.symbols.length > WINDOW) scope.selectedIndex = scope.length - 1;
scope.onchange = draw;
draw();
