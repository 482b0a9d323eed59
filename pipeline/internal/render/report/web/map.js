// The map: relief, rivers and schemes on a canvas, moved by pointer, touch or keyboard.

const mapColours = { sea: "#cfe0ea", plain: "#f1efe8", river: "#3d8ec2", clears: "#d55e00", below: "#66737a", ink: "#1c2b33" };

/**
 * Adds up steps, from an offset in their list, into x, y, x, y ...
 * @param {number[]} steps
 */
function walk(steps, offset = 0) {
  const points = steps.slice(offset);
  for (let i = 2; i < points.length; i++) points[i] += points[i - 2];
  return points;
}

class SurveyMap {
  /** @param {Backdrop} backdrop */
  constructor(backdrop) {
    this.backdrop = backdrop;
    this.canvas = /** @type {HTMLCanvasElement} */ (byId("map"));
    this.pen = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    this.relief = /** @type {HTMLImageElement} */ (byId("relief"));
    /** @type {{area: number, points: number[], reach: number}[]} Largest first. */
    this.rivers = [];
    /** @type {Scheme[]} Those on view. */
    this.drawn = [];
    /** @type {Map<number, number[]>} Where each pressed pointer last was. */
    this.pointers = new Map();
    // The middle of the view, and pixels to the metre.
    this.x = this.y = this.scale = this.homeScale = 0;
    this.width = this.height = this.dragged = 0;
    this.waiting = false;
    this.listen();
    this.resize();
  }

  async load() {
    if (this.backdrop.relief) await this.relief.decode();
    if (this.backdrop.rivers) {
      this.rivers = (/** @type {number[][]} */ (await unpack(this.backdrop.rivers))).map((link) => {
        const points = walk(link, 1);
        let reach = 0; // how far it strays from its first point
        for (let i = 2; i < points.length; i++) reach = Math.max(reach, Math.abs(points[i] - points[i % 2]));
        return { area: link[0], points, reach };
      });
    }
    this.draw();
  }

  listen() {
    const { canvas, pointers } = this;
    new ResizeObserver(() => this.resize()).observe(canvas);
    byId("zoom-in").onclick = () => this.zoom(1.8);
    byId("zoom-out").onclick = () => this.zoom(1 / 1.8);
    byId("zoom-home").onclick = () => this.home();
    canvas.ondblclick = (e) => this.zoom(2, e.offsetX, e.offsetY);
    canvas.addEventListener("wheel", (e) => {
      // Until the map is clicked, the wheel belongs to the page.
      if (document.activeElement !== canvas && !e.ctrlKey) return;
      e.preventDefault();
      this.zoom(Math.exp(-Math.max(-0.4, Math.min(0.4, e.deltaY * (e.deltaMode ? 0.1 : 0.004)))), e.offsetX, e.offsetY);
    }, { passive: false });
    canvas.onpointerdown = (e) => {
      canvas.setPointerCapture(e.pointerId);
      pointers.set(e.pointerId, [e.offsetX, e.offsetY]);
      this.dragged = 0;
    };
    canvas.onpointermove = (e) => {
      const last = pointers.get(e.pointerId);
      if (!last) {
        const under = this.nearest(e.offsetX, e.offsetY, 12);
        canvas.style.cursor = under ? "pointer" : "";
        canvas.title = under ? `${schemeName(under)}: ${figure(under.kw)} kW, return ${percent(under.irr)}` : "";
        return;
      }
      pointers.set(e.pointerId, [e.offsetX, e.offsetY]);
      this.dragged += Math.hypot(e.offsetX - last[0], e.offsetY - last[1]);
      const [x, y] = [...pointers].find(([id]) => id !== e.pointerId)?.[1] ?? [];
      if (x === undefined) this.pan(last[0] - e.offsetX, last[1] - e.offsetY);
      else this.zoom(Math.hypot(e.offsetX - x, e.offsetY - y) / Math.max(1, Math.hypot(last[0] - x, last[1] - y)), x, y);
    };
    canvas.onpointerup = canvas.onpointercancel = (e) => {
      const under = this.dragged < 5 && e.type === "pointerup" && this.nearest(e.offsetX, e.offsetY, 16);
      pointers.delete(e.pointerId);
      if (under) select(under);
    };
    /** @type {Record<string, () => void>} */
    const keys = {
      ArrowLeft: () => this.pan(-80, 0), ArrowRight: () => this.pan(80, 0), ArrowUp: () => this.pan(0, -80), ArrowDown: () => this.pan(0, 80),
      "+": () => this.zoom(1.5), "=": () => this.zoom(1.5), "-": () => this.zoom(1 / 1.5), Home: () => this.home(),
      Enter: () => select(this.nearest(this.width / 2, this.height / 2, Infinity) ?? state.selected),
    };
    canvas.onkeydown = (e) => {
      if (e.ctrlKey || e.metaKey || e.altKey || !keys[e.key]) return;
      e.preventDefault();
      keys[e.key]();
    };
  }

