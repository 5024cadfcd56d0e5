// Names on a canvas, the most important first: point-feature label placement with leader lines, as in figures/labels.py.

const LABEL_LENGTH = 40;
const LABEL_HEIGHT = 13;
const ALL_LABELLED = 130;
const FEW_LABELS = 24;
const BEARINGS = d3.range(16).map((step) => [Math.cos, Math.sin].map((part) => Number(part((step * Math.PI) / 8).toFixed(6))));
const GAPS = [0.15, 0.8, 1.6, 2.6, 4, 6].map((heights) => heights * LABEL_HEIGHT);
const NEAR_GAPS = 3; // how many of them a minor label may use

function labelText(name, length = LABEL_LENGTH) {
  const letters = [...name.slice(0, 4 * LABEL_LENGTH).replace(/\s+/g, " ")];
  return letters.length > length ? letters.slice(0, length - 1).join("") + "…" : letters.join("");
}

/** From a box to a point, or to another box; 0 if they meet. */
function distance(box, { x, y, halfWidth = 0, halfHeight = 0 }) {
  const across = Math.max(0, Math.abs(box.x - x) - box.halfWidth - halfWidth);
  const down = Math.max(0, Math.abs(box.y - y) - box.halfHeight - halfHeight);
  return Math.sqrt(across * across + down * down);
}

/** The best box for a label, with the points of its `leader` unless it is plainly nearest to its own disc.
 * Neither covers a strong disc or another label. Only a major label may go far, or over other discs. */
function placeLabel(mark, halfWidth, isMajor, { marks, placed, onTies, width, height }) {
  const halfHeight = LABEL_HEIGHT / 2, gaps = isMajor ? GAPS : GAPS.slice(0, NEAR_GAPS);
  const reach = mark.radius + gaps.at(-1) + LABEL_HEIGHT;
  const area = { x: mark.x, y: mark.y, halfWidth: reach + 2 * halfWidth, halfHeight: reach + LABEL_HEIGHT };
  const discs = marks.filter((other) => other !== mark && distance(area, other) <= other.radius);
  const labels = placed.filter((other) => distance(area, other) <= GAPS.at(-1));
  const ties = onTies.filter((point) => !distance(area, point));
  let best = null, least = Infinity;
  for (const gap of gaps) {
    for (const [across, down] of gap / LABEL_HEIGHT < least ? BEARINGS : []) {
      const along = (length) => ({ x: mark.x + across * (mark.radius + length), y: mark.y + down * (mark.radius + length) });
      const x = along(gap).x + Math.sign(across) * halfWidth, y = along(gap).y + Math.sign(down) * halfHeight;
      if (x < halfWidth || x > width - halfWidth || y < halfHeight || y > height - halfHeight) continue;
      const box = { x, y, halfWidth, halfHeight }, isBeside = gap === GAPS[0];
      const isWithin = (margin) => (disc) => distance(box, disc) < disc.radius + margin;
      if (isBeside && discs.some(isWithin(0.4 * LABEL_HEIGHT))) continue;
      const covered = discs.filter(isWithin(1));
      if (covered.some((disc) => disc.strong || !isMajor)) continue;
      const leader = isBeside ? [] : d3.range(17).map((step) => along((gap * step) / 16));
      const meets = (one, points) => points.some((point) => !distance(one, point));
      if (labels.some((other) => meets(other, [box, ...leader]) || meets(box, other.leader))) continue;
      const crossed = discs.filter((disc) => leader.some((point) => Math.hypot(point.x - disc.x, point.y - disc.y) < disc.radius));
      if (crossed.some((disc) => disc.strong)) continue;
      const hidden = d3.sum(ties, (point) => !distance(box, point));
      const cost = gap / LABEL_HEIGHT + 1.5 * covered.length + crossed.length + 0.1 * hidden + 0.3 * Math.abs(across * down);
      if (cost < least) [best, least] = [{ ...box, leader }, cost];
    }
  }
  return best;
}

/** `marks` are the visible vertices, as {x, y, radius, name, colour, strong, quiet}, most important first.
 * A quiet one is labelled only inside its disc. `onTies` are points that labels had better not hide. */
function drawLabels(context, marks, onTies, width, height) {
  const font = getComputedStyle(document.body).fontFamily;
  const setFont = (mark, size) => (context.font = `${mark.strong ? 600 : 400} ${size}px ${font}`);
  Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });

  const roomy = marks.length <= ALL_LABELLED;
  const placed = [];
  for (const [rank, mark] of marks.slice(0, 3 * ALL_LABELLED).entries()) {
    const text = labelText(mark.name);
    setFont(mark, mark.radius < 12 ? 10 : 12);
    const inner = mark.quiet && mark.radius > 14 ? labelText(text, Math.floor(mark.radius / 3.6) + 1) : text;
    const fitting = [text, inner].find((each) => context.measureText(each).width <= 2 * mark.radius - 3);
    if (mark.radius >= 7 && fitting) {
      context.fillStyle = d3.lab(mark.colour).l < 60 ? "#fff" : "#1c2330";
      context.fillText(fitting, mark.x, mark.y + 0.5);
      continue;
    }
    if (!roomy && (placed.length >= FEW_LABELS || rank > 2 * FEW_LABELS || mark.quiet)) continue;

    setFont(mark, mark.strong ? 12 : 11);
    const halfWidth = context.measureText(text).width / 2 + 1;
    const best = placeLabel(mark, halfWidth, mark.strong || marks.length <= 40, { marks, placed, onTies, width, height });
    if (best === null) continue;
    placed.push(best);
    context.beginPath();
    for (const { x, y } of best.leader) context.lineTo(x, y);
    Object.assign(context, { strokeStyle: "#1c2330", lineWidth: 0.9 }).stroke();
    Object.assign(context, { strokeStyle: "rgba(255, 255, 255, 0.9)", lineWidth: 3 });
    context.fillStyle = mark.strong ? "#1c2330" : "#414a59";
    context.strokeText(text, best.x, best.y);
    context.fillText(text, best.x, best.y);
  }
}
