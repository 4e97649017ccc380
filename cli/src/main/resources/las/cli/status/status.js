"use strict";
(() => {
  const PAUSE_MILLIS = 1000;
  const PATIENCE_MILLIS = 10000;
  const byId = id => document.getElementById(id);
  const short = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 4 });
  const number = value => (value == null ? "?" : short.format(value));
  const clock = millis => new Date(millis).toLocaleTimeString("en-GB");

  // The report's colours, each with a dash pattern of its own, so that no line is told by colour alone.
  const charts = [
    { unit: "work per second", lines: [["speed", "#0072B2", [], 2.25], ["arrived", "#8a929b", [], 1], ["forecast", "#D55E00", [5, 2], 1.5]] },
    { unit: "work", lines: [["reported", "#009E73", [], 2], ["planned", "#E69F00", [7, 3], 1.5]] },
  ];
  let plots = null;
  let chosen = null;
  let answeredAt = null;
  let timer = 0;
  let asked = 0;

  // Text is only ever set as textContent, so a key cannot become markup. Text that is unchanged keeps its selection.
  function setText(node, text) {
    if (node.textContent !== text) node.textContent = text;
  }

  // Elements are kept from one update to the next, so that focus and clicks survive.
  function fill(parent, tag, items, update) {
    while (parent.children.length > items.length) parent.lastChild.remove();
    items.forEach((item, i) => update(parent.children[i] ?? parent.appendChild(document.createElement(tag)), item, i));
  }

  function showTable({ heading, rows, charted }) {
    const table = byId("table");
    table.hidden = rows.length === 0;
    fill(table.tHead.rows[0], "th", heading, setText);
    fill(table.tBodies[0], "tr", rows, (row, { key, current, cells }) => {
      row.classList.toggle("fallback", !current);
      fill(row, "td", cells, (cell, text, column) => {
        cell.dataset.label = heading[column];
        if (column > 0) return setText(cell, text);
        fill(cell, "button", [text], button => {
          setText(button, text);
          button.setAttribute("aria-pressed", key === charted);
          button.onclick = () => choose(key);
        });
      });
    });
  }

  function makePlot(box, { unit, lines }) {
    const size = () => ({ width: box.clientWidth, height: box.clientWidth < 600 ? 200 : 230 });
    const grid = { stroke: "#eef0f3", width: 1 };
    const plot = new uPlot({
      ...size(),
      cursor: { drag: { x: false } },
      scales: { y: { range: (_, min, max) => [0, max > 0 ? 1.05 * max : 1] } },
      axes: [{ grid, space: 80, size: 32, values: (_, ticks) => ticks.map(at => clock(1000 * at)) },
             { grid, label: unit, size: 54, values: (_, ticks) => ticks.map(number) }],
      series: [
        { label: "time", value: (_, at) => (at == null ? "–" : clock(1000 * at)) },
        ...lines.map(([label, stroke, dash, width]) => ({
          label, stroke, width, dash: dash.map(part => part * devicePixelRatio), points: { show: false },
          paths: uPlot.paths.stepped({ align: 1 }), value: (_, at) => (at == null ? "–" : number(at)),
        })),
      ],
    }, [[], ...lines.map(() => [])], box);
    [...box.querySelectorAll(".u-marker")].slice(-lines.length).forEach((marker, i) => {
      const [, colour, dash, width] = lines[i];
      marker.style.height = "5px";
      marker.style.setProperty("border-top", `${width + 0.5}px ${dash.length ? "dashed" : "solid"} ${colour}`, "important");
    });
    plot.ctx.canvas.setAttribute("role", "img");
    plot.ctx.canvas.setAttribute("aria-label", lines.map(([label]) => label).join(", ") + " over time");
    const fit = () => box.clientWidth && plot.width !== box.clientWidth && plot.setSize(size());
    new ResizeObserver(() => requestAnimationFrame(fit)).observe(box);
    return plot;
  }

  function showCharts({ chartTitle, points, rows }) {
    byId("charts").hidden = rows.length === 0;
    if (rows.length === 0) return;
    document.querySelectorAll(".charted").forEach(name => setText(name, `“${chartTitle}”`));
    setText(byId("span"), points.length === 0 ? "This key has no commands."
      : `Its last ${points.length === 1 ? "command" : points.length + " commands"}, by this browser's clock. Click a key to chart it.`);
    plots ??= [...document.querySelectorAll(".chart")].map((box, i) => makePlot(box, charts[i]));
    // A command holds for its step and no longer, so the last one is drawn to its end, and a break stays a gap.
    const drawn = points.flatMap((point, i) => {
      const end = point.time + point.seconds;
      const next = points[i + 1]?.time ?? Infinity;
      const ends = next > end + 0.001 || points[i + 1].speed == null;
      return ends ? [point, { ...point, time: Math.min(end, next) - 0.002 }, { time: Math.min(end, next) - 0.001 }] : [point];
    });
    plots.forEach((plot, i) =>
      plot.setData([drawn.map(point => point.time), ...charts[i].lines.map(([label]) => drawn.map(point => point[label] ?? null))]));
    window.lasCharts = plots;
  }

  function show(data) {
    for (const id of ["scheduler", "keys"]) setText(byId(id), data[id]);
    fill(byId("settings"), "span", data.settings.split(/(?= --)/), setText);
    for (const id of ["warnings", "notes"]) fill(byId(id), "p", data[id], setText);
    showTable(data);
    showCharts(data);
    chosen ??= data.charted || null;
  }

  function setLost(why) {
    byId("lost").hidden = why === null;
    byId("live").classList.toggle("old", why !== null);
    const since = answeredAt === null ? "" : ` What it shows is from ${clock(answeredAt)}.`;
    setText(byId("lost"), why === null ? "" : `${why}${since} It keeps trying.`);
  }

  async function ask() {
    try {
      const query = chosen === null ? "" : "?key=" + encodeURIComponent(chosen);
      const answer = await fetch("data" + query, { cache: "no-store", signal: AbortSignal.timeout(PATIENCE_MILLIS) });
      return answer.ok ? { data: await answer.json() } : { why: "las cannot read the cluster: " + (await answer.text()).trim() };
    } catch {
      return { why: "This page has lost its server: las has stopped, or does not answer." };
    }
  }

  async function refresh() {
    clearTimeout(timer);
    const mine = ++asked;
    const started = performance.now();
    const { data, why = null } = await ask();
    if (mine !== asked) return;
    // With many keys a look takes the scheduler's own CPU, so it is given several times as long in between.
    timer = setTimeout(refreshIfSeen, data ? Math.max(PAUSE_MILLIS, 4 * (performance.now() - started)) : PAUSE_MILLIS);
    if (data) {
      answeredAt = Date.now();
      show(data);
    }
    setLost(why);
  }

  function refreshIfSeen() {
    if (!document.hidden) refresh();
  }

  function choose(key) {
    chosen = key;
    refresh();
  }

  byId("find").onsubmit = event => {
    event.preventDefault();
    choose(event.target.elements.key.value);
  };
  document.addEventListener("visibilitychange", refreshIfSeen);
  refresh();
})();
