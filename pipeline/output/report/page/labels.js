// Names on a canvas: as many as fit without touching, the most important first.

const LABEL_LENGTH = 26;
const LABEL_HEIGHT = 13;
const ALL_LABELLED = 130;
const FEW_LABELS = 12;
const SIDES = [[1, 0], [-1, 0], [0, 1], [0, -1], [0.75, 0.75], [0.75, -0.75], [-0.75, 0.75], [-0.75, -0.75]];

function labelText(name, length = LABEL_LENGTH) {
  const letters = [...name.slice(0, 4 * LABEL_LENGTH).replace(/\s+/g, " ")];
  return letters.length > length ? letters.slice(0, length - 1).join("") + "…" : letters.join("");
}

function overlap(a, b) {
  const across = a.halfWidth + b.halfWidth - Math.abs(a.x - b.x);
  const down = a.halfHeight + b.halfHeight - Math.abs(a.y - b.y);
  return across > 0 && down > 0 ? across * down : 0;
}

/** `marks` are the visible vertices, as {x, y, radius, name, colour, strong, quiet}, most important first.
 * A quiet one is labelled only inside its disc. `onTies` are points that labels had better not hide. */
function drawLabels(context, marks, onTies, width, height) {
  const font = getComputedStyle(document.body).fontFamily;
  const setFont = (mark, size) => (context.font = `${mark.strong ? 600 : 400} ${size}px ${font}`);
  Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round", lineWidth: 3 });
  context.strokeStyle = "rgba(255, 255, 255, 0.9)";

  const roomy = marks.length <= ALL_LABELLED;
  const discs = marks.slice(0, 4 * ALL_LABELLED).map(({ x, y, radius }) => ({ x, y, halfWidth: radius, halfHeight: radius }));
  const placed = [];
  for (const mark of marks.slice(0, 3 * ALL_LABELLED)) {
    const text = labelText(mark.name);
    setFont(mark, mark.radius < 12 ? 10 : 12);
    const inner = mark.quiet && mark.radius > 14 ? labelText(text, Math.floor(mark.radius / 3.6) + 1) : text;
    const fitting = [text, inner].find((each) => context.measureText(each).width <= 2 * mark.radius - 3);
    if (mark.radius >= 7 && fitting) {
      context.fillStyle = d3.lab(mark.colour).l < 60 ? "#fff" : "#1c2330";
      context.fillText(fitting, mark.x, mark.y + 0.5);
      continue;
    }
    if (!roomy && (placed.length >= FEW_LABELS || mark.quiet)) continue;

    setFont(mark, mark.strong ? 12.5 : 11);
    const halfWidth = context.measureText(text).width / 2 + 1, halfHeight = LABEL_HEIGHT / 2;
    const mostCovered = mark.strong ? Infinity : 0.12 * 4 * halfWidth * halfHeight;
    let best = null, least = Infinity;
    for (const [across, down] of SIDES) {
      const x = mark.x + across * (mark.radius + 1) + Math.sign(across) * halfWidth;
      const y = mark.y + down * (mark.radius + 1) + Math.sign(down) * halfHeight;
      const box = { x, y, halfWidth, halfHeight };
      if (x < halfWidth || x > width - halfWidth || y < halfHeight || y > height - halfHeight) continue;
      if (placed.some((other) => overlap(box, other))) continue;
      const covered = d3.sum(discs, (disc) => overlap(box, disc));
      const cost = covered + d3.sum(onTies, (point) => overlap(box, point) > 0);
      if (covered < mostCovered && cost < least) [best, least] = [box, cost];
    }
    if (best === null) continue;
    placed.push(best);
    context.fillStyle = mark.strong ? "#1c2330" : "#414a59";
    context.strokeText(text, best.x, best.y);
    context.fillText(text, best.x, best.y);
  }
}
