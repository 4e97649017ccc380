"use strict";
(() => {
  const { zone, charts } = JSON.parse(document.getElementById("data").textContent);

  // Okabe and Ito's colours, each with a dash pattern of its own, so that no line is told by colour alone.
  const fixed = {
    opt: ["#000000", [], 1.25],
    asap: ["#999999", [1, 2], 1],
    avr: ["#E69F00", [7, 3], 1.5],
    oa: ["#009E73", [2, 3], 1.75],
    keda: ["#E69F00", [7, 3], 1.25],
    hpa: ["#999999", [1, 2], 1],
    arrived: ["#8a929b", [], 1],
    forecast: ["#D55E00", [5, 2], 1.5],
  };
  const spare = [
    ["#0072B2", [], 2.25], ["#D55E00", [9, 3, 2, 3], 1.75], ["#CC79A7", [4, 4], 2], ["#56B4E9", [12, 4], 2],
    ["#6a3d9a", [2, 2, 8, 2], 1.5], ["#8c6d1f", [1, 4], 2.5],
  ];
  const assigned = new Map();
  function styleOf(label) {
    if (Object.hasOwn(fixed, label)) return fixed[label];
    if (!assigned.has(label)) assigned.set(label, spare[assigned.size % spare.length]);
    return assigned.get(label);
  }

  function dateIn(seconds) {
    const offset = /^(?:Z|UTC?|GMT)?(?:([-+])(\d\d):(\d\d))?$/.exec(zone);
    const shift = offset && offset[1] ? (offset[1] + "1") * (offset[2] * 3600 + offset[3] * 60) : 0;
    return uPlot.tzDate(new Date((seconds + shift) * 1000), offset ? "Etc/UTC" : zone);
  }
  const stamp = { STEPS: uPlot.fmtDate("{YYYY}-{MM}-{DD} {HH}:{mm}"), DAYS: uPlot.fmtDate("{YYYY}-{MM}-{DD}") };
  const short = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 4 });
  const number = value => (value == null ? "–" : value >= 1e15 ? value.toExponential(1) : short.format(value));

  function drawKeys(plot, lines) {
    const markers = [...plot.root.querySelectorAll(".u-marker")].slice(-lines.length);
    lines.forEach((line, i) => {
      const [colour, dash, width] = styleOf(line.label);
      markers[i].innerHTML = `<svg width="26" height="10"><line x2="26" y1="5" y2="5" stroke="${colour}"
        stroke-width="${width + 0.5}" stroke-dasharray="${dash.join(" ")}"/></svg>`;
    });
  }

  const plots = [];
  function zoomTogether(source, axis) {
    const { min, max } = source.scales.x;
    for (const other of plots) {
      if (other.axis === axis && (other.plot.scales.x.min !== min || other.plot.scales.x.max !== max)) {
        other.plot.setScale("x", { min, max });
      }
    }
  }

  document.querySelectorAll(".chart").forEach((box, index) => {
    const { axis, unit, title, x, lines } = charts[index];
    const timed = axis !== "DEADLINE";
    const size = () => ({ width: box.clientWidth, height: box.clientWidth < 600 ? 220 : 270 });
    const grid = { stroke: "#eef0f3", width: 1 };
    const plot = new uPlot({
      ...size(),
      tzDate: dateIn,
      scales: {
        x: { time: timed },
        y: axis === "DAYS" ? {} : { range: (_, min, max) => [0, max > 0 ? 1.05 * max : 1] },
      },
      axes: [{ grid, space: 70, label: timed ? undefined : "deadline (minutes)" },
             { grid, label: unit, size: 54, values: (_, ticks) => ticks.map(number) }],
      series: [
        { label: timed ? "time" : "deadline", value: (_, at) => (at == null ? "–" : timed ? stamp[axis](dateIn(at)) : number(at) + " min") },
        ...lines.map(({ label, shown }) => {
          const [stroke, dash, width] = styleOf(label);
          return { label, stroke, width, dash: dash.map(part => part * devicePixelRatio), show: shown, value: (_, at) => number(at) };
        }),
      ],
      hooks: { setScale: [(self, key) => key === "x" && zoomTogether(self, axis)] },
    }, [x, ...lines.map(line => line.y)], box);
    plots.push({ plot, axis });
    drawKeys(plot, lines);
    plot.ctx.canvas.setAttribute("role", "img");
    plot.ctx.canvas.setAttribute("aria-label", title);
    new ResizeObserver(() => plot.width !== box.clientWidth && plot.setSize(size())).observe(box);

    // The library zooms on mouse events only, so a sideways swipe is passed on as a drag.
    const asMouse = (type, target) => event => {
      const { clientX, clientY } = event.changedTouches[0];
      const move = new MouseEvent(type, { clientX, clientY, bubbles: true, movementX: 1 });
      target.dispatchEvent(move);
    };
    plot.over.style.touchAction = "pan-y";
    plot.over.addEventListener("touchstart", asMouse("mousedown", plot.over), { passive: true });
    plot.over.addEventListener("touchmove", asMouse("mousemove", plot.over), { passive: true });
    plot.over.addEventListener("touchend", asMouse("mouseup", document), { passive: true });
  });
  window.lasCharts = plots.map(({ plot }) => plot);
})();
