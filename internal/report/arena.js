"use strict";

// Draws the frames of film.go. The arena is wrapped into rows, like text.

const film = JSON.parse(document.getElementById("film").textContent);
const slider = document.getElementById("time");
const playButton = document.getElementById("play");
const ownerButtons = document.querySelectorAll("[data-owner]");
const rows = 16;
const rowBytes = film.arena / rows;

let alone = -1; // the owner picked in the legend
let timer = 0;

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
}

function describe(canvas, frame, event) {
  const row = Math.floor(event.offsetY / canvas.clientHeight * rows);
  const at = (row + event.offsetX / canvas.clientWidth) * rowBytes;
  for (const { start, end, owner, used, stuck } of extentsOf(frame)) {
    if (start <= at && at < end) {
      return `${film.owners[owner].name}: ${end - start} bytes at 0x${start.toString(16)}, ${used}% in use${stuck ? ", cannot move" : ""}`;
    }
  }
  return "free heap";
}

function show(id, index) {
  const figure = document.getElementById(id);
  const canvas = figure.querySelector("canvas");
  const frame = film.frames[index];
  figure.querySelector("strong").textContent = frame.caption;
  figure.querySelector("span").textContent = frame.figures;
  canvas.ariaLabel = `${frame.caption}: ${frame.figures}`;
  canvas.onmousemove = (event) => { canvas.title = describe(canvas, frame, event); };
  paint(canvas, frame);
}

function seek(index) {
  const frame = film.frames[index];
  slider.value = index;
  slider.ariaValueText = frame.caption;
  show("now", index);
  for (const cursor of document.querySelectorAll(".cursor")) {
    cursor.setAttribute("transform", `translate(${1000 * frame.time})`);
  }
}

function redraw() {
  seek(slider.valueAsNumber);
  if (film.before >= 0) {
    show("before", film.before);
    show("after", film.before + 1);
  }
}

function pause() {
  clearTimeout(timer);
  timer = 0;
  playButton.textContent = "Play";
}

// play runs from one frame to another, and lingers on each side of a compaction.
function play(index, last) {
  pause();
  seek(index);
  if (index < last) {
    const lingers = film.frames[index].before || film.frames[index - 1]?.before;
    playButton.textContent = "Pause";
    timer = setTimeout(play, lingers ? 600 : 120, index + 1, last);
  }
}

slider.max = film.frames.length - 1;
slider.value = film.start;
slider.addEventListener("input", () => {
  pause();
  seek(slider.valueAsNumber);
});

playButton.addEventListener("click", () => {
  const last = film.frames.length - 1;
  if (timer) {
    pause();
  } else {
    play(slider.valueAsNumber === last ? 0 : slider.valueAsNumber, last);
  }
});

document.getElementById("next")?.addEventListener("click", () => {
  const later = film.frames.findIndex((frame, i) => frame.before && i > slider.valueAsNumber);
  const index = later >= 0 ? later : film.frames.findIndex((frame) => frame.before);
  play(index, index + 1);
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
redraw();
