// The restraint that a joint's members give, by the chosen code's rules.

const JOINTS = { a: "top", b: "bottom" };
const GIRDERS = [1, 2, 3, 4];

function addMemberRow(table, id, title, isGirder) {
  const row = add(table, "tr", {});
  add(row, "th", { scope: "row" }, title);
  for (const part of ["I", "L"]) {
    const attributes = { id: `${id}-${part}`, "aria-label": `${title}, ${part}`, maxlength: 40, inputmode: "decimal" };
    add(add(row, "td", {}), "input", attributes);
  }
  const last = add(row, "td", {});
  if (isGirder) {
    const choice = add(last, "select", { id: `${id}-far`, "aria-label": `${title}, far end` });
    for (const end of DATA.farEnds) add(choice, "option", { value: end }, end);
  }
  add(row, "td", { id: `${id}-m` });
}

function addMemberRows(table) {
  addMemberRow(table, "own", "This column", false);
  for (const [end, name] of Object.entries(JOINTS)) {
    addMemberRow(table, `${end}-column`, end === "a" ? "Column above" : "Column below", false);
    for (const n of GIRDERS) addMemberRow(table, `${end}-girder${n}`, `Girder ${n}, ${name}`, true);
  }
}

/** I/L; undefined for an empty row, and NaN for one that is half filled or wrong. */
function stiffnessOf(id) {
  const [inertia, length] = ["I", "L"].map((part) => {
    const { value, problem } = readNumber(byId(`${id}-${part}`).value);
    return problem || !(value === undefined || (value > 0 && value < Infinity)) ? NaN : value;
  });
  return inertia === undefined && length === undefined ? undefined : inertia / length;
}

/** {g, remarks}, or {problem}; or undefined, if the joint has no members. */
function jointFromMembers(end, code, frame) {
  const ids = GIRDERS.map((n) => `${end}-girder${n}`);
  for (const [n, id] of ids.entries()) {
    byId(`${id}-m`).textContent = "";
    // A further row appears when the one before it is in use.
    const used = ids.slice(Math.max(n - 1, 0)).some((other) => stiffnessOf(other) !== undefined);
    byId(`${id}-m`).parentElement.hidden = n > 0 && !used;
  }
  const girders = ids.filter((id) => stiffnessOf(id) !== undefined);
  const other = stiffnessOf(`${end}-column`);
  if (!code || (!girders.length && other === undefined)) return undefined;
  if (!frame) return { problem: "Choose the frame: the girders' factors depend on it." };
  const columns = stiffnessOf("own") + (other ?? 0);
  if (!girders.length) return { problem: "Give this joint a girder, or clear its other column." };
  let total = 0;
  const remarks = new Set();
  for (const id of girders) {
    const { own = NaN, inG = NaN, warning } = code.girders[frame][byId(`${id}-far`).value] ?? {};
    byId(`${id}-m`).textContent = String(Number(own.toPrecision(3)));
    total += inG * stiffnessOf(id);
    if (warning) remarks.add(warning);
  }
  const g = columns / total;
  if (Number.isNaN(g)) return { problem: "This column and each member need I and L, as numbers above 0, and a girder its far end." };
  const least = toG(code.least, code.measure, frame);
  if (code.least > 0 && g < least) remarks.add(`It is raised to ${code.least}, the least that the code recommends.`);
  return { g: code.least > 0 ? Math.max(g, least) : g, remarks: [...remarks].join(" ") };
}
