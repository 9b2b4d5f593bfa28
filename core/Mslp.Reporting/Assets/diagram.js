// The single-line diagram: wires, buses coloured by a value, and marks.

const RAMP = range(64).map(step => echarts.color.lerp(step / 63, VIRIDIS));
const PICK_PIXELS = 18;
const LOST = '#b00020';

function colourScale(least, most, format) {
  const bar = el('i.ramp');
  bar.style.background = `linear-gradient(to right, ${VIRIDIS.join(', ')})`;
  return el('span.scale', format(least), bar, format(most));
}

const diagramLegend = (network, meters, ...more) => legend(
  ['square', INK, 'source'],
  network.transformers.length > 0 && ['rings', INK, 'transformer'],
  ['diamond', INK, 'estimation meter'],
  meters.some(meter => meter.role === 'evaluation') && ['box', BLUE, 'evaluation meter'],
  network.openLinks.length > 0 && ['dashed', WIRE, 'open'],
  ...more);

class Diagram {
  #chart;
  #network;
  #size;
  #focus;

  /** `describe` gives the lines of a bus's tooltip, and `pick` hears of a click on it. */
  constructor(chart, network, meters, { describe, pick }) {
    this.#chart = chart;
    this.#network = network;
    const count = network.names.length;
    this.#focus = range(count);
    const [bottom, top] = extent(network.y);
    const roomy = network.isMap ? 9 : Math.min(12, 300 / (top - bottom), Math.max(6, 600 / new Set(network.x).size));
    this.#size = Math.max(3, Math.min(165 / Math.sqrt(count), roomy));
    chart.setOption(plotOption({
      grid: { left: 0, right: 0, top: 0, bottom: 0 },
      xAxis: { type: 'value', show: false }, yAxis: { type: 'value', show: false },
      dataZoom: [{ ...ZOOM, xAxisIndex: 0 }, { ...ZOOM, yAxisIndex: 0 }],
      tooltip: tooltip('item', point => describe(point.value[2])),
      series: [
        ...this.wiring([], []),
        { id: 'buses', type: 'scatter', z: 3, symbolSize: this.#size, progressive: 0, emphasis: { scale: 1.5 } },
        this.#transformers(),
        this.marks('sources', network.sources, { symbol: 'rect', symbolSize: Math.max(10, this.#size + 1), z: 4, itemStyle: { color: INK, opacity: 1 } }),
        this.#meters(meters, 'estimation', 'diamond', INK, 13), this.#meters(meters, 'evaluation', 'rect', BLUE, 7),
      ],
    }));
    this.#fit();
    chart.getDom().addEventListener('resized', () => this.#fit());
    tameZoom(chart);
    chart.getZr().on('click', event => {
      const gaps = range(count).map(bus => this.pixelOf(bus)).map(([x, y]) => Math.hypot(x - event.offsetX, y - event.offsetY));
      const [nearest] = extent(gaps);
      if (nearest <= PICK_PIXELS) pick?.(gaps.indexOf(nearest));
    });
  }

  pixelOf(bus) {
    return this.#chart.convertToPixel('grid', this.#point(bus).slice(0, 2));
  }

  /** Fills the box with some of the buses. */
  focus(buses) {
    this.#focus = buses;
    this.#chart.dispatchAction({ type: 'dataZoom', start: 0, end: 100 });
    this.#fit();
  }

  /** The wires, with some links open or closed against the records. */
  wiring(opened, closed) {
    const { links, openLinks } = this.#network;
    const without = (all, some) => all.filter(pair => !some.some(other => other[0] === pair[0] && other[1] === pair[1]));
    return [
      this.wires('closed', without([...links, ...closed], opened), { color: WIRE, width: 1.3 }),
      this.wires('open', without([...openLinks, ...opened], closed), { color: WIRE, width: 1.3, type: 'dashed' })];
  }

  /** A sign at the middle of each link, as { link, text }. */
  signs(id, items, symbol, color) {
    return this.marks(id, [], {
      data: items.map(item => this.#middle(item.link)), z: 8, symbol, symbolSize: 13,
        itemStyle: { color, borderColor: '#fff', borderWidth: 1, opacity: 1 },
      label: { ...Diagram.#label(color, point => items[point.dataIndex].text), fontWeight: 'bold' }, labelLayout: { hideOverlap: true },
    });
  }

  /** Colours each bus by a share of the scale from 0 to 1, grey for none, and redraws the given marks. */
  paint(shareOf, marks) {
    const data = range(this.#network.names.length).map(bus => {
      const share = shareOf(bus);
      const color = share == null ? '#c9cfd6' : RAMP[Math.round(63 * Math.min(1, Math.max(0, share)))];
      return { value: this.#point(bus), itemStyle: { color, opacity: 1 } };
    });
    this.#chart.setOption({ series: [{ id: 'buses', data }, ...marks] });
  }

  marks(id, buses, parts) {
    return { id, type: 'scatter', z: 5, silent: true, progressive: 0, data: buses.map(bus => this.#point(bus)), ...parts };
  }

  /** Marks that stand out behind the buses' own dots. */
  halos(id, buses, color) {
    return this.marks(id, buses, { z: 2, symbolSize: this.#size + 6, itemStyle: { color, opacity: 1 } });
  }

  rings(id, buses, color, textOf) {
    return this.marks(id, buses, {
      z: 7, symbolSize: this.#size + 17, itemStyle: { color: 'transparent', borderColor: color, borderWidth: 2.2, opacity: 1 },
      label: { ...Diagram.#label(color, point => textOf(point.value[2])), position: 'bottom', fontWeight: 'bold', backgroundColor: '#ffffffe6', padding: 2 },
    });
  }

  static #label(color, textOf) {
    return { show: true, position: 'top', distance: 3, color, fontSize: 11, textBorderColor: '#fff', textBorderWidth: 3,
      formatter: point => shortened(textOf(point), 18) };
  }

  #point(bus) {
    return [this.#network.x[bus], this.#network.y[bus], bus];
  }

  #middle([from, to]) {
    const { x, y, isMap, parents } = this.#network;
    const isElbow = !isMap && (parents[to] === from || parents[from] === to);
    return [(x[from] + x[to]) / 2, isElbow ? y[x[to] > x[from] ? to : from] : (y[from] + y[to]) / 2];
  }

  wires(id, links, lineStyle, z = 1) {
    const { x, y, isMap } = this.#network;
    const data = links.flatMap(pair => {
      const [from, to] = x[pair[0]] <= x[pair[1]] ? pair : pair.toReversed();
      const isElbow = !isMap && this.#network.parents[to] === from;
      return [[x[from], y[from]], ...(isElbow ? [[x[from], y[to]]] : []), [x[to], y[to]], [null, null]];
    });
    return { id, type: 'line', z, data, symbol: 'none', silent: true, lineStyle };
  }

  #transformers() {
    const { transformers } = this.#network;
    const data = transformers.map(pair => this.#middle(pair));
    const scale = transformers.length > 4 ? 0.7 : 1;
    return this.marks('transformers', [], {
      data, z: 2, symbol: 'path://M0 5A5 5 0 1 0 10 5A5 5 0 1 0 0 5M6 5A5 5 0 1 0 16 5A5 5 0 1 0 6 5', symbolSize: [18 * scale, 11 * scale],
      itemStyle: { color: '#fff', borderColor: INK, borderWidth: 1.1, opacity: 1 },
    });
  }

  #meters(meters, role, symbol, color, margin) {
    const ofRole = meters.filter(meter => meter.role === role);
    return this.marks(role, ofRole.map(meter => meter.bus), {
      symbol, symbolSize: this.#size + margin, itemStyle: { color: 'transparent', borderColor: color, borderWidth: 1.6, opacity: 1 },
      label: Diagram.#label(color, point => ofRole[point.dataIndex].name), labelLayout: { hideOverlap: true },
    });
  }

  /** A map keeps its proportions. A schematic fills the box, but its rows and columns are never far apart. */
  #fit() {
    const [xs, ys] = [this.#network.x, this.#network.y].map(places => extent(this.#focus.map(bus => places[bus])));
    const [width, height] = [this.#chart.getWidth(), this.#chart.getHeight()];
    let perPixel = [(xs[1] - xs[0]) / (width - 70), (ys[1] - ys[0]) / (height - 70)];
    perPixel = this.#network.isMap ? perPixel.map(() => Math.max(...perPixel, 1e-3)) : perPixel.map(value => Math.max(value, 1 / 80));
    const around = ([least, most], span) => ({ min: (least + most - span) / 2, max: (least + most + span) / 2 });
    this.#chart.setOption({ xAxis: around(xs, perPixel[0] * width), yAxis: around(ys, perPixel[1] * height) });
  }
}