  resize() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (width === 0 || (width === this.width && height === this.height)) return;
    const [left, top, right, bottom] = this.backdrop.box;
    const atHome = this.scale === this.homeScale;
    [this.width, this.height] = [width, height];
    this.homeScale = 0.97 * Math.min(width / (right - left), height / (bottom - top));
    const density = Math.max(devicePixelRatio, 1.5); // sharp enough to print
    [this.canvas.width, this.canvas.height] = [Math.round(width * density), Math.round(height * density)];
    if (atHome) this.home();
    this.draw();
  }

  home() {
    const [left, top, right, bottom] = this.backdrop.box;
    this.look((left + right) / 2, (top + bottom) / 2, this.homeScale);
  }

  /** @param {Scheme} scheme */
  visit(scheme) {
    if (!scheme.path) return;
    // Close enough to see the reach, but not so close that the relief is a blur.
    const { relief } = this.backdrop;
    const pixelM = relief ? (relief[2] - relief[0]) / this.relief.naturalWidth : 0;
    this.look(scheme.path[0], scheme.path[1], Math.max(this.scale, Math.min(this.width / 9000, 10 / pixelM)));
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {number} scale
   */
  look(x, y, scale) {
    const [left, top, right, bottom] = this.backdrop.box;
    [this.x, this.y, this.scale] = [Math.min(Math.max(x, left), right), Math.min(Math.max(y, top), bottom), scale];
    this.redraw();
  }

  /**
   * @param {number} dx In pixels.
   * @param {number} dy
   */
  pan(dx, dy) {
    this.look(this.x + dx / this.scale, this.y + dy / this.scale, this.scale);
  }

  /**
   * Zooms about a pixel, which stays where it is.
   * @param {number} factor
   */
  zoom(factor, px = this.width / 2, py = this.height / 2) {
    const scale = Math.max(this.homeScale, Math.min(this.scale * factor, 0.5));
    const shift = 1 / this.scale - 1 / scale;
    this.look(this.x + (px - this.width / 2) * shift, this.y + (py - this.height / 2) * shift, scale);
  }

  /** @param {number} x */
  px(x) {
    return (x - this.x) * this.scale + this.width / 2;
  }

  /** @param {number} y */
  py(y) {
    return (y - this.y) * this.scale + this.height / 2;
  }

  /**
   * Whether a point is in view, or within some metres of it.
   * @param {number[]} points
   * @param {number} marginM
   */
  inView([x, y], marginM) {
    return Math.abs(x - this.x) < this.width / 2 / this.scale + marginM && Math.abs(y - this.y) < this.height / 2 / this.scale + marginM;
  }

  /**
   * @param {number} px
   * @param {number} py
   * @param {number} within Pixels.
   */
  nearest(px, py, within) {
    let found = null;
    for (const scheme of this.drawn) {
      const [x, y] = scheme.path ?? [];
      const distance = Math.hypot(this.px(x) - px, this.py(y) - py);
      if (distance < within) [found, within] = [scheme, distance];
    }
    return found;
  }

  redraw() {
    if (this.waiting) return;
    this.waiting = true;
    requestAnimationFrame(() => this.draw());
  }

  draw() {
    const { pen, width, height, scale } = this;
    const { relief } = this.backdrop;
    this.waiting = false;
    if (width === 0) return;
    pen.setTransform(this.canvas.width / width, 0, 0, this.canvas.height / height, 0, 0);
    pen.lineCap = pen.lineJoin = "round";
    pen.fillStyle = relief ? mapColours.sea : mapColours.plain;
    pen.fillRect(0, 0, width, height);
    if (relief && this.relief.complete) {
      pen.imageSmoothingQuality = "high";
      pen.drawImage(this.relief, this.px(relief[0]), this.py(relief[1]), (relief[2] - relief[0]) * scale, (relief[3] - relief[1]) * scale);
    }
    this.drawRivers();
    this.drawSchemes();
    byId("key-below").hidden = !state.below;
    byId("key-reach").hidden = (state.selected?.path?.length ?? 0) <= 2;
    const barM = roundStep(50 / scale);
    byId("map-scale").style.width = `${(100 * barM * scale) / width}%`; // a share stays true when printing shrinks the map
    byId("map-scale").textContent = barM < 1000 ? `${barM} m` : `${whole(barM / 1000)} km`;
  }

  /**
   * @param {number[]} points
   * @param {string} colour
   * @param {number} width
   */
  stroke(points, colour, width) {
    const { pen } = this;
    [pen.strokeStyle, pen.lineWidth] = [colour, width];
    pen.beginPath();
    for (let i = 0; i < points.length; i += 2) pen.lineTo(this.px(points[i]), this.py(points[i + 1]));
    pen.stroke();
  }

  drawRivers() {
    // A river appears once its catchment would cover about 12 by 12 pixels.
    const leastKM2 = (12 / this.scale / 1000) ** 2;
    for (const { area, points, reach } of this.rivers) {
      if (area < leastKM2) break;
      if (this.inView(points, reach)) this.stroke(points, mapColours.river, Math.min(2.4, 0.3 + 0.35 * Math.log10(area / leastKM2)));
    }
  }

  drawSchemes() {
    const { pen } = this;
    const close = this.scale > 1 / 130;
    this.drawn = shownSchemes().filter((s) => s.path && this.inView(s.path, close ? 5000 : 0));
    // The wider the view and the more schemes in it, the smaller each dot.
    const size = Math.max(0.25, Math.min(1, (this.scale * 150) ** 0.4, (400 / (this.drawn.length + 1)) ** 0.3));
    /** @param {Scheme} scheme */
    const radius = (scheme) => size * (2.5 + Math.sqrt(Math.min(scheme.kw, 5000)) / 6);
    /**
     * @param {Scheme} scheme
     * @param {number} r
     */
    const circle = ({ path = [] }, r) => {
      pen.beginPath();
      pen.arc(this.px(path[0]), this.py(path[1]), r, 0, 2 * Math.PI);
    };
    /** @param {Scheme} scheme */
    const draw = (scheme) => {
      const earns = clears(scheme);
      const path = scheme.path ?? [];
      if (close && path.length > 2) this.stroke(walk(path), earns ? mapColours.clears : mapColours.below, earns ? 2.5 : 1.5);
      circle(scheme, radius(scheme) * (earns ? 1 : 0.7));
      [pen.fillStyle, pen.strokeStyle, pen.lineWidth] = earns ? [mapColours.clears, "#fff", 1.2 * size] : ["#fff", mapColours.below, 1.4 * size];
      pen.fill();
      pen.stroke();
    };
    // Small dots lie on large ones, and those that pay on those that do not.
    this.drawn.sort((a, b) => Number(clears(a)) - Number(clears(b)) || b.kw - a.kw).forEach(draw);

    const { selected } = state;
    if (!selected?.path) return;
    this.stroke(walk(selected.path), "#fff", 7);
    this.stroke(walk(selected.path), mapColours.ink, 4);
    circle(selected, radius(selected) + 2);
    [pen.fillStyle, pen.strokeStyle, pen.lineWidth] = [clears(selected) ? mapColours.clears : "#fff", mapColours.ink, 1.5 + 1.5 * size];
    pen.fill();
    pen.stroke();
  }
}
