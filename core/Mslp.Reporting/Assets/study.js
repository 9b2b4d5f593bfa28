// The paper's three tables, each with its charts.

const MEASURES = [['mae', 'MAE'], ['std', 'STD'], ['rmse', 'RMSE'], ['max', 'Maximum']];
const STUDY_TITLES = { stages: 'multi-stage against single-stage', inputs: 'ways to prepare the input', meters: 'fewer and fewer meters' };
const MOST_BARS = 14;

const milliseconds = seconds => fixed(1000 * seconds, seconds < 0.001 ? 3 : seconds < 0.01 ? 2 : seconds < 0.1 ? 1 : 0);
const dayText = date => `${Number(date.slice(8))}\u00a0${MONTHS[date.slice(5, 7) - 1]}\u00a0${date.slice(0, 4)}`;
const change = (from, to) => (from > 0 && to != null ? 100 * (to / from - 1) : null);
const changeText = value => (value == null ? '–' : `${signed(value, 1)}%`);

/** Bars with their values on them, or lines where bars would be too many. Each series is [name, values]. */
function comparison(page, title, categories, series, format, asLines = categories.length * series.length > MOST_BARS) {
  const colourOf = index => PALETTE[index % PALETTE.length];
  const dashOf = index => ['solid', 'dashed', 'dotted'][index % 3];
  const key = series.length > 1 && legend(...series.map(([name], index) => [asLines ? dashOf(index) : 'square', colourOf(index), name]));
  const isCrowded = categories.length > 7;
  return figure([title, key], page.charts.plot('study', title, plotOption({
    grid: { ...GRID, top: 22 },
    xAxis: {
      type: 'category', data: categories, axisLine: { lineStyle: { color: WIRE } }, axisTick: { show: false },
      axisLabel: { color: MUTED, fontSize: 11, interval: isCrowded ? 'auto' : 0, overflow: 'truncate', width: isCrowded ? null : 440 / categories.length },
    },
    yAxis: valueAxis(undefined, { scale: false }),
    tooltip: tooltip('axis', ([{ dataIndex }]) => [categories[dataIndex], ...series.map(([name, values]) => `${name}: ${format(values[dataIndex])}`)]),
    series: series.map(([, data], index) => (asLines
      ? { type: 'line', data, color: colourOf(index), symbol: 'circle', showSymbol: data.length <= 40, lineStyle: { type: dashOf(index) } }
      : { type: 'bar', data, color: colourOf(index), barMaxWidth: 56, label: { show: true, position: 'top', color: INK, fontSize: 11, formatter: bar => format(bar.value) } })),
  })));
}

const threeDecimals = value => fixed(value, 3);
const byDay = (page, title, valueOf, format) => comparison(page, title, page.data.variants[0].days.map(day => dayText(day.date)),
  page.data.variants.map(variant => [variant.name, variant.days.map(valueOf)]), format);

function stagesStudy(page, reference, isFirst) {
  const [multi, single] = page.data.variants;
  const columns = [...MEASURES.map(([key, name]) => [`${name}, V`, scores => scores[reference]?.[key], threeDecimals]),
    ['Time per step, ms', scores => scores.seconds, milliseconds]];
  const row = (title, pair) => [title, ...columns.flatMap(([, valueOf, format]) => pair.map(scores => format(valueOf(scores))))];
  const improvement = valueOf => {
    const daily = multi.days.map((day, index) => change(valueOf(single.days[index]), valueOf(day))).filter(value => value != null);
    return daily.length > 0 ? -daily.reduce((sum, value) => sum + value) / daily.length : null;
  };
  const grid = table(['Day', ...columns.flatMap(() => ['>multi', '>single'])], [
    ...multi.days.map((day, index) => row(dayText(day.date), [day, single.days[index]])),
    ...(multi.days.length > 1 ? [row('All days', [multi.whole, single.whole])] : []),
    [el('b', 'Average improvement'), ...columns.flatMap(([, valueOf]) => [el('b', percent(improvement(valueOf))), ''])]]);
  grid.querySelector('thead').prepend(el('tr.groups', el('td'), columns.map(([title]) => withProperties(el('th.number', title), { colSpan: 2 }))));
  const gain = improvement(columns[0][1]);
  return [
    gain != null && el('p', `Several stages make the mean absolute error ${percent(Math.abs(gain))} ${gain >= 0 ? 'smaller' : 'larger'} than one does, `
      + `and take ${fixed(multi.whole.seconds / single.whole.seconds, 1)} times as long.`),
    grid,
    el('.pair', byDay(page, 'Mean absolute error, V', day => day[reference]?.mae, threeDecimals), isFirst
      ? byDay(page, 'Time per step, ms', day => 1000 * day.seconds, value => milliseconds(value / 1000))
      : byDay(page, 'Maximum error, V', day => day[reference]?.max, threeDecimals))];
}

