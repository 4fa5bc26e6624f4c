// Searches and sorts a report's long tables. It listens on the document, as the dashboard adds a report later.
{
  // A row whose first cell is blank belongs to the one above it, and stays with it.
  const groupsOf = table => {
    const groups = [];
    for (const row of table.tBodies[0].rows) {
      if (row.cells[0].textContent || groups.length === 0) groups.push([]);
      groups.at(-1).push(row);
    }
    return groups;
  };

  // The figure that a cell opens with, without its marks or its interval; NaN if it has none.
  const numberIn = cell => parseFloat(cell.textContent.replaceAll(",", ""));

  const search = input => {
    const words = input.value.toLowerCase().split(",").map(word => word.trim()).filter(Boolean);
    const groups = groupsOf(input.closest("figure").querySelector("table"));
    let found = 0;
    for (const rows of groups) {
      const labels = [...rows[0].querySelectorAll(".word")].map(cell => cell.textContent.toLowerCase());
      const isFound = words.length === 0 || words.some(word => labels.some(label => label.includes(word)));
      for (const row of rows) row.hidden = !isFound;
      if (isFound) found++;
    }
    input.nextElementSibling.value = words.length === 0 ? "" : `${found} of ${groups.length}.`;
  };

  // Cells without a figure go last in either direction.
  const sort = heading => {
    const table = heading.closest("table");
    const direction = heading.ariaSort === "ascending" ? -1 : 1;
    const byWords = (a, b) => direction * a.textContent.localeCompare(b.textContent, "en", { numeric: true });
    const byNumbers = (a, b) => isNaN(numberIn(a)) - isNaN(numberIn(b)) || direction * (numberIn(a) - numberIn(b)) || 0;
    const compare = heading.classList.contains("word") ? byWords : byNumbers;
    const cellOf = rows => rows[0].cells[heading.cellIndex];
    table.tBodies[0].append(...groupsOf(table).sort((a, b) => compare(cellOf(a), cellOf(b))).flat());
    for (const other of heading.parentElement.cells) other.ariaSort = null;
    heading.ariaSort = direction > 0 ? "ascending" : "descending";
  };

  document.addEventListener("input", ({ target }) => target.matches(".find input") && search(target));
  document.addEventListener("click", ({ target }) => {
    const heading = target.closest(".long th[scope=col]");
    if (heading) sort(heading);
  });

  // Some browsers print nothing of a folded section, whatever the style sheet says.
  let unfolded = [];
  addEventListener("beforeprint", () => {
    unfolded = [...document.querySelectorAll("details:not([open])")];
    for (const section of unfolded) section.open = true;
  });
  addEventListener("afterprint", () => {
    for (const section of unfolded) section.open = false;
  });

  document.documentElement.classList.add("scripted");
}
