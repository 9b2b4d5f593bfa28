// The paper's figures: the measures of error, its distribution, and the curves at the evaluation meters.

const METERS_AT_ONCE = 6;
const CURVES = [
  ['raw', 'raw power flow', { color: ORANGE, type: [5, 2], width: 1.1 }],
  ['measured', 'measured', { color: INK, width: 2.2 }],
  ['estimated', 'estimate', { color: SKY, width: 1.2 }],
];

function histogramFigure(page, title, { start, width, percents, mean, std }) {
  const edge = bar => fixed(start + bar * width, width < 0.01 ? 3 : 2);
  const rangeOf = bar => (bar === 0 ? `up to ${edge(1)}` : bar === percents.length - 1 ? `from ${edge(bar)}` : `${edge(bar)} to ${edge(bar + 1)}`);
  return figure([title, legend(['solid', INK, `mean ${signed(mean, 3)} V`], ['dashed', VERMILION, `± STD ${fixed(std, 3)} V`])],
    page.charts.plot('histogram', title, plotOption({
      grid: { ...GRID, bottom: 40 },
      xAxis: valueAxis(undefined, { ...roundRange([start, start + width * percents.length], 8), ...axisTitle('estimate less known voltage, V'), splitLine: { show: false } }),
      yAxis: valueAxis(value => `${value}%`, { scale: false }),
      tooltip: tooltip('item', ({ dataIndex: bar }) => [`${rangeOf(bar)} V`, `${percent(percents[bar])} of values`]),
      series: [
        { type: 'bar', color: SKY, barWidth: '92%', data: percents.map((share, bar) => [start + (bar + 0.5) * width, share]) },
        guides('spread', [{ xAxis: mean, color: INK, type: 'solid' }, { xAxis: mean - std }, { xAxis: mean + std }])],
    })));
}

function meterFigures(page, meter) {
  const { frames } = page.data.accuracy;
  const shared = roundRange(extent(meter.channels.flatMap(channel => CURVES.flatMap(([key]) => [...channel[key].low, ...channel[key].high ?? []]))));
  return el('.curves', meter.channels.map(channel => {
    const title = `${meter.name}, ${[...channel.column.slice(1)].map(phase => 'L' + phase).join('–')}`;
    return figure(title, page.charts.plot('curve', title, plotOption({
      xAxis: timeAxis(page, 3), yAxis: valueAxis(undefined, shared),
      tooltip: tooltip('axis', ([{ dataIndex: frame }]) => [page.clock.text(startOf(frames, frame)),
        ...CURVES.map(([key, name]) => `${name}: ${curveText(channel[key], frame, value => unit(value, 2, 'V'))}`)]),
      series: CURVES.flatMap(([key, name, style]) => curve(page, frames, name, style, channel[key])),
    })));
  }));
}

/** The first few meters, and a button for the next few: hundreds of charts would make the page slow to open. */
function meterBatch(page, meters) {
  const more = el('p', link(`Show more of the other ${counted(meters.length - METERS_AT_ONCE, 'evaluation meter')}`, () => {
    more.replaceWith(meterBatch(page, meters.slice(METERS_AT_ONCE)));
    page.charts.draw();
  }));
  return el('', meters.slice(0, METERS_AT_ONCE).map(meter => meterFigures(page, meter)), meters.length > METERS_AT_ONCE && more);
}

function accuracySection(page) {
  const { withheld, truth, meters, frames } = page.data.accuracy;
  const references = [['At the evaluation meters', withheld], ['Against the simulated truth', truth]];
  const scored = references.filter(([, { metrics }]) => metrics);
  const drawn = references.filter(([, { histogram }]) => histogram);
  return section('Accuracy',
    drawn.length === 0 && el('p', 'Nothing was held back to check the estimate against. Give a meter the role “evaluation”, or run ',
      el('code', 'mslp study meters'), ', which leaves out each meter in turn.'),
    scored.length > 0 && table(['Error, in volts', '>MAE', '>STD', '>RMSE', '>Maximum', '>96th percentile', '>Inside the 95% band', '>Values'],
      scored.map(([title, { metrics }]) => [title, ...['mae', 'std', 'rmse', 'max', 'p96'].map(key => fixed(metrics[key], 3)),
        percent(metrics.coverage == null ? null : 100 * metrics.coverage), fixed(metrics.count, 0)])),
    el('.pair', drawn.map(([title, { histogram }]) => histogramFigure(page, title, histogram))),
    meters.length > 0 && [
      el('h3', `Volts at the evaluation meters${frames.steps > 1 ? `, lowest to highest in each ${duration(frames.ms)}` : ''}`,
        legend(['solid', INK, 'measured'], ['solid', SKY, 'estimate'], ['dashed', ORANGE, 'raw power flow, from the forecast alone'])),
      meterBatch(page, meters)]);
}
