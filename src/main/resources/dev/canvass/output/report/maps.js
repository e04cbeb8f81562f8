// Draws a pair of maps that magnify and move together. They are canvases, since dozens of maps of
// thousands of areas would be too many elements for a page.
"use strict";

const NO_VALUE = -1;
const MAP_MARGIN = 6;
const TALLEST_MAP = 560;
const LEAST_SEEN = 3;
const DOT_RADIUS = 3;
const MOST_ZOOM = 128;

const outlinesById = new Map();

/** With the areas from largest to smallest, the order in which none hides another. */
function outlinesOf(id) {
  if (!outlinesById.has(id)) {
    const outlines = JSON.parse(document.getElementById(id).textContent);
    outlines.paths = outlines.paths.map((path) => new Path2D(path));
    outlines.order = [...outlines.size.keys()].sort((a, b) => outlines.size[b] - outlines.size[a]);
    outlinesById.set(id, outlines);
  }
  return outlinesById.get(id);
}

/** A canvas at least twice as fine as the page, so that it prints well. */
function sized(canvas, width, height) {
  const ratio = Math.max(2, Math.ceil(devicePixelRatio));
  Object.assign(canvas, { width: width * ratio, height: height * ratio });
  const pen = canvas.getContext("2d");
  pen.scale(ratio, ratio);
  return pen;
}

function tile(side, paint) {
  const canvas = element("canvas");
  paint(sized(canvas, side, side));
  return canvas;
}

/** Hatching has a light and a dark line, so that it shows on every colour. */
const textures = {
  unreliable: () =>
    tile(6, (pen) => {
      for (const [style, shift] of [["#fff", 1.4], ["#111", 0]]) {
        pen.strokeStyle = style;
        for (const start of [-6, 0, 6]) pen.stroke(new Path2D(`M${start + shift - 1} 7l8-8`));
      }
    }),
  missing: () =>
    tile(4, (pen) => {
      pen.fillStyle = "#fff";
      pen.fillRect(0, 0, 4, 4);
      pen.fillStyle = "#6b7683";
      pen.fillRect(0, 0, 1.2, 1.2);
      pen.fillRect(2, 2, 1.2, 1.2);
    }),
};

/** A texture that keeps its size on the page, whatever the pen's scale. */
function texture(pen, name) {
  const pattern = pen.createPattern(textures[name](), "repeat");
  pattern.setTransform(pen.getTransform().inverse());
  return pattern;
}

/** Light around a dark colour, and otherwise dark. */
function borderOf(fill = "#ffffff") {
  const green = parseInt(fill.slice(3, 5), 16);
  return green < 64 ? "#c9cfe0" : "#3d4854";
}

function legend({ colours, labels, classes }, hasUnreliable) {
  const entry = (label, colour, name) => {
    const swatch = element("canvas");
    const pen = sized(swatch, 16, 12);
    for (const style of name ? [colour, texture(pen, name)] : [colour]) {
      pen.fillStyle = style;
      pen.fillRect(0, 0, 16, 12);
    }
    const item = element("li");
    item.append(swatch, label);
    return item;
  };
  const list = element("ul", "", "legend");
  if (classes.some((each) => each !== NO_VALUE)) list.append(...labels.map((label, i) => entry(label, colours[i])));
  if (hasUnreliable) list.append(entry("unreliable", "#fff", "unreliable"));
  if (classes.includes(NO_VALUE)) list.append(entry("no value", "#fff", "missing"));
  return list;
}

class MapPair {
  constructor(box, { outlines, layers, tips, unreliable }) {
    Object.assign(this, { box, tips, outlines: outlinesOf(outlines), unreliable: new Set(unreliable) });
    this.tip = element("div", "", "tip");
    this.tip.hidden = true;
    this.panes = layers.map((layer) => this.pane(layer));
    box.setAttribute("role", "group");
    box.append(this.tip);
    this.look(1, 0, 0);
  }

  pane(layer) {
    const canvas = element("canvas", "", "areas");
    canvas.setAttribute("role", "img");
    canvas.setAttribute("aria-label", "Map: " + layer.title);
    const heading = element("h4", layer.title);
    for (const [sign, name, factor] of [["+", "Magnify", 2], ["−", "Reduce", 0.5]]) {
      const button = Object.assign(element("button", sign), { title: name, ariaLabel: name });
      button.addEventListener("click", () => this.look(factor * this.zoom, this.x, this.y));
      heading.append(button);
    }
    canvas.addEventListener("dblclick", (event) => this.look(2 * this.zoom, ...this.placeOf(event)));
    canvas.addEventListener("pointerdown", (event) => {
      this.grip = this.placeOf(event);
      this.showTip(event);
    });
    canvas.addEventListener("pointermove", (event) =>
      event.buttons && this.grip && this.zoom > 1 ? this.drag(event) : this.showTip(event),
    );
    canvas.addEventListener("pointerleave", ({ pointerType }) => {
      this.grip = null;
      if (pointerType !== "touch") this.tip.hidden = true;
    });
    const pane = element("div");
    const dotNote = element("p", "An area that is too small to see is a dot.", "note");
    pane.append(heading, canvas, legend(layer, this.unreliable.size > 0), dotNote);
    this.box.append(pane);
    return { canvas, layer, dotNote };
  }

