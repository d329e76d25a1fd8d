// Plays a building's motion in `host`. It draws what player.py has packed, and sets names only as text.
function simsysPlayer(host) {
  const INK = "#1a1a1a", GREY = "#767676", FAINT = "#d5d9dd", BLUE = "#0072b2", RED = "#d55e00";
  const add = (parent, tag, style, keys) => {
    const element = Object.assign(parent.appendChild(document.createElement(tag)), keys);
    element.style.cssText = style;
    return element;
  };
  const frame = add(host, "div", "display:flex;flex-direction:column;height:100%;gap:4px", {className: "sway"});
  const title = add(frame, "div", "font-weight:bold;white-space:nowrap;overflow:hidden;text-overflow:ellipsis");
  const stage = add(frame, "div", "flex:1;min-height:0;position:relative");
  const canvas = add(stage, "canvas", "position:absolute;width:100%;height:100%", {role: "img"});
  const bar = add(frame, "div", "display:flex;gap:10px;align-items:center;white-space:nowrap");
  const button = add(bar, "button", "font:inherit;width:5.5em;padding:3px;cursor:pointer", {type: "button"});
  const slider = add(bar, "input", `flex:1;min-width:0;accent-color:${BLUE}`, {type: "range", min: 0, step: 1});
  const clock = add(bar, "span", "width:4.2em;text-align:right;font-variant-numeric:tabular-nums");
  const speed = add(bar, "select", "font:inherit");
  const storeyWord = add(bar, "span", "");
  const storey = add(bar, "select", "font:inherit;max-width:8em");
  for (const factor of [0.1, 0.25, 0.5, 1, 2]) speed.add(new Option(`×${factor}`, factor, false, factor === 1));
  const pen = canvas.getContext("2d");
  let run = null, time = 0, lastTick = null, chosen = false, floorY = [], buildingEdge = 0, unit = 12;
  let playing = !matchMedia("(prefers-reduced-motion: reduce)").matches;

  function unpack({peaks, full, counts}) {
    const text = atob(counts), bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    const all = new Int16Array(bytes.buffer), length = all.length / peaks.length;
    return peaks.map((peak, row) => {
      const values = new Float32Array(length);
      for (let i = 0; i < length; i++) values[i] = all[row * length + i] * peak / full;
      return {peak, values};
    });
  }

  function write(text, x, y, align = "center", colour = INK) {
    Object.assign(pen, {textAlign: align, textBaseline: "middle", fillStyle: colour});
    pen.fillText(text, x, y);
  }

  function trace(first, last, x, y, colour, width) {
    pen.beginPath();
    for (let i = Math.max(0, first); i <= last; i++) pen.lineTo(x(i), y(i));
    Object.assign(pen, {strokeStyle: colour, lineWidth: width, lineJoin: "round"});
    pen.stroke();
  }

  const line = (x0, y0, x1, y1, colour, width) => trace(0, 1, i => i ? x1 : x0, i => i ? y1 : y0, colour, width);

  function ticks(low, high, count) {
    const rough = (high - low) / count, power = 10 ** Math.floor(Math.log10(rough));
    const step = power * [1, 2, 5, 10].find(each => each * power >= rough), found = [];
    for (let i = Math.ceil(low / step); i * step <= high; i++) found.push(+(i * step).toPrecision(6));
    return found;
  }

  // A curve in its axes: all of it faint, the past in blue, and the present as a dot.
  function plot([left, top, right, bottom], [x0, x1], peak, xs, ys, now, xName, yName) {
    const y1 = 1.08 * Math.max(peak, 1e-3);
    const x = value => left + (value - x0) / (x1 - x0) * (right - left);
    const y = value => (top + bottom) / 2 - value / y1 * (bottom - top) / 2;
    for (const tick of ticks(x0, x1, (right - left) / (4 * unit))) {
      line(x(tick), top, x(tick), bottom, tick ? "#eee" : GREY, 0.7);
      write(tick, x(tick), bottom + 0.8 * unit, "center", GREY);
    }
    for (const tick of ticks(-y1, y1, Math.max(5, (bottom - top) / (2.2 * unit)))) {
      line(left, y(tick), right, y(tick), tick ? "#eee" : GREY, 0.7);
      write(tick.toLocaleString("en"), left - 4, y(tick), "right", GREY);
    }
    write(yName, left, top - 0.8 * unit, "left");
    write(xName, (left + right) / 2, bottom + 2 * unit);
    const px = i => x(xs(i)), py = i => y(ys[i]);
    trace(now, ys.length - 1, px, py, FAINT, 1);
    trace(0, now, px, py, BLUE, 1);
    trace(now - Math.ceil(0.3 / run.dt), now, px, py, RED, 2);
    pen.beginPath();
    pen.arc(px(now), py(now), 4, 0, 7);
    pen.fillStyle = RED;
    pen.fill();
  }

  function drawBuilding(width, height, now) {
    const base = height - 4.4 * unit, size = Math.min(base - unit, (width - 3 * unit) / (2 * run.reach));
    const centre = (width + 2.5 * unit) / 2, half = run.halfWidth * size;
    const x = floor => centre + (floor ? run.sway[floor - 1].values[now] * size : 0);
    floorY = run.floors.map(share => base - share * size);
    const states = run.events.map(times => 1 + times.findLastIndex(at => at !== null && at <= (now + 1e-6) * run.dt));
    const every = Math.ceil(1.1 * unit * states.length / size);
    const outline = index => {
      const corners = [[index, -1], [index, 1], [index + 1, 1], [index + 1, -1]];
      pen.beginPath();
      for (const [floor, side] of corners) pen.lineTo(x(floor) + side * half, floorY[floor]);
      pen.closePath();
    };
    states.forEach((state, index) => {
      outline(index);
      Object.assign(pen, {fillStyle: run.states[state].colour, strokeStyle: INK, lineWidth: every > 2 ? 0.4 : 1});
      pen.fill();
      pen.stroke();
      for (const bay of [-half / 3, half / 3]) {
        line(x(index) + bay, floorY[index], x(index + 1) + bay, floorY[index + 1], "#0005", 1);
      }
      const middle = (floorY[index] + floorY[index + 1]) / 2;
      if (index % every === 0) write(run.labels[index].slice(0, 6), centre - run.reach * size - 4, middle, "right", GREY);
    });
    outline(storey.selectedIndex);
    Object.assign(pen, {strokeStyle: BLUE, lineWidth: 2.5});
    pen.stroke();
    line(centre - run.reach * size, base + 1, centre + run.reach * size, base + 1, INK, 3);
    write(run.note, centre, base + 1.3 * unit, "center", GREY);
    const widths = run.states.map(({name}) => pen.measureText(name).width + 1.9 * unit);
    let left = Math.max(0, centre - widths.reduce((a, b) => a + b) / 2);
    run.states.forEach(({name, colour}, index) => {
      pen.fillStyle = colour;
      pen.fillRect(left, base + 2.6 * unit, unit, unit);
      write(name, left + 1.25 * unit, base + 3.15 * unit, "left");
      left += widths[index];
    });
    frame.dataset.states = states.join("");
  }

  function draw() {
    const width = stage.clientWidth, height = stage.clientHeight, ratio = devicePixelRatio;
    if (!run || !width || !height) return;
    const [across, down] = [width, height].map(size => Math.round(size * ratio));
    if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, {width: across, height: down});
    pen.setTransform(ratio, 0, 0, ratio, 0, 0);
    pen.clearRect(0, 0, width, height);
    unit = Math.max(10, Math.min(16, width / 62, height / 28));
    pen.font = `${unit}px ${getComputedStyle(frame).fontFamily}`;
    const now = Math.min(run.last, Math.round(time / run.dt)), index = storey.selectedIndex, words = run.words;
    buildingEdge = 0.42 * width;
    drawBuilding(buildingEdge, height, now);
    const left = buildingEdge + 4.5 * unit, right = width - unit, split = 0.4 * height;
    const [ground] = run.ground, drift = run.drift[index], shear = run.shear[index];
    plot([left, 1.6 * unit, right, split - 2.6 * unit], [0, Math.max(1, run.last) * run.dt], ground.peak,
      i => i * run.dt, ground.values, now, words.time, words.ground);
    const reach = 1.08 * Math.max(drift.peak, 1e-3);
    plot([left, split + 1.6 * unit, right, height - 2.7 * unit], [-reach, reach], shear.peak,
      i => drift.values[i], shear.values, now, words.drift, `${words.shear}: ${run.labels[index]}`);
    slider.value = now;
    clock.textContent = `${(now * run.dt).toFixed(2)} s`;
  }

  function tick(stamp) {
    if (!playing || !run || !host.isConnected) return void (lastTick = null);
    if (stamp - lastTick < 30) return void requestAnimationFrame(tick);  // leaves the page time for its own work
    const shown = frame.checkVisibility?.({visibilityProperty: true, opacityProperty: true}) ?? true;
    const box = stage.getBoundingClientRect();
    if (shown && box.width && box.bottom > 0 && box.top < innerHeight) {
      time += Math.min(0.1, Math.max(0, stamp - lastTick) / 1000) * speed.value;
      if (time > run.last * run.dt + 1) time = 0;
      draw();
    }
    lastTick = stamp;
    requestAnimationFrame(tick);
  }

  function play(wanted) {
    playing = wanted;
    if (!run) return;
    button.textContent = playing ? run.words.pause : run.words.play;
    if (playing && lastTick === null) {
      lastTick = performance.now();
      requestAnimationFrame(tick);
    }
  }

  button.onclick = () => play(!playing);
  slider.oninput = () => { time = slider.value * run.dt; play(false); draw(); };
  storey.onchange = () => { chosen = true; draw(); };
  canvas.onclick = ({offsetX, offsetY}) => {
    const index = floorY.findIndex(y => y < offsetY) - 1;
    if (offsetX < buildingEdge && index >= 0) { storey.selectedIndex = index; storey.onchange(); }
  };
  new ResizeObserver(() => { draw(); play(playing); }).observe(stage);

  // A new run of the same storeys takes over at the same moment, so that a change is easy to see.
  function show(data) {
    frame.style.visibility = data ? "" : "hidden";
    if (!data) return void (run = null);
    if (!run || String(run.labels) !== String(data.labels)) {
      storey.replaceChildren(...data.labels.map(label => new Option(label)));
      [time, chosen] = [0, false];
    }
    run = {...data};
    for (const name of ["sway", "ground", "drift", "shear"]) run[name] = unpack(data[name]);
    slider.max = run.last = run.ground[0].values.length - 1;
    if (!chosen) storey.selectedIndex = run.critical;
    title.textContent = canvas.ariaLabel = run.title;
    storeyWord.textContent = storey.ariaLabel = run.words.storey;
    [slider.ariaLabel, speed.ariaLabel] = [run.words.time, run.words.speed];
    play(playing);
    draw();
  }

  frame.style.visibility = "hidden";
  return {show};
}
