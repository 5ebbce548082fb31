"use strict";

// Draws the frames of film.go. The arena is wrapped into rows, like text.

const film = JSON.parse(document.getElementById("film").textContent);
const ownerButtons = document.querySelectorAll("[data-owner]");
const rows = 16;
const rowBytes = film.arena / rows;

let alone = -1; // the owner picked in the legend

function* extentsOf(frame) {
  let end = 0;
  for (let i = 0; i < frame.extents.length; i += 5) {
    const [gap, size, owner, used, stuck] = frame.extents.slice(i, i + 5);
    const start = end + gap;
    end = start + size;
    yield { start, end, owner, used, stuck };
  }
}

function colorOf(element, name) {
  return getComputedStyle(element).getPropertyValue(name);
}

function hatching(pen) {
  const tile = new OffscreenCanvas(7, 7);
  const stripe = tile.getContext("2d");
  stripe.strokeStyle = colorOf(document.body, "--ink");
  stripe.moveTo(0, 7);
  stripe.lineTo(7, 0);
  stripe.stroke();
  return pen.createPattern(tile, "repeat");
}

// boxes yields the rectangle that some bytes take in each row that they touch.
function* boxes(canvas, start, end) {
  const pitch = canvas.clientHeight / rows;
  const scale = canvas.clientWidth / rowBytes;
  for (let row = Math.floor(start / rowBytes); row < rows && row * rowBytes < end; row++) {
    const from = Math.max(start - row * rowBytes, 0) * scale;
    const width = Math.min(end - row * rowBytes, rowBytes) * scale - from;
    yield { x: from, y: Math.round(row * pitch), width: width > 4 ? width - 1 : width, height: Math.floor(pitch) - 2 };
  }
}

function paint(canvas, frame) {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  const fill = (box, style, alpha, share) => {
    pen.fillStyle = style;
    pen.globalAlpha = alpha;
    pen.fillRect(box.x, box.y + box.height * (1 - share), box.width, box.height * share);
  };
  for (const box of boxes(canvas, 0, film.arena)) {
    fill(box, colorOf(document.body, "--empty"), 1, 1);
  }
  const colors = [];
  for (const button of ownerButtons) {
    colors[button.dataset.owner] = colorOf(button.firstElementChild, "--fill");
  }
  const hatch = hatching(pen);
  for (const extent of extentsOf(frame)) {
    const strength = alone < 0 || alone === extent.owner ? 1 : 0.12;
    for (const box of boxes(canvas, extent.start, extent.end)) {
      fill(box, colors[extent.owner], strength / 3, 1);
      fill(box, colors[extent.owner], strength, extent.used / 100);
      if (extent.stuck) {
        fill(box, hatch, strength * 0.8, 1);
      }
    }
  }
  for (const wall of film.walls) {
    const [box] = boxes(canvas, wall, film.arena);
    fill({ ...box, x: Math.max(box.x - 2, 0), width: 4 }, colorOf(document.body, "--ink"), 1, 1);
  }
}

// placeOf names an offset of the arena.
function placeOf(offset) {
  const region = film.walls.filter((wall) => wall <= offset).length;
  const within = `0x${(offset - (film.walls[region - 1] ?? 0)).toString(16)}`;
  return film.walls.length > 0 ? `${within} of region ${region}` : within;
}

function describe(canvas, frame, event) {
  const row = Math.floor(event.offsetY / canvas.clientHeight * rows);
  const at = (row + event.offsetX / canvas.clientWidth) * rowBytes;
  for (const { start, end, owner, used, stuck } of extentsOf(frame)) {
    if (start <= at && at < end) {
      return `${film.owners[owner].name}: ${end - start} bytes at ${placeOf(start)}, ${used}% in use${stuck ? ", cannot move" : ""}`;
    }
  }
  return "free heap";
}

// A Viewer shows one of some frames in a figure, which may have a slider.
class Viewer {
  constructor(id, frames, start, onSeek) {
    this.figure = document.getElementById(id);
    this.slider = this.figure.querySelector("input");
    this.button = this.figure.querySelector(".play");
    this.frames = frames;
    this.onSeek = onSeek;
    if (this.slider) {
      this.slider.max = frames.length - 1;
      this.slider.addEventListener("input", () => this.play(this.slider.valueAsNumber, 0));
      this.button.addEventListener("click", () => this.toggle());
    }
    this.seek(start);
  }

  seek(index) {
    const frame = this.frames[index];
    const canvas = this.figure.querySelector("canvas");
    this.index = index;
    this.figure.querySelector("strong").textContent = frame.caption;
    this.figure.querySelector("span").textContent = frame.figures;
    canvas.ariaLabel = `${frame.caption}: ${frame.figures}`;
    canvas.onmousemove = (event) => { canvas.title = describe(canvas, frame, event); };
    paint(canvas, frame);
    if (this.slider) {
      this.slider.value = index;
      this.slider.ariaValueText = frame.caption;
    }
    this.onSeek?.(frame);
  }

  // play shows a frame and goes on up to another, lingering on each side of a compaction.
  play(index, last) {
    clearTimeout(this.timer);
    this.seek(index);
    const lingers = this.frames[index].before || this.frames[index - 1]?.before;
    this.timer = index < last ? setTimeout(() => this.play(index + 1, last), lingers ? 600 : 120) : 0;
    this.button.textContent = this.timer ? "Pause" : "Play";
  }

  toggle() {
    const last = this.frames.length - 1;
    if (this.timer) {
      this.play(this.index, 0);
    } else {
      this.play(this.index === last ? 0 : this.index, last);
    }
  }
}

const timeline = new Viewer("now", film.frames, film.start, (frame) => {
  for (const cursor of document.querySelectorAll(".cursor")) {
    cursor.setAttribute("transform", `translate(${1000 * frame.time})`);
  }
});
const viewers = [timeline];
if (film.tidying) {
  viewers.push(new Viewer("before", film.tidying, 0), new Viewer("after", film.tidying, film.tidying.length - 1));
}

function redraw() {
  viewers.forEach((viewer) => viewer.seek(viewer.index));
}

document.getElementById("next")?.addEventListener("click", () => {
  const later = film.frames.findIndex((frame, i) => frame.before && i > timeline.index);
  const index = later >= 0 ? later : film.frames.findIndex((frame) => frame.before);
  timeline.play(index, index + 1);
});

for (const button of ownerButtons) {
  button.addEventListener("click", () => {
    const owner = Number(button.dataset.owner);
    alone = alone === owner ? -1 : owner;
    for (const other of ownerButtons) {
      other.ariaPressed = Number(other.dataset.owner) === alone;
    }
    redraw();
  });
}

addEventListener("resize", redraw);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
