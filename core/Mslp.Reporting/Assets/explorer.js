// The diagram with its slider, the chosen bus over time, and voltage against distance.

const COLOURINGS = { lowest: 'lowest phase', highest: 'highest phase', 0: 'L1', 1: 'L2', 2: 'L3' };
const MOST_SUGGESTIONS = 3000;

class Explorer {
  #page; #network; #volts; #level; #extent; #floor; #ceiling;
  #diagram; #overview; #busChart; #profile;
  #slider; #time; #busCaption; #profileCaption; #finder;
  #isDue = false;

  /** `view` is { bus, frame, colouring }, and stays up to date. */
  constructor(page, view) {
    const { network, answer, lowest, highest } = page.data;
    [this.#page, this.view, this.#network, this.#volts, this.#level] = [page, view, network, page.voltages, soleLevelOf(network)];
    [this.#floor, this.#ceiling] = [1 - answer.limits.under / 100, 1 + answer.limits.over / 100];
    this.#extent = [extent(lowest.low)[0], extent(highest.high ?? highest.low)[1]];
    const { charts } = page;
    const { frames, isAggregated } = this.#volts;
    const perUnit = value => (this.#level ? volts(value * this.#level) : `${signed(100 * (value - 1), 1)}%`);
    this.#time = el('output');
    this.#busCaption = el('span.chosen');
    this.#profileCaption = el('span');
    this.node = section('The feeder over time',
      figure([`Range of all voltages, in ${this.#level ? 'volts' : 'per cent from nominal'}`],
        charts.add('overview', 'The lowest and highest voltage of the feeder over time', chart => this.#drawOverview(chart))),
      this.#controls(),
      el('.explorer',
        figure([this.#time, colourScale(...this.#extent, perUnit)],
          charts.add('diagram', 'The single-line diagram', chart => this.#drawDiagram(chart), 'canvas'),
          diagramLegend(network, page.data.meters, answer.rules.range.percent < 100 && ['dot', VERMILION, 'outside the normal range'])),
        el('',
          figure([this.#busCaption, phaseLegend()], charts.add('bus', 'The chosen bus over time', chart => { this.#busChart = chart; }, 'canvas')),
          figure([this.#profileCaption], charts.add('profile', 'Voltage against distance', chart => this.#drawProfile(chart), 'canvas')))),
      remark(network.isMap ? 'Buses are at the model’s coordinates. ' : 'The layout is schematic. ',
        isAggregated && `Each position of the slider covers ${duration(frames.ms)}, and shows the extremes within it. `,
        el('span.screen', 'Click a bus to see its phases. Hold Ctrl and scroll to zoom, drag to pan, and double-click to see it all.')));
  }

  /** Call once the charts are drawn, and then whenever the bus changes. */
  select(bus, frame = this.view.frame) {
    Object.assign(this.view, { bus, frame });
    this.#finder.value = this.#network.names[bus];
    this.#drawBus();
    this.#showFrame();
  }

  #controls() {
    const { names } = this.#network;
    this.#slider = withProperties(el('input'), { type: 'range', min: 0, max: this.#volts.frames.count - 1, ariaLabel: 'Time' });
    this.#slider.oninput = () => this.#moveTo(Number(this.#slider.value));
    const colouring = el('select', Object.entries(COLOURINGS).map(([value, text]) => new Option(text, value)));
    colouring.value = this.view.colouring;
    colouring.onchange = () => { this.view.colouring = colouring.value; this.#showFrame(); };
    this.#finder = withProperties(el('input'), { type: 'search', size: 12 });
    this.#finder.setAttribute('list', 'mslp-buses');
    this.#finder.oninput = () => {
      const bus = names.indexOf(this.#finder.value.toLowerCase());
      if (bus >= 0) this.select(bus);
    };
    const suggestions = withProperties(el('datalist', names.slice(0, MOST_SUGGESTIONS).map(name => new Option(name))), { id: 'mslp-buses' });
    return el('.screen', el('.slider', this.#slider),
      el('.controls', el('label', 'Colour by', colouring), el('label', 'Bus', this.#finder), suggestions));
  }

  /** A drag sends more events than can be drawn; only the last before each paint counts. */
  #moveTo(frame) {
    this.view.frame = frame;
    if (this.#isDue) return;
    this.#isDue = true;
    requestAnimationFrame(() => {
      this.#isDue = false;
      if (!this.#overview.isDisposed()) this.#showFrame();
    });
  }

  #showFrame() {
    const { frames, isAggregated, low, high } = this.#volts;
    const { frame, bus } = this.view;
    const [start, { clock }] = [startOf(frames, frame), this.#page];
    const buses = range(this.#network.names.length);
    const values = buses.map(each => this.#colourValue(each));
    const when = isAggregated ? `${clock.text(start)} to ${clock.text(Math.min(start + frames.ms, this.#page.data.to))}` : clock.text(start);
    this.#slider.value = frame;
    this.#slider.ariaValueText = when;
    this.#time.textContent = `${when}, ${values.some(value => value != null) ? COLOURINGS[this.view.colouring] : 'no estimate'}`;

    const [least, most] = this.#extent;
    const isOutside = each => [0, 1, 2].some(phase => (low(frame, each, phase) ?? 1) < this.#floor || high(frame, each, phase) > this.#ceiling);
    this.#diagram.paint(each => (values[each] == null ? null : (values[each] - least) / (most - least || 1)), [
      this.#diagram.halos('outside', buses.filter(isOutside), VERMILION),
      this.#diagram.rings('chosen', [bus], '#a3195b', each => `bus ${this.#network.names[each]}`)]);
    const cursor = { series: [guides('cursor', [{ xAxis: clock.wall(start), color: INK, type: 'solid' }])] };
    this.#overview.setOption(cursor);
    this.#busChart.setOption(cursor);
    this.#showProfile();
  }

  /** One number for a phase in a frame: of several steps, the extreme that the colouring asks for, or the further from nominal. */
  #phaseValue(bus, phase) {
    const [low, high] = [this.#volts.low(this.view.frame, bus, phase), this.#volts.high(this.view.frame, bus, phase)];
    return { lowest: low, highest: high }[this.view.colouring] ?? (1 - low > high - 1 ? low : high);
  }

  #colourValue(bus) {
    const { colouring } = this.view;
    if (colouring !== 'lowest' && colouring !== 'highest') return this.#phaseValue(bus, Number(colouring));
    const value = extent([0, 1, 2].map(phase => this.#phaseValue(bus, phase)))[colouring === 'lowest' ? 0 : 1];
    return Number.isFinite(value) ? value : null;
  }

  #describe(frame, bus) {
    const { low, high, spread, isAggregated } = this.#volts;
    const nominal = this.#network.nominals[bus];
    const lines = [0, 1, 2].filter(phase => low(frame, bus, phase) != null).map(phase =>
      `L${phase + 1}: ${volts(nominal * low(frame, bus, phase))}${isAggregated ? ` to ${volts(nominal * high(frame, bus, phase))}` : ''}`
      + (spread(frame, bus, phase) ? ` ± ${errorVolts(BAND_SIGMAS * nominal * spread(frame, bus, phase))}` : ''));
    return lines.length > 0 ? lines : ['no voltage'];
  }

  /** Per unit in the unit of the charts of the whole feeder. */
  #shown(perUnit) {
    return perUnit == null ? null : this.#level ? perUnit * this.#level : 100 * (perUnit - 1);
  }

  #drawDiagram(chart) {
    this.#diagram = new Diagram(chart, this.#network, this.#page.data.meters, {
      describe: bus => [`bus ${this.#network.names[bus]}`, ...this.#describe(this.view.frame, bus)],
      pick: bus => this.select(bus),
    });
  }

  #drawOverview(chart) {
    const [page, { frames, lowest, highest }] = [this.#page, this.#page.data];
    const [lows, highs] = [lowest.low, highest.high ?? highest.low].map(values => values.map(value => this.#shown(value)));
    const ends = extent([...this.#extent, this.#floor - 0.01, this.#ceiling + 0.01].map(value => this.#shown(value)));
    const format = value => (this.#level ? volts(value) : percent(value));
    this.#overview = chart;
    chart.setOption(plotOption({
      xAxis: timeAxis(page, 10), yAxis: valueAxis(undefined, roundRange(ends, 6)),
      tooltip: tooltip('axis', ([{ dataIndex: frame }]) =>
        [page.clock.text(startOf(frames, frame)), `highest: ${format(highs[frame])}`, `lowest: ${format(lows[frame])}`]),
      series: [
        ...band(page, frames, 'range', BLUE, lows, highs, 0.18),
        ...[lows, highs].map(values => line('edge', { color: BLUE, width: 1.1 }, timed(page, frames, values))),
        limitGuides(this.#shown(this.#floor), this.#shown(this.#ceiling))],
    }));
    chart.getZr().on('click', event => {
      const [wall] = chart.convertFromPixel('grid', [event.offsetX, event.offsetY]);
      this.#moveTo(frameOf(this.#volts.frames, wall - (page.clock.wall(wall) - wall) + frames.ms / 2));
    });
  }

  #drawBus() {
    const [page, { bus }, { frames, low, high, spread, hasBands, isAggregated }] = [this.#page, this.view, this.#volts];
    const nominal = this.#network.nominals[bus];
    const reached = [];
    const series = PHASES.flatMap((style, phase) => {
      const over = (read, sigmas) => range(frames.count).map(frame =>
        (read(frame, bus, phase) == null ? null : nominal * (read(frame, bus, phase) + sigmas * (spread(frame, bus, phase) ?? 0))));
      const [bottom, top] = [over(low, -BAND_SIGMAS), over(high, BAND_SIGMAS)];
      reached.push(...bottom, ...top);
      return [
        ...(hasBands ? band(page, frames, `L${phase + 1} band`, style.color, bottom, top, isAggregated ? 0.12 : 0.28) : []),
        ...curve(page, frames, `L${phase + 1}`, { ...style, width: 1.2 }, { low: over(low, 0), high: isAggregated && over(high, 0) })];
    });
    const isDead = reached.every(value => value == null);
    this.#busCaption.textContent = `Bus ${this.#network.names[bus]}${isDead ? ' has no voltage' : `, in volts${hasBands ? ' with 95% bands' : ''}`}`;
    this.#busChart.setOption(plotOption({
      xAxis: timeAxis(page, 4), yAxis: valueAxis(undefined, roundRange(extent(reached))),
      tooltip: tooltip('axis', ([{ dataIndex: frame }]) => [page.clock.text(startOf(frames, frame)), ...this.#describe(frame, bus)]),
      series: [...series, limitGuides(nominal * this.#floor, nominal * this.#ceiling)],
    }), { notMerge: true });
  }

  #drawProfile(chart) {
    const { isInMetres, transformers } = this.#network;
    const origin = this.#level && transformers.length > 0 ? 'transformer' : 'source';
    this.#profile = chart;
    this.#profileCaption.textContent = `Voltage along the feeder, in ${this.#level ? 'volts' : 'per cent from nominal'}`;
    chart.setOption(plotOption({
      grid: { left: 48, right: 14, top: 12, bottom: 40 },
      xAxis: valueAxis(undefined, { min: 0, ...axisTitle(`${isInMetres ? 'metres' : 'line sections'} from the ${origin}`) }),
      yAxis: valueAxis(undefined, roundRange(this.#extent.map(value => this.#shown(value)))),
      series: [limitGuides(this.#shown(this.#floor), this.#shown(this.#ceiling))],
    }));
  }

  #showProfile() {
    const { order, parents, distances, nominals } = this.#network;
    const isShown = bus => bus >= 0 && (!this.#level || Math.abs(nominals[bus] / this.#level - 1) <= 0.001);
    const origin = this.#level ? extent(order.filter(isShown).map(bus => distances[bus]))[0] : 0;
    const point = (bus, phase) => [distances[bus] - origin, isShown(bus) ? this.#shown(this.#phaseValue(bus, phase)) : null];
    const series = PHASES.flatMap((style, phase) => {
      const data = [];
      order.forEach((bus, index) => {
        if (parents[bus] !== order[index - 1]) data.push([0, null], point(parents[bus] < 0 ? bus : parents[bus], phase));
        data.push(point(bus, phase));
      });
      return [
        line(`L${phase + 1}`, style, data, { id: `phase${phase}`, showSymbol: false }),
        { id: `chosen${phase}`, type: 'scatter', z: 4, silent: true, symbolSize: 8, data: [point(this.view.bus, phase)],
          itemStyle: { color: style.color, borderColor: '#fff', opacity: 1 } }];
    });
    this.#profile.setOption({ series });
  }
}

/** Where a reader starts: at the voltage that is nearest to its limit or furthest beyond it, or on a live page at the newest step. */
function firstView({ data, voltages }, isLive) {
  const { lowest, highest, limits } = data.answer;
  const isLow = lowest.percent + limits.under <= limits.over - highest.percent;
  const worst = isLow ? lowest : highest;
  return { bus: worst.bus, colouring: isLow ? 'lowest' : 'highest', frame: isLive ? newestFrame(data) : frameOf(voltages.frames, worst.time) };
}

const newestFrame = data => frameOf(data.voltages.frames, startOf(data.frames, data.lowest.low.findLastIndex(value => value != null)));
