"use strict";

// Strings become text nodes, so a study's title can never be markup.
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat().filter(child => child || child === 0));
  return node;
}

const figure = value => value.toLocaleString("en", Math.abs(value) >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 });
const compact = value => value.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 3 });
const duration = seconds =>
  seconds < 120 ? `${Math.ceil(seconds)} s` : seconds < 7200 ? `${Math.round(seconds / 60)} minutes` : `${figure(Math.round(seconds / 360) / 10)} hours`;

function table(columns, rows, textColumns) {
  const row = (tag, cells) => element("tr", {}, cells.map((cell, i) => element(tag, { className: i < textColumns ? "" : "number" }, cell)));
  return element("table", {}, element("thead", {}, row("th", columns)), element("tbody", {}, rows.map(cells => row("td", cells))));
}

function progress(study) {
  const details = [
    study.stage,
    study.replications_planned > 0 && `${figure(study.replications_done)} of ${figure(study.replications_planned)} replications`,
    study.year !== null && `year ${study.year}`,
    study.objective !== null && `objective about ${figure(study.objective)}`,
    `${compact(study.steps_per_second)} steps a second`,
    study.seconds_left !== null && `${duration(study.seconds_left)} left`,
  ];
  const leaders = study.leaders.map(leader =>
    [leader.name, figure(leader.mean) + (leader.half_width === null ? "" : ` ± ${figure(leader.half_width)}`)]);
  return [
    element("progress", { value: study.progress }),
    element("p", {}, details.filter(Boolean).join(" · ")),
    study.notice && element("p", { className: "warning" }, study.notice),
    leaders.length > 0 && table(["leading", "mean, with 95% interval"], leaders, 1),
  ];
}

function ending(study) {
  if (study.state === "done")
    return [element("p", {}, study.summary, " ", element("a", { href: `studies/${study.id}/report` }, "Open the report"))];
  return (study.failure?.diagnostics ?? []).map(fault => element("p", { className: "warning" }, `${fault.message} ${fault.fix ?? ""}`));
}

function card(study) {
  const submitted = new Date(study.submitted).toLocaleString();
  return element("section", { className: "study" },
    element("h3", {}, study.title),
    element("p", { className: "meta" },
      element("span", { className: `state ${study.state}` }, study.state), `${study.question} · ${study.id} · submitted ${submitted}`),
    study.state === "running" ? progress(study) : ending(study));
}

function draw({ studies, silos }) {
  const running = studies.filter(study => study.state === "running");
  const sum = (items, key) => items.reduce((total, item) => total + (item[key] ?? 0), 0);
  const totals = [["Silos", silos.length], ["Threads", sum(silos, "threads")], ["Studies running", running.length], ["Steps a second", compact(sum(running, "steps_per_second"))]];
  document.getElementById("totals").replaceChildren(...totals.map(([label, value]) => element("div", {}, element("dt", {}, label), element("dd", {}, value))));

  // A card that has not changed is kept, so that its link can be clicked and its text selected.
  const list = document.getElementById("studies");
  const kept = new Map([...list.children].map(node => [node.drawnFrom, node]));
  const cards = [...running, ...studies.filter(study => study.state !== "running").reverse()].map(study => {
    const drawnFrom = JSON.stringify(study);
    return kept.get(drawnFrom) ?? Object.assign(card(study), { drawnFrom });
  });
  if (cards.length === 0)
    cards.push(element("p", {}, "None yet. Submit one with \"watersim run STUDY --cluster HOST:PORT\"."));
  cards.forEach((node, i) => list.children[i] === node || (list.children[i] ? list.children[i].replaceWith(node) : list.append(node)));
  [...list.children].slice(cards.length).forEach(node => node.remove());

  document.getElementById("silos").replaceChildren(
    table(["address", "state", "threads", "batches waiting"], silos.map(silo => [silo.address, silo.state, silo.threads, silo.queue_depth]), 2));
}

async function refresh() {
  let answered = false;
  try {
    // The page's own address may hold a user and password, which fetch refuses.
    draw(await (await fetch(new URL("api/status", location.origin + location.pathname))).json());
    answered = true;
  } catch {
    // The banner says so, and the next round asks again.
  }
  document.getElementById("outage").hidden = answered;
  setTimeout(refresh, 1000);
}

refresh();
