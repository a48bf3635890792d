// Runs before any script of the page, and records on each canvas the lines, dots and texts of its latest picture.

const pens = CanvasRenderingContext2D.prototype;

function spyOn(method, note) {
  const original = pens[method];
  pens[method] = function (...values) {
    this.canvas.marks ??= { lines: [], dots: [], texts: [] };
    note(this, this.canvas.marks, ...values);
    return original.apply(this, values);
  };
}

spyOn("setTransform", (pen) => Object.assign(pen.canvas, { marks: undefined })); // a new picture begins
spyOn("beginPath", (pen) => Object.assign(pen, { segments: [], circle: null }));
spyOn("moveTo", (pen, _, x, y) => Object.assign(pen, { at: [x, y] }));
spyOn("lineTo", (pen, _, x, y) => {
  pen.segments.push({ start: pen.at, end: [x, y] });
  pen.at = [x, y];
});
spyOn("arc", (pen, _, x, y) => Object.assign(pen, { circle: [x, y] }));
spyOn("stroke", (pen, { lines }) => {
  for (const segment of pen.segments) lines.push({ ...segment, colour: pen.strokeStyle, alpha: pen.globalAlpha });
});
spyOn("fill", (pen, { dots }) => pen.circle && dots.push({ at: pen.circle, colour: pen.fillStyle }));
spyOn("strokeRect", (_, { dots }, x, y, width, height) =>
  dots.push({ at: [x + width / 2, y + height / 2], colour: "frame" }),
);
spyOn("fillText", (_, { texts }, text, x, y) => texts.push({ text, at: [x, y] }));
