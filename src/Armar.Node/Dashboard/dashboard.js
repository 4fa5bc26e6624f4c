// Shows what the API says, once a second. Whatever a user named reaches the page through textContent alone.

import { api, explain } from "./api.js";
import { download, offerFiles } from "./files.js";

const pollInterval = 1000;
const byId = id => document.getElementById(id);
const isRunning = run => run.state === "running";
const count = number => number.toLocaleString("en");
const rate = number => number.toLocaleString("en", { maximumSignificantDigits: 2 });

// Writing the same text again would drop the reader's selection.
function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function complain(message) {
  setText(byId("problem"), message);
  byId("problem").hidden = !message;
}

function duration(seconds) {
  if (seconds < 90) return `${seconds}\u00a0s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 120 ? `${minutes}\u00a0min` : `${Math.round(minutes / 60)}\u00a0h`;
}

// Elements are kept from poll to poll, so that a button does not vanish under the pointer or lose the focus.
function reconcile(parent, template, items, keyOf, fill) {
  const left = new Map([...parent.children].map(element => [element.dataset.key, element]));
  items.forEach((item, place) => {
    const key = keyOf(item);
    const element = left.get(key) ?? byId(template).content.firstElementChild.cloneNode(true);
    left.delete(key);
    element.dataset.key = key;
    fill(element, item);
    if (parent.children[place] !== element) parent.insertBefore(element, parent.children[place] ?? null);
  });
  left.forEach(element => element.remove());
}

function times(run) {
  if (!run.submitted) return "";
  const submitted = new Date(run.submitted);
  const when = submitted.toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "medium" });
  const start = run.owners?.length > 0 ? `Submitted ${when} by ${run.owners.join(", ")}` : `Submitted ${when}`;
  return run.ended ? `${start}, ended ${duration(Math.ceil((new Date(run.ended) - submitted) / 1000))} later` : start;
}

function answer(runs, nodes) {
  const some = (number, noun) => `${count(number)} ${noun}${number === 1 ? "" : "s"}`;
  const threads = nodes.reduce((sum, node) => sum + node.threads, 0);
  const running = runs.filter(isRunning).length;
  const size = `The cluster has ${some(nodes.length, "node")} with ${some(threads, "thread")}.`;
  if (runs.length === 0) return size;

  // Where runs have owners, other people's may be hidden.
  const all = some(runs.length, "run");
  const listed = runs.some(run => run.owners?.length > 0) ? `the ${all} that you can see` : `its ${all}`;
  return `${size} Of ${listed}, ${running || "none"} ${running > 1 ? "are" : "is"} running.`;
}

function fillRun(card, run, anyThreads) {
  const running = isRunning(run);
  const percent = Math.floor(100 * run.done / Math.max(1, run.units));
  const facts = [`${count(run.done)} of ${count(run.units)} units (${percent}%)`];
  if (running && !anyThreads) {
    facts.push("waiting for a node that computes");
  } else if (running && run.seconds_left !== null) {
    facts.push(`about ${duration(run.seconds_left)} left`, `${rate(run.units_per_second)} a second`);
  }
  if (run.retried > 0) facts.push(`${count(run.retried)} retried`);
  if (run.failed > 0) facts.push(`${count(run.failed)} failed`);
  if (run.failed_fits > 0) facts.push(`failed fits: ${count(run.failed_fits)}`);

  card.className = run.failed > 0 ? `${run.state} troubled` : run.state;
  setText(card.querySelector("h3"), run.title);
  setText(card.querySelector(".state"), run.failed > 0 ? `${run.state}, with failures` : run.state);
  setText(card.querySelector(".facts"), facts.join(" · "));
  setText(card.querySelector(".file"), run.id);
  setText(card.querySelector(".times"), times(run));
  setText(card.querySelector(".methods"), run.methods ? `Methods: ${run.methods}` : "");
  setText(card.querySelector(".warning"), run.warning ?? "");
  Object.assign(card.querySelector("progress"), { max: Math.max(1, run.units), value: run.done });

  const link = card.querySelector(".report");
  link.href = `?report=${encodeURIComponent(run.id)}`;
  setText(link, run.state === "finished" ? "Report" : "Report so far");
  Object.assign(card.querySelector(".files"), { href: `${link.href}#files`, hidden: run.state !== "finished" });
  Object.assign(card.querySelector("button"), { hidden: !running, onclick: () => cancel(run) });
}

