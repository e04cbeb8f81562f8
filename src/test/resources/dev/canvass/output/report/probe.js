// Uses the report as a reader would, and leaves what it saw in the page as JSON.
const seen = { errors: [], blocked: [], tips: [] };
addEventListener("error", (event) => seen.errors.push(event.message));
addEventListener("securitypolicyviolation", (event) => seen.blocked.push(event.effectiveDirective));

function sortAndFilter() {
  const table = document.querySelector(".sortable table");
  const shown = (column) =>
    [...table.tBodies[0].rows]
      .filter((row) => getComputedStyle(row).display !== "none")
      .map((row) => row.cells[column].textContent);
  seen.focused = [];
  const use = (control) => {
    control.focus();
    seen.focused.push(document.activeElement.tagName);
    return control;
  };
  const sortedBy = (column) => {
    use(table.tHead.rows[0].cells[column].firstElementChild).click();
    return shown(column);
  };
  [seen.rising, seen.falling, seen.byName] = [1, 1, 0].map(sortedBy);

  const input = use(document.querySelector(".filter input"));
  input.value = "ZURICH";
  input.dispatchEvent(new Event("input"));
  seen.filtered = shown(0);
  seen.count = document.querySelector(".filter [role=status]").textContent;
  use(input).value = "";
  input.dispatchEvent(new Event("input"));

  const other = element("table");
  for (const text of ["exact", "1,200", "9.5 pp", "> 0.999", "0.999", "0.1%", "< 0.1%", "-2 to 5", "-Inf"]) {
    other.insertRow().append(element("th"), element("td", text));
  }
  sortRows(other.tBodies[0], [...other.rows], other.rows[0].cells[1], 1);
  seen.numbers = [...other.rows].map((row) => row.textContent);
}

function look() {
  const boxes = [...document.querySelectorAll("main .chart")];
  seen.drawn = boxes.filter((box) => box.querySelectorAll("svg path").length > 4).length;
  seen.undefinedPaths = document.querySelectorAll("path[d*=NaN]").length;
  seen.links = [...document.querySelectorAll("nav a")].map((link) => link.hash.slice(1));

  const box = document.querySelector(".chart.domains");
  seen.axis = [...box.querySelectorAll("svg text")].map((text) => text.textContent);
  const chart = echarts.getInstanceByDom(box);
  chart.getOption().series.forEach(({ name = "", data }, seriesIndex) => {
    if (!/^(Estimate|Unreliable)/.test(name)) return;
    for (const dataIndex of data.keys()) {
      chart.dispatchAction({ type: "showTip", seriesIndex, dataIndex });
      seen.tips.push(box.querySelector(".tip").textContent.split("\n")[0]);
    }
  });

  seen.shortened = shorten("Waidhofen an der Ybbs (Stadt)", 120);
  sortAndFilter();

  document.querySelector("#domains [data-density]").click();
  seen.dialog = document.querySelector("dialog[open]").textContent;
  seen.dialogPaths = document.querySelectorAll("dialog svg path").length;
  seen.leaks = document.querySelectorAll("#leak, img, i, b").length;

  new Image().src = "report.html";
  document.body.append(Object.assign(document.createElement("script"), { text: "seen.ran = true" }));
}

function leave() {
  document.body.replaceChildren(
    Object.assign(document.createElement("output"), { textContent: JSON.stringify(seen) }),
  );
}

/** On a busy machine, a fixed delay can end before the page has drawn its figures. */
function lookWhenDrawn() {
  if (waiting.length > 0) return setTimeout(lookWhenDrawn, 50);
  setTimeout(leave, 500);
  look();
}

addEventListener("load", lookWhenDrawn);
