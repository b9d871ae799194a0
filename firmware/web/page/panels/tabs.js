// Which section is on show, and which page of it. It is kept in the address, so Back and reloading work.

import { on } from "../wire/pedal.js";

// A list that is on show is read again no more often than this, as that reads the pedal's disk.
const REREAD_MS = 1500;

// From here up the deck has a column of its own, as in layout.css, and needs no tab.
const roomy = matchMedia("(min-width: 1000px)");

function show() {
  const tabs = [...document.querySelectorAll("nav a")].slice(roomy.matches ? 1 : 0);
  const pages = [...document.querySelectorAll(".pages a")];
  const leadsTo = (/** @type {string | null | undefined} */ hash) => (/** @type {Element} */ link) => link.getAttribute("href") === hash;
  const page = pages.find(leadsTo(location.hash));
  // A tab leads to the first of its pages.
  const tab = tabs.find(leadsTo(page?.parentElement?.firstElementChild?.getAttribute("href") ?? location.hash)) ?? tabs[0];
  for (const link of document.querySelectorAll("a[aria-current]")) link.removeAttribute("aria-current");
  for (const link of [tab, page]) link?.setAttribute("aria-current", "page");
  const [tabName, pageName] = [tab, page ?? tab].map((link) => link.getAttribute("href")?.slice(1));
  Object.assign(document.body.dataset, { tab: tabName, page: pageName });
  for (const part of document.querySelectorAll("[data-on]")) part.toggleAttribute("hidden", part.getAttribute("data-on") !== pageName);
}

/** @param {string} page */
export const isOpen = (page) => document.body.dataset.page === page && document.body.dataset.link === "live";

/**
 * Calls read whenever a page comes on show, or the pedal comes back while it is.
 * @param {string} page
 * @param {() => unknown} read
 */
export function whenOpened(page, read) {
  let open = false;
  new MutationObserver(() => {
    if (isOpen(page) && !open) read();
    open = isOpen(page);
  }).observe(document.body, { attributeFilter: ["data-page", "data-link"] });
}

/**
 * As whenOpened, and also after a change from anywhere.
 * @param {string} page
 * @param {() => unknown} read
 */
export function keepFresh(page, read) {
  let seen = -1;
  let restUntil = 0;
  whenOpened(page, read);
  on("frame", ({ revision }) => {
    if (revision === seen || !isOpen(page) || performance.now() < restUntil) return;
    [seen, restUntil] = [revision, performance.now() + REREAD_MS];
    read();
  });
}

export function mountTabs() {
  roomy.addEventListener("change", show);
  addEventListener("hashchange", () => {
    show();
    scrollTo(0, 0);
    document.querySelector(".panels")?.scrollTo(0, 0);
  });
  show();
}
