// Keeps the live page current. The server draws it; this only applies what changed.
"use strict";

const PERIOD_MS = 300;
const RETRY_MS = 2000;
const main = document.querySelector("main");
let ended = false;

// Elements stay where they can, and with them the focus, the scroll position and a click under way.
function update(old, fresh) {
  const parts = [...fresh.childNodes];
  parts.forEach((part, index) => {
    const node = old.childNodes[index];
    if (!node) {
      old.append(part);
    } else if (node.nodeName !== part.nodeName) {
      node.replaceWith(part);
    } else if (node.nodeType !== Node.ELEMENT_NODE) {
      if (node.nodeValue !== part.nodeValue) node.nodeValue = part.nodeValue;
    } else if (!node.isEqualNode(part)) {
      updateAttributes(node, part);
      update(node, part);
    }
  });
  while (old.childNodes.length > parts.length) old.lastChild.remove();
}

function updateAttributes(old, fresh) {
  for (const name of old.getAttributeNames()) {
    if (name !== "open" && !fresh.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
}

function show(html) {
  const template = document.createElement("template");
  template.innerHTML = "\n" + html;
  document.getElementById("lost")?.remove();
  update(main, template.content);
}

function showLost() {
  if (document.getElementById("lost")) return;
  const notice = document.createElement("p");
  notice.id = "lost";
  notice.className = "warning";
  notice.textContent =
    "Lockstep does not answer, so this picture is old. If it has ended, see its report or output.";
  main.firstElementChild.after(notice);
}

async function refresh() {
  try {
    const response = await fetch("content" + location.search);
    if (!response.ok) throw new Error(response.statusText);
    show(await response.text());
    ended = response.headers.get("Lockstep-Ended") === "true";
    if (!ended) setTimeout(refresh, PERIOD_MS);
  } catch {
    showLost();
    setTimeout(refresh, RETRY_MS);
  }
}

// A link to another view changes only what the next request asks for.
main.addEventListener("click", (event) => {
  const target = event.target.closest("a")?.getAttribute("href");
  if (target?.startsWith("?") && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    if (!ended) history.replaceState(null, "", target);
  }
});

refresh();
