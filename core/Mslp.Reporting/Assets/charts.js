// What all charts share. The colours are Okabe and Ito's, and those of the phases also differ in lightness.

const INK = '#1c2733', MUTED = '#5a6775', RULE = '#e3e7ec', WIRE = '#9aa5b1';
const BLUE = '#0072b2', ORANGE = '#e69f00', GREEN = '#009e73', VERMILION = '#d55e00', SKY = '#56b4e9', PURPLE = '#cc79a7';
const PALETTE = [BLUE, ORANGE, GREEN, PURPLE, SKY, VERMILION, MUTED];
const PHASES = [{ color: '#1f8ad0' }, { color: ORANGE }, { color: INK }];
const CHOSEN = '#a3195b';
const VIRIDIS = ['#440154', '#414487', '#2a788e', '#22a884', '#7ad151', '#f4d90f'];
const GRID = { left: 48, right: 14, top: 12, bottom: 26 };
const FONT = 'system-ui, -apple-system, "Segoe UI", Roboto, "Liberation Sans", sans-serif';

/** A page's charts. Each is drawn once its box is in the document, and has a size. */
class Charts {
  #waiting = [];
  #drawn = [];

  /** Returns the box. Charts that follow the slider use a canvas; the rest are vectors, for paper. */
  add(kind, label, draw, renderer = 'svg') {
    const box = withProperties(el('.chart.' + kind), { role: 'img', ariaLabel: label });
    this.#waiting.push({ box, draw, renderer });
    return box;
  }

  plot(kind, label, option) {
    return this.add(kind, label, chart => chart.setOption(option));
  }

  /** Draws the charts that are waiting, or only those within an element. */
  draw(within = document) {
    const due = this.#waiting.filter(({ box }) => within.contains(box));
    this.#waiting = this.#waiting.filter(chart => !due.includes(chart));
    for (const { box, draw, renderer } of due) {
      const chart = echarts.init(box, null, { renderer, devicePixelRatio: Math.max(2, devicePixelRatio) });
      this.#drawn.push(chart);
      draw(chart);
    }
  }

  resize() {
    for (const chart of this.#drawn) {
      const box = chart.getDom();
      if (box.clientWidth !== chart.getWidth() || box.clientHeight !== chart.getHeight()) {
        chart.resize();
        box.dispatchEvent(new Event('resized'));
        // Printing does not wait for the next animation frame.
        chart.getZr().flush();
      }
    }
  }

  dispose() {
    this.#waiting = [];
    this.#drawn.splice(0).forEach(chart => chart.dispose());
  }
}

const frameOf = (frames, time) => Math.min(frames.count - 1, Math.max(0, Math.floor((time - frames.start) / frames.ms)));
const startOf = (frames, frame) => frames.start + frame * frames.ms;

function plotOption(parts) {
  return {
    animation: false, useUTC: true, textStyle: { fontFamily: FONT, color: MUTED }, color: PALETTE,
    grid: GRID, ...parts,
  };
}

const tooltip = (trigger, lines) => ({
  trigger, confine: true, transitionDuration: 0, padding: [5, 9], borderColor: WIRE, textStyle: { fontSize: 12, color: INK },
  formatter: points => el('', lines(points).filter(Boolean).map((line, index) => el(index ? '' : 'b', line))),
});

function valueAxis(format = value => String(Number(value.toPrecision(6))).replace('-', '−'), parts = {}) {
  return {
    type: 'value', scale: true, splitNumber: 4, axisLine: { show: false }, axisTick: { show: false },
    splitLine: { lineStyle: { color: RULE } }, axisLabel: { color: MUTED, fontSize: 11, hideOverlap: true, formatter: format }, ...parts,
  };
}

const axisTitle = name => ({ name, nameLocation: 'middle', nameGap: 24, nameTextStyle: { color: MUTED, fontSize: 11 } });

function timeAxis(page, splitNumber = 6) {
  const day = '{d} {MMM}';
  return {
    type: 'time', splitNumber, min: page.clock.wall(page.data.from), max: page.clock.wall(page.data.to),
    axisLine: { onZero: false, lineStyle: { color: WIRE } },
    axisLabel: { color: MUTED, fontSize: 11, hideOverlap: true, formatter: { year: '{MMM} {yyyy}', month: day, day, hour: '{HH}:{mm}' } },
  };
}

/** Round ends that hold a range, for axes that must stay still or be shared. */
function roundRange([least, most], parts = 4) {
  if (!(most >= least)) return {};
  const rough = Math.max(most - least, 1e-3 * Math.abs(most), 1e-6) / parts;
  const power = 10 ** Math.floor(Math.log10(rough));
  const interval = power * [1, 2, 5, 10].find(step => step * power >= rough * 0.8);
  return { min: interval * Math.floor(least / interval), max: interval * (Math.floor(most / interval) + 1), interval };
}