  /** Centres a place of the map, as nearly as its edges allow. */
  look(zoom, x, y) {
    const { width, height } = this.outlines;
    this.zoom = Math.min(MOST_ZOOM, Math.max(1, zoom));
    this.width = Math.max(4 * MAP_MARGIN, this.panes[0].canvas.parentElement.clientWidth);
    const whole = Math.min((this.width - 2 * MAP_MARGIN) / width, TALLEST_MAP / height);
    this.height = Math.ceil(whole * height) + 2 * MAP_MARGIN;
    this.scale = whole * this.zoom;
    const within = (value, side) => Math.min(Math.max(value, side / 2 / this.zoom), side - side / 2 / this.zoom);
    [this.x, this.y] = [within(x, width), within(y, height)];
    this.box.classList.toggle("magnified", this.zoom > 1);
    this.tip.hidden = true;
    this.panes.forEach((pane) => this.paint(pane));
  }

  resize() {
    if (this.panes[0].canvas.parentElement.clientWidth !== this.width) this.look(this.zoom, this.x, this.y);
  }

  drag(event) {
    const [x, y] = this.placeOf(event);
    this.look(this.zoom, this.x + this.grip[0] - x, this.y + this.grip[1] - y);
  }

  /** Where most areas are small, dots for all of them would cover each other. */
  isDot(area) {
    const { size, order } = this.outlines;
    const median = size[order[Math.floor(order.length / 2)]] * this.scale;
    return size[area] * this.scale < Math.max(1, Math.min(LEAST_SEEN, median / 3));
  }

  paint({ canvas, layer, dotNote }) {
    const { paths, order, size, x, y } = this.outlines;
    const pen = sized(canvas, this.width, this.height);
    pen.translate(this.width / 2, this.height / 2);
    pen.scale(this.scale, this.scale);
    pen.translate(-this.x, -this.y);
    const [missing, hatching] = [texture(pen, "missing"), texture(pen, "unreliable")];
    pen.lineJoin = "round";
    const drawArea = (area, path, borderWidth) => {
      const fill = layer.colours[layer.classes[area]];
      pen.fillStyle = fill ?? missing;
      pen.strokeStyle = borderOf(fill);
      pen.fill(path, "evenodd");
      if (this.unreliable.has(area)) {
        pen.fillStyle = hatching;
        pen.fill(path, "evenodd");
      }
      pen.lineWidth = borderWidth / this.scale;
      pen.stroke(path);
    };
    // Borders thin out around small areas, whose colour they would darken.
    for (const area of order) drawArea(area, paths[area], Math.min(0.5, (size[area] * this.scale) / 50) || 0.01);
    const dotted = order.filter((each) => this.isDot(each));
    dotNote.hidden = dotted.length === 0;
    for (const area of dotted) {
      const dot = new Path2D();
      dot.arc(x[area], y[area], DOT_RADIUS / this.scale, 0, 2 * Math.PI);
      drawArea(area, dot, 0.5);
    }
  }

  /** The place of the map under the pointer. */
  placeOf({ target, clientX, clientY }) {
    const { left, top, width, height } = target.getBoundingClientRect();
    const stepsPerPixel = this.width / width / this.scale;
    return [
      this.x + (clientX - left - width / 2) * stepsPerPixel,
      this.y + (clientY - top - height / 2) * stepsPerPixel,
    ];
  }

  /** The one that is painted last there. */
  areaAt([atX, atY]) {
    const { paths, order, x, y } = this.outlines;
    const pen = element("canvas").getContext("2d");
    return order.findLast(
      (area) =>
        (this.isDot(area) && Math.hypot(x[area] - atX, y[area] - atY) * this.scale <= DOT_RADIUS) ||
        pen.isPointInPath(paths[area], atX, atY, "evenodd"),
    );
  }

  showTip(event) {
    const area = this.areaAt(this.placeOf(event));
    this.tip.hidden = area === undefined;
    if (this.tip.hidden) return;
    const caution = this.unreliable.has(area) ? "\nUnreliable" : "";
    this.tip.replaceChildren(element("strong", this.outlines.names[area]), "\n" + this.tips[area] + caution);
    const frame = this.box.getBoundingClientRect();
    const left = Math.min(event.clientX - frame.left + 14, frame.width - this.tip.offsetWidth);
    Object.assign(this.tip.style, { left: Math.max(0, left) + "px", top: event.clientY - frame.top + 18 + "px" });
  }
}
