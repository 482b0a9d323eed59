// Axes and lines for the two charts that the script draws.

/** @typedef {{label: string, max: number, ticks?: number}} Axis */

/**
 * The first of 1, 2 or 5 times a power of ten that is at least rough.
 * @param {number} rough
 */
function roundStep(rough) {
  const unit = 10 ** Math.floor(Math.log10(rough));
  return unit * ([1, 2, 5].find((multiple) => multiple * unit >= rough * (1 - 1e-9)) ?? 10);
}

/** A chart whose axes start at zero. */
class Plot {
  /**
   * @param {number} width
   * @param {number} height
   * @param {Axis} across
   * @param {Axis} up
   * @param {string} summary What a screen reader says.
   */
  constructor(width, height, across, up, summary) {
    const yStep = roundStep((up.max || 1) / (up.ticks ?? 8));
    this.xMax = across.max;
    this.yMax = Math.ceil((up.max || 1) / yStep - 1e-9) * yStep;
    this.left = 14 + 7 * Math.max(tickFormat.format(this.yMax).length, tickFormat.format(yStep).length);
    this.right = width - 14;
    this.top = 30;
    this.bottom = height - 42;
    this.element = svg("svg", { viewBox: `0 0 ${width} ${height}`, class: "plot", role: "img", "aria-label": summary });
    for (let y = 0; y <= this.yMax * (1 + 1e-9); y += yStep) {
      this.line([[0, y], [this.xMax, y]], { class: y === 0 ? "base" : "rule" });
      this.text(this.left - 8, this.y(y) + 4, tickFormat.format(y), "tick end");
    }
    const xStep = roundStep(this.xMax / (across.ticks ?? 8));
    for (let x = 0; x <= this.xMax * (1 + 1e-9); x += xStep) {
      this.text(this.x(x), this.bottom + 17, tickFormat.format(x), "tick middle");
    }
    this.text(0, 13, up.label, "axis");
    this.text((this.left + this.right) / 2, height - 5, across.label, "axis middle");
  }

  /**
   * @param {number} value
   * @returns {number} Pixels.
   */
  x(value) {
    return this.left + ((this.right - this.left) * value) / this.xMax;
  }

  /**
   * @param {number} value
   * @returns {number} Pixels.
   */
  y(value) {
    return this.bottom - ((this.bottom - this.top) * value) / this.yMax;
  }

  /**
   * Draws a line through points, or a shape if its class fills it.
   * @param {number[][]} points
   * @param {Attributes} attributes
   * @returns {SVGElement}
   */
  line(points, attributes) {
    const text = points.map(([x, y]) => `${this.x(x).toFixed(1)},${this.y(y).toFixed(1)}`).join(" ");
    return this.element.appendChild(svg("polyline", { points: text, ...attributes }));
  }

  /**
   * @param {number} x In pixels.
   * @param {number} y
   * @param {string} text
   * @param {string} classes
   */
  text(x, y, text, classes) {
    this.element.append(svg("text", { x, y, class: classes }, text));
  }
}