function line(name, style, data, parts = {}) {
  // A value between two gaps has no line to show it.
  const isAlone = index => data[index][1] != null && data[index - 1]?.[1] == null && data[index + 1]?.[1] == null;
  const hasLone = style.width !== 0 && data.some((_, index) => isAlone(index));
  return {
    type: 'line', name, data, showSymbol: hasLone, symbol: hasLone ? 'circle' : 'none', symbolSize: (_, at) => (isAlone(at.dataIndex) ? 5 : 0),
    silent: true, color: style.color, lineStyle: { width: 1.4, ...style }, emphasis: { disabled: true }, ...parts,
  };
}

const timed = (page, frames, values) => values.map((value, frame) => [page.clock.wall(startOf(frames, frame)), value]);

/** The area between two series, as an unseen line with the difference stacked on it. */
function band(page, frames, name, color, lows, highs, opacity) {
  const stacked = { stack: name, stackStrategy: 'all', z: 1 };
  const widths = lows.map((low, frame) => (low == null || highs[frame] == null ? null : highs[frame] - low));
  return [
    line(name, { color, width: 0 }, timed(page, frames, lows), stacked),
    line(name, { color, width: 0 }, timed(page, frames, widths), { ...stacked, areaStyle: { color, opacity } }),
  ];
}

/** One line, or where frames hold several steps, the area between their lowest and their highest. */
function curve(page, frames, name, style, { low, high }) {
  if (!high) return [line(name, style, timed(page, frames, low))];
  const edges = [low, high].map(values => line(name, { ...style, width: 0.9 }, timed(page, frames, values)));
  return [...band(page, frames, name, style.color, low, high, 0.14), ...edges];
}

const curveText = ({ low, high }, frame, format) => (high && low[frame] != null ? `${format(low[frame])} to ${format(high[frame])}` : format(low[frame]));

/** Straight lines across a chart, each { xAxis or yAxis, text, color, type }. One outside the axes is not drawn. */
function guides(id, marks) {
  return {
    id, type: 'line', data: [], silent: true,
    markLine: {
      symbol: 'none', silent: true, animation: false, precision: 6,
      data: marks.map(({ text, color = VERMILION, type = 'dashed', position = 'insideEndTop', ...at }) => ({
        ...at, lineStyle: { color, type, width: 1.2 },
        label: { show: Boolean(text), formatter: () => text, position, distance: 2, color, fontSize: 11, backgroundColor: '#ffffffd9', padding: [1, 3] },
      })),
    },
  };
}

const limitGuides = (floor, ceiling) => guides('limits', [
  { yAxis: floor, text: 'lower limit', position: 'insideEndTop' }, { yAxis: ceiling, text: 'upper limit', position: 'insideEndBottom' }]);

const ZOOM = { type: 'inside', filterMode: 'none', zoomOnMouseWheel: 'ctrl' };

/** Leaves the wheel to the page unless Ctrl is held, which the library would not, and undoes the zoom on a double click. */
function tameZoom(chart) {
  chart.getDom().addEventListener('wheel', event => event.ctrlKey || event.stopPropagation(), { capture: true, passive: true });
  chart.getZr().on('dblclick', () => chart.dispatchAction({ type: 'dataZoom', start: 0, end: 100 }));
}

/** Returns a function that moves an upright line to a time. The line lies over the chart, so moving it redraws nothing. */
function timeCursor(chart) {
  const node = chart.getDom().appendChild(el('i.cursor'));
  let time;
  const place = () => {
    const x = time == null ? NaN : chart.convertToPixel({ xAxisIndex: 0 }, time);
    node.hidden = !(x >= GRID.left - 1 && x <= chart.getWidth() - GRID.right + 1);
    Object.assign(node.style, { left: `${x}px`, top: `${GRID.top}px`, bottom: `${GRID.bottom}px`, background: CHOSEN });
  };
  chart.on('datazoom', place);
  chart.getDom().addEventListener('resized', place);
  return to => {
    time = to;
    place();
  };
}

const swatch = (kind, color) => {
  const node = el('i.swatch.' + kind);
  node.style.color = color;
  return node;
};

const legend = (...entries) => el('span.legend', entries.filter(Boolean).map(([kind, color, text]) => el('span', swatch(kind, color), text)));
const phaseLegend = () => legend(...PHASES.map(({ color }, phase) => ['solid', color, `L${phase + 1}`]));
