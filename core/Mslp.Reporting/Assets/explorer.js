// The diagram with its slider, the chosen bus over time, and voltage against distance.

const COLOURINGS = { lowest: 'lowest phase', highest: 'highest phase', 0: 'L1', 1: 'L2', 2: 'L3' };
const MOST_SUGGESTIONS = 3000;

class Explorer {
  #page; #network; #volts; #level; #extent; #floor; #ceiling;
  #diagram; #overview; #busChart; #profile;
  #slider; #time; #busCaption; #profileCaption; #finder; #feederChoice;
  #scale = el('span');
  #cursors = [];
  #colourRanges = {};
  #isDue = false;

  /** `view` is { bus, frame, colouring, feeder }, and stays up to date. Without a feeder, all of a town is shown. */
  constructor(page, view) {
    const { network, answer, lowest, highest } = page.data;
    [this.#page, this.view, this.#network, this.#volts, this.#level] = [page, view, network, page.voltages, soleLevelOf(network)];
    [this.#floor, this.#ceiling] = [1 - answer.limits.under / 100, 1 + answer.limits.over / 100];
    this.#extent = [extent(lowest.low)[0], extent(highest.high ?? highest.low)[1]];
    const { charts } = page;
    const { frames, isAggregated } = this.#volts;
    this.#time = el('output');
    this.#busCaption = el('span.chosen');
    this.#profileCaption = el('span');
    this.node = section(page.data.feeders ? 'The network over time' : 'The feeder over time',
      figure([`Range of all voltages, in ${this.#level ? 'volts' : 'per cent from nominal'}`],
        charts.add('overview', 'The lowest and highest voltage of the feeder over time', chart => this.#drawOverview(chart))),
      this.#controls(),
      el('.explorer',
        figure([this.#time, this.#scale],
          charts.add('diagram', 'The single-line diagram', chart => this.#drawDiagram(chart), 'canvas'),
          diagramLegend(network, page.data.meters, answer.rules.range.percent < 100 && ['dot', VERMILION, 'outside the normal range'],
            ...eventLegend(page))),
        el('',
          figure([this.#busCaption, phaseLegend()], charts.add('bus', 'The chosen bus over time', chart => this.#openBusChart(chart), 'canvas')),
          figure([this.#profileCaption], charts.add('profile', 'Voltage against distance', chart => this.#drawProfile(chart), 'canvas')))),
      remark(network.isMap ? 'Buses are at the model’s coordinates. ' : 'The layout is schematic. ',
        isAggregated && `Each position of the slider covers ${duration(frames.ms)}, and shows the extremes within it; the bus’s chart shows each phase from its lowest to its highest. `,
        el('span.screen', 'Click a bus to see its phases. Hold Ctrl and scroll to zoom the diagram or the bus’s chart, drag to pan, and double-click to see it all.')));
  }

  /** Call once the charts are drawn, and then whenever the bus changes. */
  select(bus, frame = this.view.frame) {
    Object.assign(this.view, { bus, frame });
    if (this.view.feeder != null && !this.#isInView(bus)) this.showFeeder(this.#page.data.feeders.ofBus[bus]);
    this.#finder.value = this.#network.names[bus];
    this.#drawBus();
    this.#showFrame();
  }

  /** Narrows the diagram and the profile to one feeder of a town, or with -1 to none. */
  showFeeder(index) {
    this.view.feeder = index < 0 ? null : index;
    this.#feederChoice.value = index;
    this.#diagram.focus(range(this.#network.names.length).filter(bus => this.#isInView(bus)));
  }

  #isInView(bus) {
    return this.view.feeder == null || this.#page.data.feeders.ofBus[bus] === this.view.feeder;
  }

  #feederControl() {
    const { ranked } = this.#page.data.feeders;
    this.#feederChoice = el('select', new Option('all', -1), ranked.map(feeder => new Option(shortened(feeder.name, 50), feeder.index)));
    this.#feederChoice.onchange = () => {
      const feeder = ranked.find(each => each.index === Number(this.#feederChoice.value));
      this.showFeeder(feeder?.index ?? -1);
      this.select(feeder ? feeder.lowest?.bus ?? feeder.head : this.view.bus);
    };
    return el('label', 'Feeder', this.#feederChoice);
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
      el('.controls', this.#page.data.feeders && this.#feederControl(), el('label', 'Colour by', colouring),
        el('label', 'Bus', this.#finder), suggestions));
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
    const { frames, isAggregated, low, high, isLost } = this.#volts;
    const { frame, bus } = this.view;
    const [start, { clock }] = [startOf(frames, frame), this.#page];
    const buses = range(this.#network.names.length);
    const values = buses.map(each => this.#colourValue(frame, each));
    const when = isAggregated ? `${duration(Math.min(frames.ms, this.#page.data.to - start))} from ${clock.text(start)}` : clock.text(start);
    this.#slider.value = frame;
    this.#slider.ariaValueText = when;
    const lost = buses.filter(each => isLost(frame, each)).length;
    this.#time.textContent = [when, values.some(value => value != null) ? COLOURINGS[this.view.colouring] : lost === 0 && 'no estimate',
      lost > 0 && `${counted(lost, 'bus has', 'buses have')} lost supply`].filter(Boolean).join(', ');

    const [least, most] = this.#colourRange();
    this.#scale.replaceChildren(colourScale(least, most, value => this.#word(this.#shown(value))));
    const isOutside = each => [0, 1, 2].some(phase => (low(frame, each, phase) ?? 1) < this.#floor || high(frame, each, phase) > this.#ceiling);
    this.#diagram.paint(each => (values[each] == null ? null : (values[each] - least) / (most - least || 1)), [
      this.#diagram.halos('outside', buses.filter(each => isOutside(each) && !this.#network.sources.includes(each)), VERMILION),
      ...eventMarks(this.#page, this.#diagram, frame),
      this.#diagram.rings('chosen', [bus], CHOSEN, each => `bus ${this.#network.names[each]}`)]);
    this.#cursors.forEach(move => move(clock.wall(start)));
    this.#showProfile();
  }

  /** One number for a phase in a frame: of several steps, the extreme that the colouring asks for, or the further from nominal. */
  #phaseValue(frame, bus, phase) {
    const low = this.#volts.low(frame, bus, phase), high = this.#volts.high(frame, bus, phase);
    return this.view.colouring === 'lowest' || (this.view.colouring !== 'highest' && 1 - low > high - 1) ? low : high;
  }

  /** The scale spans the whole run, so that a colour means the same at every time. */
  #colourRange() {
    const buses = range(this.#network.names.length).filter(bus => !this.#network.sources.includes(bus));
    this.#colourRanges[this.view.colouring] ??= extent(range(this.#volts.frames.count)
      .flatMap(frame => extent(buses.map(bus => this.#colourValue(frame, bus)))).filter(Number.isFinite));
    return this.#colourRanges[this.view.colouring].every(Number.isFinite) ? this.#colourRanges[this.view.colouring] : this.#extent;
  }

  #colourValue(frame, bus) {
    const { colouring } = this.view;
    if (colouring !== 'lowest' && colouring !== 'highest') return this.#phaseValue(frame, bus, Number(colouring));
    let chosen = null;
    for (let phase = 0; phase < 3; phase++) {
      const value = this.#phaseValue(frame, bus, phase);
      if (chosen == null || (value != null && (value < chosen) === (colouring === 'lowest'))) chosen = value;
    }
    return chosen;
  }

  #describe(frame, bus) {
    const { low, high, spread, isAggregated, isLost, isUnknown } = this.#volts;
    const nominal = this.#network.nominals[bus];
    const value = phase =>
      `${volts(nominal * low(frame, bus, phase))}${isAggregated ? ` to ${volts(nominal * high(frame, bus, phase))}` : ''}`
      + (spread(frame, bus, phase) ? ` ± ${errorVolts(BAND_SIGMAS * nominal * spread(frame, bus, phase))}` : '');
    const lines = [0, 1, 2].flatMap(phase => {
      const parts = [low(frame, bus, phase) != null && value(phase), isLost(frame, bus, phase) && 'no supply',
        isUnknown(frame, bus, phase) && 'unknown'];
      return parts.some(Boolean) ? `L${phase + 1}: ${parts.filter(Boolean).join(', at times ')}` : [];
    });
    return lines.length > 0 ? lines : ['no voltage'];
  }

  /** Per unit in the unit of the charts of the whole feeder. */
  #shown(perUnit) {
    return perUnit == null ? null : this.#level ? perUnit * this.#level : 100 * (perUnit - 1);
  }

  #word(shown) {
    return shown == null ? '–' : this.#level ? volts(shown) : `${signed(shown, 1)}%`;
  }

  #openBusChart(chart) {
    this.#busChart = chart;
    tameZoom(chart);
    this.#cursors.push(timeCursor(chart));
  }

  #drawDiagram(chart) {
    this.#diagram = new Diagram(chart, this.#network, this.#page.data.meters, {
      describe: bus => [`bus ${this.#network.names[bus]}`, ...this.#describe(this.view.frame, bus)],
      pick: bus => this.select(bus),
    });
    if (this.view.feeder != null) this.showFeeder(this.view.feeder);
  }

  #drawOverview(chart) {
    const [page, { frames, lowest, highest }] = [this.#page, this.#page.data];
    const [lows, highs] = [lowest.low, highest.high ?? highest.low].map(values => values.map(value => this.#shown(value)));
    const ends = extent([...this.#extent, this.#floor - 0.01, this.#ceiling + 0.01].map(value => this.#shown(value)));
    this.#overview = chart;
    chart.setOption(plotOption({
      xAxis: timeAxis(page, 10), yAxis: valueAxis(undefined, roundRange(ends, 5)),
      tooltip: tooltip('axis', ([{ dataIndex: frame }]) =>
        [page.clock.text(startOf(frames, frame)), `highest: ${this.#word(highs[frame])}`, `lowest: ${this.#word(lows[frame])}`]),
      series: [
        ...band(page, frames, 'range', BLUE, lows, highs, 0.18),
        ...[lows, highs].map(values => line('edge', { color: BLUE, width: 1.1 }, timed(page, frames, values))),
        limitGuides(this.#shown(this.#floor), this.#shown(this.#ceiling)), ...gapShades(page, range(this.#network.names.length))],
    }));
    this.#cursors.push(timeCursor(chart));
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
        ...(hasBands ? band(page, frames, `L${phase + 1} band`, style.color, bottom, top, isAggregated ? 0.1 : 0.22) : []),
        ...curve(page, frames, `L${phase + 1}`, { ...style, width: 1.1 }, { low: over(low, 0), high: isAggregated && over(high, 0) })];
    });
    const isDead = reached.every(value => value == null);
    this.#busCaption.textContent = `Bus ${this.#network.names[bus]}${isDead ? ' has no voltage' : `, in volts${hasBands ? ' with 95% bands' : ''}`}`;
    this.#busChart.setOption(plotOption({
      xAxis: timeAxis(page), yAxis: valueAxis(undefined, roundRange(extent(reached), 5)), dataZoom: ZOOM,
      tooltip: tooltip('axis', ([{ dataIndex: frame }]) => [page.clock.text(startOf(frames, frame)), ...this.#describe(frame, bus)]),
      series: [...series, limitGuides(nominal * this.#floor, nominal * this.#ceiling), ...gapShades(page, [bus])],
    }), { notMerge: true });
  }

  #drawProfile(chart) {
    const { isInMetres, transformers } = this.#network;
    const origin = this.#level && transformers.length > 0 ? 'transformer' : 'source';
    this.#profile = chart;
    this.#profileCaption.textContent = `Voltage along the feeder, in ${this.#level ? 'volts' : 'per cent from nominal'}`;
    chart.setOption(plotOption({
      grid: { ...GRID, bottom: 40 },
      xAxis: valueAxis(undefined, { min: 0, ...axisTitle(`${isInMetres ? 'metres' : 'line sections'} from the ${origin}`) }),
      yAxis: valueAxis(undefined, roundRange(this.#extent.map(value => this.#shown(value)), 6)),
      series: [limitGuides(this.#shown(this.#floor), this.#shown(this.#ceiling))],
    }));
  }

  #showProfile() {
    const { order, parents, distances, nominals } = this.#network;
    const isShown = bus => bus >= 0 && this.#isInView(bus) && (!this.#level || Math.abs(nominals[bus] / this.#level - 1) <= 0.001);
    const origin = this.#level ? extent(order.filter(isShown).map(bus => distances[bus]))[0] : 0;
    const point = (bus, phase) =>
      (isShown(bus) ? [distances[bus] - origin, this.#shown(this.#phaseValue(this.view.frame, bus, phase))] : [0, null]);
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

/**
 * Where a reader starts: where the supply or a neutral was lost, or else at the voltage that is nearest to its limit or furthest
 * beyond it. A live page starts at the newest step.
 */
function firstView({ data, voltages }, isLive) {
  const { lowest, highest, limits, unsupplied, brokenNeutral } = data.answer;
  const isLow = lowest.percent + limits.under <= limits.over - highest.percent;
  const worst = isLow ? lowest : highest;
  const frame = isLive ? newestFrame(data) : frameOf(voltages.frames, (unsupplied ?? brokenNeutral)?.first ?? worst.time);
  const bus = data.network.order.findLast(each => voltages.isLost(frame, each)) ?? worst.bus;
  return { bus, colouring: isLow ? 'lowest' : 'highest', frame };
}

const newestFrame = data => (data.answer.unsupplied?.lasts ? data.voltages.frames.count - 1
  : frameOf(data.voltages.frames, startOf(data.frames, data.lowest.low.findLastIndex(value => value != null))));
