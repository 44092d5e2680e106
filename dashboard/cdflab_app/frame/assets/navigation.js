export function render({ model }) {
  const menu = document.createElement("nav")
  menu.setAttribute("aria-label", "Pages")
  for (const page of model.pages) {
    const link = document.createElement("a")
    link.textContent = page[0].toUpperCase() + page.slice(1)
    link.href = `?page=${page}`
    if (page === model.current) link.setAttribute("aria-current", "page")
    link.onclick = () => {
      const dark = new URLSearchParams(location.search).get("theme") === "dark"
      link.href = `?page=${page}${dark ? "&theme=dark" : ""}`
    }
    menu.append(link)
  }
  return menu
}
