"use strict";

const REFRESH_MILLISECONDS = 1000;

// Strings become text nodes, so a study's title can never be markup. A child that is false or null is left out.
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat().filter(child => child || child === 0));
  return node;
}

const paragraph = (...children) => element("p", {}, ...children);
const warning = text => element("p", { className: "warning" }, text);

function figure(value) {
  const digits = Math.abs(value) >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 };
  return value.toLocaleString("en", digits);
}

function compact(value) {
  return value.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 3 });
}

function duration(seconds) {
  if (seconds < 120) return `${Math.ceil(seconds)} s`;
  if (seconds < 7200) return `${Math.round(seconds / 60)} minutes`;
  const tenthsOfHours = Math.round(seconds / 360);
  return `${figure(tenthsOfHours / 10)} hours`;
}

function estimate({ mean, half_width }) {
  return half_width === null ? figure(mean) : `${figure(mean)} ± ${figure(half_width)}`;
}

// The first textColumns are text, and the rest are aligned as numbers.
function table(columns, rows, textColumns) {
  const cell = (tag, text, column) => element(tag, { className: column < textColumns ? "" : "number" }, text);
  const row = (tag, texts) => element("tr", {}, texts.map((text, column) => cell(tag, text, column)));
  const head = element("thead", {}, row("th", columns));
  const body = element("tbody", {}, rows.map(texts => row("td", texts)));
  return element("table", {}, head, body);
}

function progress(study) {
  const replications = `${figure(study.replications_done)} of ${figure(study.replications_planned)} replications`;
  const details = [
    study.stage,
    study.replications_planned > 0 && replications,
    study.year !== null && `year ${study.year}`,
    study.objective !== null && `objective about ${figure(study.objective)}`,
    `${compact(study.steps_per_second)} steps a second`,
    study.seconds_left !== null && `${duration(study.seconds_left)} left`,
  ];
  const leaders = study.leaders.map(leader => [leader.name, estimate(leader)]);
  return [
    element("progress", { value: study.progress }),
    paragraph(details.filter(Boolean).join(" · ")),
    study.notice && warning(study.notice),
    leaders.length > 0 && table(["leading", "mean, with 95% interval"], leaders, 1),
  ];
}

function ending(study) {
  if (study.state === "done") {
    const link = element("a", { href: `studies/${study.id}/report` }, "Open the report");
    return [paragraph(study.summary, " ", link)];
  }
  const faults = study.failure?.diagnostics ?? [];
  return faults.map(fault => warning(`${fault.message} ${fault.fix ?? ""}`));
}

const isRunning = study => study.state === "running";

function card(study) {
  const submitted = new Date(study.submitted).toLocaleString();
  const state = element("span", { className: `state ${study.state}` }, study.state);
  const meta = element("p", { className: "meta" }, state, `${study.question} · ${study.id} · submitted ${submitted}`);
  const body = isRunning(study) ? progress(study) : ending(study);
  return element("section", { className: "study" }, element("h3", {}, study.title), meta, body);
}

function drawTotals(studies, silos) {
  const running = studies.filter(isRunning);
  const sum = (items, key) => items.reduce((total, item) => total + (item[key] ?? 0), 0);
  const fact = (label, value) => element("div", {}, element("dt", {}, label), element("dd", {}, value));
  document.getElementById("totals").replaceChildren(
    fact("Silos", silos.length),
    fact("Threads", sum(silos, "threads")),
    fact("Studies running", running.length),
    fact("Steps a second", compact(sum(running, "steps_per_second"))),
  );
}

// A card that has not changed is kept, so that its link can be clicked and its text selected.
function drawStudies(studies) {
  const list = document.getElementById("studies");
  const shown = new Map([...list.children].map(node => [node.drawnFrom, node]));
  const newestEndedFirst = studies.filter(study => !isRunning(study)).reverse();
  const cards = [...studies.filter(isRunning), ...newestEndedFirst].map(study => {
    const drawnFrom = JSON.stringify(study);
    return shown.get(drawnFrom) ?? Object.assign(card(study), { drawnFrom });
  });
  if (cards.length === 0) cards.push(paragraph('None yet. Submit one with "watersim run STUDY --cluster HOST:PORT".'));
  updateChildren(list, cards);
}

// Unlike replaceChildren, this does not touch a node that is in its place already.
function updateChildren(parent, nodes) {
  for (const [i, node] of nodes.entries()) {
    const present = parent.children[i];
    if (!present) parent.append(node);
    else if (present !== node) present.replaceWith(node);
  }
  for (const extra of [...parent.children].slice(nodes.length)) extra.remove();
}

function drawSilos(silos) {
  const rows = silos.map(silo => [silo.address, silo.state, silo.threads, silo.queue_depth]);
  document.getElementById("silos").replaceChildren(table(["address", "state", "threads", "batches waiting"], rows, 2));
}

async function refresh() {
  let answered = false;
  try {
    // The page's own address may hold a user and password, which fetch refuses.
    const response = await fetch(new URL("api/status", location.origin + location.pathname));
    const { studies, silos } = await response.json();
    drawTotals(studies, silos);
    drawStudies(studies);
    drawSilos(silos);
    answered = true;
  } catch {
    // The banner says so, and the next round asks again.
  }
  document.getElementById("outage").hidden = answered;
  setTimeout(refresh, REFRESH_MILLISECONDS);
}

refresh();
