// One zoomable drawing of a scene: {title, nodes, links, legend, discs, shortNames}.
// A node is {vertex, name, x, y, radius, colour, strong}, most important first; a link is {source, target, colour, arrow, faint}.

const LARGEST_UNIT = 27; // pixels: vertices stop growing here, so zooming makes room between them
const FEW_TIES = 120; // among more, no label can keep clear of them
const FADED = 0.16;

class Panel {
  constructor(figure, { onPick, onPoint, onZoom }) {
    this.figure = figure;
    this.canvas = figure.querySelector("canvas");
    this.view = d3.zoomIdentity;
    this.focus = null;
    this.picked = null;
    this.zoom = d3.zoom().scaleExtent([1, 60]).clickDistance(4).on("zoom", () => {
      this.view = d3.event.transform;
      this.redraw();
      onZoom(this);
    });
    this.surface = d3.select(this.canvas).call(this.zoom);
    this.surface.on("click", () => onPick(this.vertexAt(d3.mouse(this.canvas))));
    this.surface.on("mouseleave", () => onPoint(null));
    this.surface.on("mousemove", () => {
      const vertex = this.vertexAt(d3.mouse(this.canvas));
      this.canvas.classList.toggle("pointing", vertex !== null);
      onPoint(vertex, d3.event);
    });
    const tools = {
      in: () => this.zoom.scaleBy(this.surface, 1.6),
      out: () => this.zoom.scaleBy(this.surface, 1 / 1.6),
      fit: () => this.setView(d3.zoomIdentity),
      enlarge: (button) => {
        button.ariaPressed = figure.parentNode.classList.toggle("enlarged", figure.classList.toggle("enlarged"));
      },
    };
    for (const button of figure.querySelectorAll("[data-tool]")) {
      button.onclick = () => tools[button.dataset.tool](button);
    }
    new ResizeObserver(() => {
      const { clientWidth, clientHeight } = this.canvas;
      if (!this.scene || (clientWidth === this.width && clientHeight === this.height)) return;
      this.fit();
      this.setView(d3.zoomIdentity);
    }).observe(this.canvas);
  }

  show(scene) {
    this.scene = scene;
    this.nodeOf = new Map(scene.nodes.map((node) => [node.vertex, node]));
    this.figure.querySelector("h2").replaceChildren(...scene.title);
    this.figure.querySelector(".legend").replaceChildren(...scene.legend);
    this.canvas.ariaLabel = this.figure.querySelector("h2").textContent;
    this.fit();
    this.redraw();
  }

  setView(view) { this.surface.call(this.zoom.transform, view); }

  /** Fade all but the vertices in `focus`, and ring the picked one. */
  highlight(picked, focus) {
    Object.assign(this, { picked, focus });
    this.redraw();
  }

  /** Zoom in far enough to read the vertex's surroundings, unless they can be read already. */
  bringIntoView(vertex) {
    const node = this.nodeOf.get(vertex);
    if (!node || !this.width) return;
    const k = Math.max(this.view.k, this.scene.discs || this.unit > 9 ? 1 : 14 / this.unit);
    const [x, y] = this.place(node);
    if (k > 1) this.setView(d3.zoomIdentity.translate(this.width / 2 - k * x, this.height / 2 - k * y).scale(k));
  }

