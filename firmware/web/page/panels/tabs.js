// Which section is on show. It is kept in the address, so Back and reloading work.

// From here up the deck has a column of its own, as in layout.css, and needs no tab.
const roomy = matchMedia("(min-width: 1000px)");

function show() {
  const links = [...document.querySelectorAll("nav a")].slice(roomy.matches ? 1 : 0);
  const current = links.find((link) => link.getAttribute("href") === location.hash) ?? links[0];
  document.querySelector("nav [aria-current]")?.removeAttribute("aria-current");
  current.setAttribute("aria-current", "page");
  document.body.dataset.tab = current.getAttribute("href")?.slice(1);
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
