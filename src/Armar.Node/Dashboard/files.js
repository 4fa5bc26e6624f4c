// Offers a finished run's files. A plain link could not show the token, so the script fetches each file and saves it.

import { api, explain } from "./api.js";

const wholeFolder = "";

// A report names a table's two files as "tables/accuracy.tex, .md".
const fileName = /[\w/-]+\.[a-z]+|(?<=\.tex, )\.md/g;

export async function download(run, name) {
  const route = name === wholeFolder ? "archive" : `files/${name.split("/").map(encodeURIComponent).join("/")}`;
  try {
    const content = await (await api(`runs/${encodeURIComponent(run)}/${route}`)).blob();
    const href = URL.createObjectURL(content);
    const saveAs = name === wholeFolder ? `armar-${run}.zip` : name.split("/").pop();
    Object.assign(document.createElement("a"), { href, download: saveAs }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch (error) {
    alert(`The download failed. ${explain(error)}`);
  }
}

// The link's address is this page's, so it also works when it is copied or opened in another tab.
function pointAt(link, run, name) {
  link.href = `?${new URLSearchParams({ report: run, download: name })}`;
  link.hidden = false;
  link.onclick = async event => {
    event.preventDefault();
    link.ariaBusy = "true";
    await download(run, name);
    link.ariaBusy = "false";
  };
  return link;
}

const anchor = text => Object.assign(document.createElement("a"), { textContent: text });

function linkNames(text, run, files) {
  const pieces = [];
  let end = 0;
  let name = "";
  for (const match of text.data.matchAll(fileName)) {
    name = match[0] === ".md" ? name.replace(/tex$/, "md") : match[0];
    if (!files.includes(name)) continue;
    pieces.push(text.data.slice(end, match.index), pointAt(anchor(match[0]), run, name));
    end = match.index + match[0].length;
  }
  if (end > 0) text.replaceWith(...pieces, text.data.slice(end));
}

export function offerFiles(run, files) {
  const main = document.querySelector("main");
  for (const element of main.querySelectorAll("p, li, .file")) {
    const texts = [...element.childNodes].filter(node => node instanceof Text);
    texts.forEach(text => linkNames(text, run, files));
  }

  const section = document.getElementById("file-list").content.firstElementChild.cloneNode(true);
  pointAt(section.querySelector("a"), run, wholeFolder);
  pointAt(document.getElementById("archive"), run, wholeFolder);
  for (const name of files.toSorted((first, second) => first.includes("/") - second.includes("/"))) {
    const item = document.createElement("li");
    item.append(pointAt(anchor(name), run, name));
    section.querySelector("ul").append(item);
  }
  main.append(section);
  main.querySelector("nav").append(" ", Object.assign(anchor("Files"), { href: "#files" }));
}
