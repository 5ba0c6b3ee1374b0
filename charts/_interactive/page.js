// The state is in the fields and in the address. Everything else is drawn from them.

const ENDS = ["a", "b"];
const form = byId("form");
const nomograph = byId("nomograph");
const straightedge = add(nomograph, "g", { "aria-hidden": true });
const scales = add(nomograph, "g", { "aria-hidden": true });
const handles = Object.fromEntries(ENDS.map((end) => [end, makeHandle(end)]));
let measure = DATA.first;
let restraints = [NaN, NaN]; // as G
let frameShown = "";
let scalesShown = "";
let addressTimer;

const memberFields = () => byId("members").querySelectorAll("input, select");
const chosenFrame = () => form.elements.frame.value;

function update() {
  const frame = chosenFrame();
  const { symbols, fixed, pinned } = DATA.measures[measure];
  const known = byId("measure").value !== "" && byId("code").selectedIndex >= 0;
  const code = DATA.codes[byId("code").value];
  byId("members").hidden = !code;
  byId("measure").disabled = Boolean(code);
  byId("code-note").textContent = code?.note ?? "";
  frameShown = frame;
  restraints = ENDS.map((end, i) => {
    const joint = jointFromMembers(end, code, frame);
    if (joint || byId(end).readOnly) byId(end).value = joint?.g >= 0 ? writtenRestraint(joint.g, measure, frame, 5) : "";
    byId(end).readOnly = joint !== undefined;
    const { value, problem = "" } = joint ?? readRestraint(byId(end).value, measure);
    byId(`${end}-problem`).textContent = problem || (joint?.remarks ?? "");
    byId(end).setAttribute("aria-invalid", problem !== "");
    byId(`${end}-symbol`).replaceChildren();
    addSymbol(byId(`${end}-symbol`), symbols[i]);
    if (joint) return joint.g ?? NaN;
    return frame && known && value !== undefined ? toG(value, measure, frame) : NaN;
  });
  const ideal = `Type a number, fixed (${fixed}) or pinned (${pinned}).`.replace("Infinity", "∞");
  byId("hint").textContent = frame ? `At each joint, ${DATA.frames[frame].measures[measure].definition}. ` : "";
  add(byId("hint"), "span", { class: "screen" }, ideal);
  showChart(frame);
  showResult(frame);
}

function showChart(frame) {
  byId("no-frame").hidden = frame !== "";
  for (const part of [nomograph, byId("drag")]) part.toggleAttribute("hidden", !frame);
  straightedge.replaceChildren();
  if (!frame) return;
  if (scalesShown !== (scalesShown = frame + measure)) drawScales(scales, frame, measure);
  const heights = restraints.map((g) => (Number.isNaN(g) ? DATA.length / 2 : heightOf(g, frame)));
  ENDS.forEach((end, i) => {
    const unset = Number.isNaN(restraints[i]);
    handles[end].classList.toggle("unset", unset);
    handles[end].setAttribute("transform", `translate(${SCALE_X[end]} ${FOOT - heights[i]})`);
    handles[end].setAttribute("aria-valuenow", Math.round(heights[i]));
    handles[end].setAttribute("aria-valuetext", unset ? "not set" : byId(end).value);
  });
  if (!restraints.some(Number.isNaN)) drawStraightedge(straightedge, heights);
}

function showResult(frame) {
  for (const id of ["result", "record", "load", "shape", "rows"]) byId(id).replaceChildren();
  const k = frame ? { braced: kBraced, sway: kSway }[frame](...restraints) : NaN;
  const given = !Number.isNaN(k);
  byId("formulas").hidden = !given;
  byId("result").classList.toggle("given", given);
  if (!given) return byId("result").append(frame ? "Give the restraint at both ends." : "Choose the frame: braced or sway.");
  byId("record").textContent = `Exact, for a ${frame} frame`;
  addSymbol(byId("result"), DATA.measures[measure].k_symbol);
  byId("result").append(` = ${writtenK(k, 4)}`);
  byId("load").textContent =
    k < Infinity
      ? `The buckling load is ${(1 / k ** 2).toPrecision(4)} times that of a braced column with pinned ends.`
      : "With both ends pinned, a sway column is a mechanism. It carries no load.";
  drawShape(byId("shape"), frame, restraints, k);
  const shown = (entry) => entry.frame === frame && [undefined, byId("code").value].includes(entry.code);
  for (const formula of FORMULAS.filter(shown)) {
    const { cells, unsafe } = comparison(formula, ...restraints, k);
    const row = add(byId("rows"), "tr", { class: unsafe ? "unsafe" : "", "data-formula": formula.name });
    add(row, "th", { scope: "row" }, formula.title);
    for (const cell of cells) add(row, "td", {}, cell);
  }
}

function changed() {
  update();
  const state = { frame: chosenFrame(), measure: byId("measure").value || "?", a: byId("a").value, b: byId("b").value };
  if (byId("code").value) {
    state.code = byId("code").value;
    for (const field of memberFields()) if (field.value && field.value !== DATA.farEnds[0]) state[field.id] = field.value;
  }
  const write = () => history.replaceState(null, "", `#${new URLSearchParams(state)}`);
  clearTimeout(addressTimer);
  // Browsers limit how often the address may change, so a drag writes it when it pauses.
  if (nomograph.querySelector(".handle:active")) addressTimer = setTimeout(write, 100);
  else write();
}

