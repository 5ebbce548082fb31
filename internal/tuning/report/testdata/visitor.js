// Uses the page as a visitor would, and leaves what it saw in the title.

// inked returns the percentage of a figure's picture that has a colour other than the free heap's.
function inked(id) {
  const canvas = document.querySelector(`#${id} canvas`);
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  let drawn = 0;
  let coloured = 0;
  for (let i = 0; i < data.length; i += 4) {
    drawn += data[i + 3] > 0;
    coloured += data[i + 3] > 0 && data[i + 2] - data[i] > 40;
  }
  return Math.round(100 * coloured / drawn);
}

const text = (selector) => document.querySelector(selector).textContent;
const rest = (milliseconds) => new Promise((done) => setTimeout(done, milliseconds));
const colours = (selector, property) => getComputedStyle(document.querySelector(selector))[property].match(/\d+/g).map(Number);

(async () => {
  const seen = {
    Background: colours("body", "backgroundColor"),
    Inks: [colours("body", "color"), colours(".quiet", "color"), colours(".warning", "color")],
    Overflows: document.documentElement.scrollWidth > innerWidth,
    Images: document.images.length,
    Verdict: text("#verdict"),
    Leaker: text("#leaks td"),
    Charts: document.querySelectorAll("#use svg").length,
    Opening: text("#now strong"),
    Untidy: inked("before"),
    Tidied: inked("after"),
  };

  const slider = document.querySelector("#now input");
  slider.value = 0;
  slider.dispatchEvent(new Event("input"));
  seen.First = text("#now strong");

  document.getElementById("next").click();
  seen.BeforeMoves = inked("now");
  await rest(1000);
  seen.AfterMoves = inked("now");
  seen.Moved = text("#now strong");

  document.querySelector("#now .play").click();
  await rest(5000);
  seen.PlayedToEnd = slider.value === slider.max && text("#now .play") === "Play";

  document.querySelectorAll("#arena [data-owner]")[1].click();
  seen.OthersAlone = inked("before");
  document.title = `seen ${encodeURIComponent(JSON.stringify(seen))}`;
})();