  fit() {
    const { nodes, discs } = this.scene;
    [this.width, this.height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    const bounds = (axis) => [
      d3.min(nodes, (node) => node[axis] - (discs ? node.radius : 0.7)),
      d3.max(nodes, (node) => node[axis] + (discs ? node.radius : 0.7)),
    ];
    const [left, right] = bounds("x"), [top, bottom] = bounds("y");
    const margin = discs || nodes.length > ALL_LABELLED ? 24 : 70;
    const unit = Math.min((this.width - margin) / (right - left), (this.height - 24) / (bottom - top));
    this.unit = Math.max(1e-3, Math.min(unit, 70));
    this.origin = [(this.width - this.unit * (left + right)) / 2, (this.height - this.unit * (top + bottom)) / 2];
    this.zoom.translateExtent([[-this.width / 2, -this.height / 2], [1.5 * this.width, 1.5 * this.height]]);
  }

  place(node) { return [this.origin[0] + this.unit * node.x, this.origin[1] + this.unit * node.y]; }

  vertexAt([x, y]) {
    const gap = (mark) => Math.hypot(mark.x - x, mark.y - y) - mark.radius;
    const nearest = this.marks?.[d3.scan(this.marks, (a, b) => gap(a) - gap(b))];
    return nearest && gap(nearest) < 5 ? nearest.vertex : null;
  }

  redraw() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      if (this.width) this.draw();
    });
  }

  draw() {
    const { width, height, focus, scene } = this;
    this.canvas.width = width * devicePixelRatio;
    this.canvas.height = height * devicePixelRatio;
    const context = this.canvas.getContext("2d");
    context.scale(devicePixelRatio, devicePixelRatio);

    const unit = this.unit * this.view.k;
    const size = scene.discs ? unit : Math.max(4.2, Math.min(unit, LARGEST_UNIT) * (scene.shortNames ? 1 : 0.78));
    const markOf = new Map();
    for (const node of scene.nodes) {
      const [x, y] = this.view.apply(this.place(node));
      markOf.set(node.vertex, { ...node, x, y, radius: node.radius * size, quiet: scene.discs });
    }
    this.drawLinks(context, markOf, size);

    const isLit = (mark) => focus === null || focus.has(mark.vertex);
    const isVisible = ({ x, y, radius }) => x > -radius && x < width + radius && y > -radius && y < height + radius;
    this.marks = [...markOf.values()].filter(isVisible);
    const lit = this.marks.filter(isLit);
    context.lineWidth = Math.min(0.9, size / 12);
    context.strokeStyle = "rgba(20, 25, 35, 0.55)";
    for (const [marks, alpha] of [[this.marks.filter((mark) => !isLit(mark)), FADED], [lit, 1]]) {
      context.globalAlpha = alpha;
      for (const mark of [...marks].reverse()) {
        context.fillStyle = mark.colour;
        circle(context, mark, 0);
        context.fill();
        context.stroke();
      }
    }

    const picked = markOf.get(this.picked);
    if (picked) {
      circle(context, picked, 3);
      for (const [strokeStyle, lineWidth] of [["#fff", 6], ["#1c2330", 2]]) {
        Object.assign(context, { strokeStyle, lineWidth }).stroke();
      }
    }
    const others = lit.filter((mark) => mark !== picked);
    const labelled = picked ? [{ ...picked, strong: true, quiet: false }, ...others] : others;
    const onTies = (scene.links.length <= FEW_TIES ? scene.links : []).flatMap(({ source, target }) => {
      const from = markOf.get(source), to = markOf.get(target);
      return d3.range(0, 1, 1 / 12).map((part) => (
        { x: from.x + part * (to.x - from.x), y: from.y + part * (to.y - from.y) }));
    });
    drawLabels(context, labelled, onTies, width, height);
  }

  drawLinks(context, markOf, size) {
    const { focus, width, height } = this;
    const { links } = this.scene;
    const usual = Math.max(0.1, Math.min(0.7, 4.2 * (this.view.k ** 2 / links.length) ** 0.3));
    context.lineWidth = Math.max(0.6, Math.min(1.4, size / 17));
    for (const { source, target, colour, arrow, faint } of links) {
      const from = markOf.get(source), to = markOf.get(target);
      if (Math.max(from.x, to.x) < 0 || Math.min(from.x, to.x) > width) continue;
      if (Math.max(from.y, to.y) < 0 || Math.min(from.y, to.y) > height) continue;
      const isLit = focus === null || (focus.has(source) && focus.has(target));
      const isPicked = source === this.picked || target === this.picked;
      context.globalAlpha = !isLit ? usual * FADED : isPicked && focus !== null ? 0.9 : faint ? usual / 3 : usual;
      context.strokeStyle = context.fillStyle = colour;
      context.beginPath();
      context.moveTo(from.x, from.y);
      context.lineTo(to.x, to.y);
      context.stroke();
      if (arrow && size > 8) arrowhead(context, from, to, Math.min(9, size / 2));
    }
  }
}

function circle(context, { x, y, radius }, extra) {
  context.beginPath();
  context.arc(x, y, radius + extra, 0, 2 * Math.PI);
}

function arrowhead(context, from, to, length) {
  const angle = Math.atan2(from.y - to.y, from.x - to.x);
  const x = to.x + to.radius * Math.cos(angle), y = to.y + to.radius * Math.sin(angle);
  context.beginPath();
  context.moveTo(x, y);
  for (const turn of [-0.38, 0.38]) context.lineTo(x + length * Math.cos(angle + turn), y + length * Math.sin(angle + turn));
  context.fill();
}
