// Gives each case a zoom, linked scrolling, and a wipe from the expected picture to the actual one.

const fromTemplate = (id) => document.getElementById(id).content.firstElementChild.cloneNode(true);

function addOverlay(figures) {
  const overlay = fromTemplate("overlay");
  const stack = overlay.querySelector(".stack");
  stack.append(...[".expected", ".actual"].map((kind) => figures.querySelector(kind).cloneNode()));
  figures.append(overlay);
  return stack;
}

function setUp(section) {
  const figures = section.querySelector(".figures");
  if (!figures.querySelector("img")) return;
  const controls = fromTemplate("controls");
  const [zoom, wipe] = controls.querySelectorAll("input");
  figures.before(controls);
  const stack = figures.querySelector(".expected") && addOverlay(figures);
  if (!stack) controls.querySelector(".wipe-label").remove();
  const panes = [...figures.querySelectorAll(".pane")];

  // The wipe crosses the visible part, so that it stays useful when zoomed in.
  const showWipe = () => {
    if (!stack) return;
    const pane = stack.parentElement;
    const visible = Math.min(pane.clientWidth, stack.offsetWidth);
    stack.style.setProperty("--wipe", `${pane.scrollLeft + (visible * wipe.value) / 100}px`);
  };
  const showZoom = () => {
    const scale = 2 ** zoom.value;
    controls.querySelector("output").value = scale < 1 ? `1/${1 / scale}` : `${scale}×`;
    for (const image of figures.querySelectorAll("img")) image.style.width = `${image.naturalWidth * scale}px`;
    const { worstX, worstY } = section.dataset;
    for (const pane of panes) pane.scrollTo(worstX * scale - pane.clientWidth / 2, worstY * scale - pane.clientHeight / 2);
    showWipe();
  };
  for (const pane of panes) {
    pane.onscroll = () => {
      if (pane.matches(":hover")) for (const other of panes) other.scrollTo(pane.scrollLeft, pane.scrollTop);
      showWipe();
    };
  }
  zoom.oninput = showZoom;
  wipe.oninput = showWipe;
  Promise.all([...figures.querySelectorAll("img")].map((image) => image.decode())).then(showZoom);
}

document.querySelectorAll(".case").forEach(setUp);
