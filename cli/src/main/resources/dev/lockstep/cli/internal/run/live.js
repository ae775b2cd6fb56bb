// Keeps the live page current. The server draws it; this only swaps in the parts that changed.
"use strict";

const PERIOD_MS = 300;
const RETRY_MS = 2000;
const main = document.querySelector("main");

function show(html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  const parts = [...template.content.children];
  parts.forEach((part, index) => {
    const old = main.children[index];
    if (!old) {
      main.append(part);
    } else if (old.className === "table" && part.className === "table") {
      // The frame stays, and with it the focus and the scroll position.
      if (!old.isEqualNode(part)) old.replaceChildren(...part.childNodes);
    } else if (!old.isEqualNode(part)) {
      old.replaceWith(part);
    }
  });
  while (main.children.length > parts.length) main.lastElementChild.remove();
}

function showLost() {
  if (document.getElementById("lost")) return;
  const notice = document.createElement("p");
  notice.id = "lost";
  notice.className = "warning";
  notice.textContent =
    "Lockstep does not answer, so this picture is old. If the run has ended, see its report.html.";
  main.firstElementChild.after(notice);
}

async function refresh() {
  try {
    const response = await fetch("content");
    if (!response.ok) throw new Error(response.statusText);
    show(await response.text());
    if (response.headers.get("Lockstep-Ended") !== "true") setTimeout(refresh, PERIOD_MS);
  } catch {
    showLost();
    setTimeout(refresh, RETRY_MS);
  }
}

refresh();