function readAddress() {
  const state = new URLSearchParams(location.hash.slice(1));
  const codeName = state.get("code") ?? "";
  const code = Object.hasOwn(DATA.codes, codeName) ? DATA.codes[codeName] : undefined;
  byId("code").value = codeName;
  byId("code-problem").textContent = code || !codeName ? "" : "The address names an unknown code. Choose one.";
  for (const field of memberFields()) field.value = state.get(field.id) ?? (field.options ? DATA.farEnds[0] : "");
  const [frame, named] = [state.get("frame") ?? "", code?.measure ?? state.get("measure") ?? DATA.first];
  const known = Object.hasOwn(DATA.measures, named);
  for (const choice of form.elements.frame) choice.checked = choice.value === frame;
  byId("frame-problem").textContent = frame === chosenFrame() ? "" : "The address names an unknown frame. Choose one.";
  byId("measure-problem").textContent = known ? "" : "The address names an unknown measure. Choose one.";
  measure = known ? named : DATA.first;
  byId("measure").value = known ? named : "";
  // A value that was typed in another measure than the code's is not carried over.
  const kept = [null, named].includes(state.get("measure"));
  for (const end of ENDS) Object.assign(byId(end), { value: (kept && state.get(end)) || "", readOnly: false });
  update();
}

function makeHandle(end) {
  const handle = add(nomograph, "g", {
    class: "handle", id: `${end}-handle`, role: "slider", tabindex: 0,
    "aria-label": `Straightedge at the ${end === "a" ? "top" : "bottom"} restraint, from fixed to pinned`,
    "aria-orientation": "vertical", "aria-valuemin": 0, "aria-valuemax": DATA.length,
  });
  add(handle, "circle", { r: 18, class: "reach" });
  add(handle, "circle", { r: 5.5, class: "knob" });
  const moveTo = (height) => {
    if (byId(end).readOnly) return;
    byId(end).value = writtenRestraint(gAtHeight(height, chosenFrame()), measure, chosenFrame(), 3);
    changed();
  };
  handle.addEventListener("pointerdown", (event) => handle.setPointerCapture(event.pointerId));
  handle.addEventListener("pointerup", changed);
  handle.addEventListener("touchmove", (event) => event.preventDefault(), { passive: false });
  handle.addEventListener("pointermove", (event) => {
    if (!handle.hasPointerCapture(event.pointerId)) return;
    moveTo(FOOT - new DOMPoint(event.clientX, event.clientY).matrixTransform(nomograph.getScreenCTM().inverse()).y);
  });
  handle.addEventListener("keydown", (event) => {
    const steps = { ArrowUp: 4, ArrowRight: 4, ArrowDown: -4, ArrowLeft: -4, PageUp: 40, PageDown: -40, End: 1e3, Home: -1e3 };
    if (!(event.key in steps)) return;
    event.preventDefault();
    moveTo(Number(handle.getAttribute("aria-valuenow")) + steps[event.key]);
  });
  return handle;
}

/** Another measure describes the same column: convert what was typed, or clear it if that cannot be done. */
function changeMeasure() {
  measure = byId("measure").value;
  const lost = ENDS.some((end, i) => byId(end).value.trim() && Number.isNaN(restraints[i]));
  ENDS.forEach((end, i) => {
    byId(end).value = Number.isNaN(restraints[i]) ? "" : writtenRestraint(restraints[i], measure, chosenFrame(), 8);
  });
  byId("measure-problem").textContent = lost ? "A value could not be converted, and was cleared. Type it again." : "";
}

function changeFrame() {
  const typed = ENDS.some((end) => !byId(end).readOnly && readNumber(byId(end).value).value !== undefined);
  const { symbols, followsFrame } = DATA.measures[measure];
  byId("frame-problem").textContent =
    frameShown && typed && followsFrame
      ? `The typed ${symbols[0][0]} is kept, but girders count differently in a ${chosenFrame()} frame. Work it out again.`
      : "";
}

addMemberRows(byId("member-rows"));
for (const [key, { title }] of Object.entries(DATA.codes)) add(byId("code"), "option", { value: key }, title);
for (const [key, { symbols, used_by }] of Object.entries(DATA.measures)) {
  add(byId("measure"), "option", { value: key }, `${symbols[0][0]}: ${used_by}`);
}
for (const kind of ["input", "change"]) {
  form.addEventListener(kind, ({ target }) => {
    if (target.id === "code") {
      byId("code-problem").textContent = "";
      byId("measure").value = DATA.codes[target.value]?.measure ?? measure;
    }
    if (byId("measure").value !== "" && byId("measure").value !== measure) changeMeasure();
    else if (target.id === "measure" && byId("measure-problem").textContent.includes("unknown")) changeMeasure();
    if (target.name === "frame" && chosenFrame() !== frameShown) changeFrame();
    changed();
  });
}
form.addEventListener("submit", (event) => event.preventDefault());
addEventListener("hashchange", readAddress);
readAddress();
