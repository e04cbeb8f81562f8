// Uses the report as a reader would, and leaves what it saw in the page as JSON.
const seen = { errors: [], blocked: [], tips: [] };
addEventListener("error", (event) => seen.errors.push(event.message));
addEventListener("securitypolicyviolation", (event) => seen.blocked.push(event.effectiveDirective));

function look() {
  const boxes = [...document.querySelectorAll("main .chart")];
  seen.drawn = boxes.filter((box) => box.querySelectorAll("svg path").length > 4).length;
  seen.undefinedPaths = document.querySelectorAll("path[d*=NaN]").length;
  seen.links = [...document.querySelectorAll("nav a")].map((link) => link.hash.slice(1));

  const box = document.querySelector(".chart.domains");
  seen.axis = [...box.querySelectorAll("svg text")].map((text) => text.textContent);
  const chart = echarts.getInstanceByDom(box);
  const seriesIndex = chart.getOption().series.findIndex((series) => series.type === "scatter");
  for (let dataIndex = 0; dataIndex < 4; dataIndex++) {
    chart.dispatchAction({ type: "showTip", seriesIndex, dataIndex });
    seen.tips.push(box.querySelector(".tip").textContent.split("\n")[0]);
  }

  document.querySelector("#domains [data-density]").click();
  seen.dialog = document.querySelector("dialog[open]").textContent;
  seen.dialogPaths = document.querySelectorAll("dialog svg path").length;
  seen.leaks = document.querySelectorAll("#leak, img, i, b").length;

  new Image().src = "report.html";
  document.body.append(Object.assign(document.createElement("script"), { text: "seen.ran = true" }));
}

setTimeout(look, 3000);
setTimeout(
  () =>
    document.body.replaceChildren(
      Object.assign(document.createElement("output"), { textContent: JSON.stringify(seen) }),
    ),
  4000,
);
