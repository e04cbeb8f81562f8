// Points at each square of a map in one row, and leaves what it saw in the page as JSON.
const seen = { errors: [], panes: [] };
addEventListener("error", (event) => seen.errors.push(event.message));

/** The tip and the colours at a place, given in shares of the drawing without its margin. */
function visit(canvas, across, down) {
  const { left, top, width, height } = canvas.getBoundingClientRect();
  const [x, y] = [6 + across * (width - 12), 6 + down * (height - 12)];
  canvas.dispatchEvent(new PointerEvent("pointermove", { clientX: left + x, clientY: top + y }));
  const tip = canvas.closest(".map").querySelector(".tip");
  const ratio = canvas.width / width;
  const patch = canvas.getContext("2d").getImageData(ratio * x - 3, ratio * y - 3, 7, 7).data;
  const colours = new Set();
  for (let i = 0; i < patch.length; i += 4) {
    colours.add("#" + [...patch.slice(i, i + 3)].map((part) => part.toString(16).padStart(2, "0")).join(""));
  }
  return { tip: tip.hidden ? "" : tip.textContent, colours: [...colours] };
}

function look() {
  const squares = [...Array(10).keys()].map((i) => (i + 0.5) / 11);
  for (const canvas of document.querySelectorAll("canvas.areas")) {
    seen.panes.push([...squares, 1].map((across) => visit(canvas, across, 0.5)));
  }
  const first = document.querySelector("canvas.areas");
  seen.sea = visit(first, 10.5 / 11, 0.5).tip;
  document.querySelector(".map button").click();
  seen.magnified = visit(first, 0.02, 0.5).tip;
  seen.legend = [...document.querySelector(".legend").children].map((item) => item.textContent);
  seen.leaks = document.querySelectorAll("#leak, img, i, b").length;
  document.body.replaceChildren(
    Object.assign(document.createElement("output"), { textContent: JSON.stringify(seen) }),
  );
}

addEventListener("load", () => {
  // The maps come first, and the other figures would only take time.
  waiting.length = 3;
  while (waiting.length > 0) drawNext();
  look();
});