function variantTable(page, reference, firstHeadings, firstCells) {
  const { variants } = page.data;
  return table([...firstHeadings, ...MEASURES.map(([, name]) => `>${name}, V`), '>Change in MAE', '>Time per step, ms'], variants.map((variant, index) => [
    ...firstCells(variant), ...MEASURES.map(([key]) => fixed(variant.whole[reference]?.[key], 3)),
    index === 0 ? '' : changeText(change(variants[0].whole[reference]?.mae, variant.whole[reference]?.mae)), milliseconds(variant.whole.seconds)]));
}

const measureSeries = (page, reference, measures) =>
  measures.map(([key, name]) => [name, page.data.variants.map(variant => variant.whole[reference]?.[key])]);

function inputsStudy(page, reference) {
  const { variants } = page.data;
  const [best] = variants.filter(variant => variant.whole[reference]).sort((a, b) => a.whole[reference].mae - b.whole[reference].mae);
  return [
    el('p', 'The input ', el('b', best.name), ` gives the smallest mean absolute error, ${unit(best.whole[reference].mae, 3, 'V')}.`),
    variantTable(page, reference, ['Input'], variant => [variant.name]),
    el('.pair',
      comparison(page, 'Error over all days, V', ['MAE', 'STD', 'RMSE'],
        variants.map(variant => [variant.name, ['mae', 'std', 'rmse'].map(key => variant.whole[reference]?.[key])]), threeDecimals, false),
      byDay(page, 'Mean absolute error by day, V', day => day[reference]?.mae, threeDecimals))];
}

function metersStudy(page, reference) {
  const { variants } = page.data;
  const [first, last] = [variants[0], variants.at(-1)];
  const counts = variants.map(variant => variant.name.split(' ')[0]);
  return [
    variants.length > 1 && el('p', `The mean absolute error is ${unit(first.whole[reference]?.mae, 3, 'V')} with ${first.name}, `
      + `and ${unit(last.whole[reference]?.mae, 3, 'V')} with ${last.name}.`),
    variantTable(page, reference, ['Estimation meters', 'Last removed'], variant => [variant.name, variant.removed.at(-1) ?? '']),
    el('.pair',
      comparison(page, 'Error by the number of meters, V', counts, measureSeries(page, reference, MEASURES.slice(0, 3)), threeDecimals, true),
      comparison(page, 'Maximum error by the number of meters, V', counts, measureSeries(page, reference, MEASURES.slice(3)), value => fixed(value, 2)))];
}

function studyPage(page) {
  const { kind, variants, leavesOutMeters, notes } = page.data;
  const body = { stages: stagesStudy, inputs: inputsStudy, meters: metersStudy }[kind];
  const references = [['withheld', leavesOutMeters ? 'At each meter, left out in turn' : 'At the evaluation meters'], ['truth', 'Against the simulated truth']]
    .filter(([reference]) => variants.some(variant => variant.whole[reference]));
  return [
    heading(page, STUDY_TITLES[kind]),
    ...references.map(([reference, title], index) => section(title, body(page, reference, index === 0))),
    references.length === 0 && section('No scores', el('p', 'No step had both an estimate and a known voltage.')),
    section('Notes', el('ul', [...notes, 'study.csv has these figures for each variant and day.'].map(text => el('li', text))))];
}