function fillNode(row, node) {
  row.className = node.status === "unreachable" || node.warning ? "troubled" : "";
  const cells = [
    node.address.replace(/^.*@/, ""), node.role, node.status, count(node.threads), rate(node.units_per_second),
    count(node.holding), count(node.done), count(node.lost), count(node.errors),
  ];
  cells.forEach((text, column) => setText(row.cells[column], text));
}

async function cancel(run) {
  const forWhom = run.owners?.length > 1 ? ` for ${run.owners.join(" and ")}` : "";
  const outcome = "What it has finished is kept, and submitting it again resumes it.";
  if (!confirm(`Stop "${run.title}"${forWhom}? ${outcome}`)) return;
  try {
    await api(`runs/${encodeURIComponent(run.id)}/cancel`, { method: "POST" });
  } catch (error) {
    alert(`The run was not stopped. ${explain(error)}`);
  }
}

async function refresh() {
  const read = async path => (await api(path, { signal: AbortSignal.timeout(15 * pollInterval) })).json();
  const runs = await read("runs");
  const nodes = await read("nodes");
  const anyThreads = nodes.some(node => node.threads > 0);
  const ordered = runs.reverse().sort((first, second) => isRunning(second) - isRunning(first));
  setText(byId("answer"), answer(runs, nodes));
  reconcile(byId("runs"), "run", ordered, run => run.id, (card, run) => fillRun(card, run, anyThreads));
  reconcile(byId("nodes"), "node", nodes, node => node.address, fillNode);
  const setAside = nodes.filter(node => node.warning).map(node => `${node.address} is set aside. ${node.warning}`);
  setText(byId("set-aside"), setAside.join("\n"));
  byId("no-runs").hidden = runs.length > 0;
  Object.assign(byId("overview"), { hidden: false, className: "" });
  complain("");
}

async function watch() {
  for (;;) {
    try {
      await refresh();
    } catch (error) {
      if (error.status === 401) throw error;
      byId("overview").className = "stale";
      complain(`${explain(error)} This page keeps trying.`);
    }
    await new Promise(resolve => setTimeout(resolve, pollInterval));
  }
}

// A report has no script, and shares this page's stylesheet, so its body can stand in for the dashboard's.
async function showReport(run) {
  byId("all-runs").hidden = false;
  byId("waiting").hidden = false;
  try {
    const path = `runs/${encodeURIComponent(run)}`;
    const isFinished = (await (await api(path)).json()).state === "finished";
    const html = await (await api(`${path}/report`)).text();
    const files = isFinished ? await (await api(`${path}/files`)).json() : [];
    const report = new DOMParser().parseFromString(html, "text/html");
    const href = URL.createObjectURL(new Blob([html], { type: "text/html" }));
    Object.assign(byId("save"), { href, hidden: false });
    document.title = report.title;
    document.querySelector("main").replaceWith(report.querySelector("main"));
    if (isFinished) offerFiles(run, files);
    showSection();
    if (query.has("download")) download(run, query.get("download"));
  } catch (error) {
    byId("waiting").hidden = true;
    if (error.status === 401) throw error;
    complain(explain(error));
  }
}

// The browser looked for the address's section before the report was here, and it opens no folded one.
function showSection() {
  const section = byId(location.hash.slice(1));
  if (section instanceof HTMLDetailsElement) section.open = true;
  section?.scrollIntoView();
}

function signOut() {
  sessionStorage.removeItem("token");
  location.replace(".");
}

async function signIn() {
  const form = byId("sign-in");
  byId("sign-out").hidden = true;
  [form.hidden, byId("overview").hidden] = [false, true];
  byId("token").focus();
  await new Promise(resolve => form.onsubmit = event => resolve(event.preventDefault()));

  // A header can carry printable ASCII alone, and a token with anything else is wrong in any case.
  sessionStorage.setItem("token", byId("token").value.trim().replace(/[^ -~]/g, "?"));
  form.reset();
  form.hidden = true;
  complain("");
}

const query = new URLSearchParams(location.search);
const report = query.get("report");
const lacksToken = () => document.documentElement.dataset.access === "token" && !sessionStorage.getItem("token");
byId("sign-out").onclick = signOut;
addEventListener("hashchange", showSection);

// After signing out, the Back button could bring a page back as it was.
addEventListener("pageshow", event => event.persisted && lacksToken() && location.reload());

for (let mustSignIn = lacksToken(); ; mustSignIn = true) {
  if (mustSignIn) await signIn();
  byId("sign-out").hidden = !sessionStorage.getItem("token");
  try {
    await (report ? showReport(report) : watch());
    break;
  } catch {
    sessionStorage.removeItem("token");
    complain("The coordinator did not accept that token.");
  }
}
