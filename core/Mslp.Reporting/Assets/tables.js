// Violations, loading and losses, the meters' health, and notes on the run.

const capitalised = text => text[0].toUpperCase() + text.slice(1);

function rulesTable({ data }) {
  const { rules, limits, unsupplied } = data.answer;
  const row = (text, { isMet, percent: value, bus }, word, where = bus == null ? '' : `bus ${data.network.names[bus]}`) => [
    text, value == null ? '–' : word(value), where,
    isMet == null ? badge('none', 'not judged') : isMet ? badge('good', 'met') : badge('bad', 'not met')];
  const weekly = isWeekly(data) ? ' each week' : '';
  const deviation = value => `${signed(value, 1)}%`;
  return table(['Rule', '>Worst', 'Where', 'Result'], [
    ...(unsupplied ? [['No bus without supply', counted(unsupplied.most, 'bus', 'buses'), '', badge('bad', 'not met')]] : []),
    row(`${limits.within}% of each phase’s values${weekly} between −${limits.under}% and +${limits.over}% of nominal`, rules.range, percent),
    row(`No value below −${limits.maxUnder}%`, rules.floor, deviation),
    row(`No value above +${limits.maxOver}%`, rules.ceiling, deviation),
    row(`${limits.within}% of each bus’s values${weekly} with a negative sequence of at most ${limits.unbalance}%`, rules.unbalance, percent),
    row(`No line or transformer above ${limits.loading}% of its rating`, rules.loading, percent, data.answer.loading?.name)]);
}

function violationsSection(page) {
  const { events, rows, joinedPauseMs } = page.data.violations;
  const row = event => {
    const format = event.phase ? volts : value => percent(value, event.kind === 'unbalance' ? 2 : 0);
    const place = event.bus == null ? event.name : link(`bus ${event.name}${event.phase ? `, L${event.phase}` : ''}`, () => page.goTo(event.bus, event.time));
    return [capitalised(event.kind), [place, event.others > 0 && el('small', ` and ${counted(event.others, 'other')}`)], page.clock.text(event.start),
      duration(event.durationMs) + (event.spells > 1 ? ` in ${event.spells} spells` : ''), format(event.worst), format(event.limit), chance(event.probability)];
  };
  return section('Limits and violations', rulesTable(page), rows === 0 ? remark('No estimated value is beyond a limit.') : [
    el('h3', 'The worst violations'),
    table(['What', 'Where', 'From', '>For', '>Worst', '>Limit', '>Probability'], events.map(row)),
    remark(page.isLive ? 'There are ' : 'violations.csv lists ', `${counted(rows, 'episode')}, by phase, bus and branch. `,
      joinedPauseMs > 0 && `Episodes up to ${duration(joinedPauseMs)} apart are joined. `,
      'The probability is the chance that the true voltage is beyond the limit, at the step where that is likeliest.')]);
}

function gauge(value, limit) {
  const fill = el(value > limit ? 'i.over' : 'i');
  fill.style.width = `${Math.min(100, value)}%`;
  return value == null ? 'no rating' : el('span.gauged', el('span.gauge', fill), el('span', percent(value, 0)));
}

function loadingSection(page) {
  const { loading, frames, answer } = page.data;
  if (!loading) return null;
  const kwh = value => (value >= 1e4 ? unit(value / 1000, 1, 'MWh') : unit(value, value < 100 ? 1 : 0, 'kWh'));
  const kw = value => unit(value, 2, 'kW');
  return section('Loading and losses', el('.pair',
    figure('The most loaded transformers and lines',
      table(['Branch', '>Peak', '>Current', 'When', '>Mean'], loading.branches.map(branch => [
        [link(branch.name, () => page.goTo(branch.bus, branch.time)), branch.others > 0 && el('small', ` +${branch.others}`)],
        gauge(branch.percent, answer.limits.loading), unit(branch.amps, branch.amps < 10 ? 1 : 0, 'A'), page.clock.text(branch.time),
        percent(branch.meanPercent, 0)])),
      remark('Loading is the largest conductor current over the rating in the model. ',
        loading.branches.some(branch => branch.others > 0) && '+n counts other sections with the same current.')),
    figure('Losses, in kW',
      page.charts.plot('losses', 'Losses over time', plotOption({
        xAxis: timeAxis(page), yAxis: valueAxis(undefined, { scale: false }),
        tooltip: tooltip('axis', ([{ dataIndex: frame }]) => [page.clock.text(startOf(frames, frame)), curveText(loading.lossKw, frame, kw)]),
        series: curve(page, frames, 'losses', { color: BLUE }, loading.lossKw),
      })),
      el('p', el('b', `${kwh(loading.lossKwh)} lost`), `: ${kwh(loading.lineLossKwh)} in lines and ${kwh(loading.transformerLossKwh)} in transformers. `,
        loading.drawnKwh > 0 && `That is ${percent(100 * loading.lossKwh / loading.drawnKwh)} of the ${kwh(loading.drawnKwh)} that loads drew`
          + `${loading.generatedKwh > 0.02 * loading.drawnKwh ? `; they also fed in ${kwh(loading.generatedKwh)}` : ''}.`))));
}

const STRIP_COLOURS = ['#ffffff', '#b5dbf2', '#5a6775', VERMILION, '#f3c9cf'];
const TOLERATED_SHARE = 0.02;
const TOLERATED_MISFIT_PERCENT = 1.5;

function strip(marks) {
  const node = el('i.strip');
  const stops = [...marks.matchAll(/(.)\1*/g)].map(run =>
    `${STRIP_COLOURS[run[1]]} ${100 * run.index / marks.length}% ${100 * (run.index + run[0].length) / marks.length}%`);
  node.style.background = `linear-gradient(to right, ${stops.join(', ')})`;
  return node;
}

/** A meter's state, and all its troubles in one place. */
function healthOf(page, meter) {
  const all = meter.read + meter.missing + meter.rejected;
  if (meter.read + meter.rejected === 0) return meter.missing === 0 && meter.unsupplied > 0 ? ['none', 'no supply', []]
    : ['bad', 'no readings', []];
  const isFarOff = meter.misfitPercent > TOLERATED_MISFIT_PERCENT;
  const records = page.data.findings.filter(finding => finding.elements[0] === `meter.${meter.name}`);
  const troubles = [
    isFarOff && 'far from the estimate',
    ...records.map(finding => `${FINDING_KINDS[finding.kind].title.toLowerCase()}${finding.isApplied ? ', corrected' : ' suspected'}`),
    ...meter.reasons.map(({ reason, channels, since }) => `${reason} (${channels}) from ${page.clock.text(since)}`),
    meter.heldMs != null && `a voltage unchanged for ${duration(meter.heldMs)}`,
    meter.missing > TOLERATED_SHARE * all && 'gaps'].filter(Boolean);
  const isSound = !isFarOff && records.length === 0 && meter.heldMs == null && meter.missing + meter.rejected <= TOLERATED_SHARE * all;
  return [isSound ? 'good' : meter.read < all / 2 ? 'bad' : 'doubt', isSound ? 'good' : 'check', troubles];
}

function metersSection(page) {
  const { meters, network } = page.data;
  const share = (meter, count) => (count === 0 ? el('small', '0%') : percent(100 * count / (meter.read + meter.missing + meter.rejected)));
  const rank = ({ health: [state] }) => ['bad', 'doubt', 'none', 'good'].indexOf(state);
  const rows = meters.map(meter => ({ meter, health: healthOf(page, meter) })).sort((one, other) => rank(one) - rank(other))
    .map(({ meter, health: [state, word, troubles] }) => [
      meter.name, link(network.names[meter.bus], () => page.goTo(meter.bus)), meter.role,
      [badge(state, word), troubles.map(text => el('small.finding', text))], share(meter, meter.missing),
      share(meter, meter.rejected), signed(meter.meanResidual, 2), fixed(meter.absoluteResidual, 2), strip(meter.strip)]);
  return meters.length > 0 && section('Meters',
    longTable(['Meter', 'Bus', 'Role', 'Health', '>Missing', '>Rejected', '>Offset, V', '>Misfit, V', 'Over time'], rows, 25, 'meter'),
    remark('Offset is the mean of measured less estimated voltage, and misfit its mean size. Over time: ',
      legend(['square', STRIP_COLOURS[1], 'read'], ['square', STRIP_COLOURS[2], 'missing'], ['square', STRIP_COLOURS[3], 'rejected'],
        meters.some(meter => meter.unsupplied > 0) && ['square', STRIP_COLOURS[4], 'silent without supply'])));
}

const STATUS_WORDS = {
  converged: 'converged', 'stage-limit': 'stopped at the stage limit', 'prior-only': 'came from the forecast alone', failed: 'failed',
};

function notesSection(page) {
  const steps = page.data.steps.map(({ status, count, time, note }) => `${counted(count, 'step')} ${STATUS_WORDS[status]}`
    + (status === 'converged' ? '.' : `, first at ${page.clock.text(time)}${note ? `: ${note}` : '.'}`));
  const notes = [...steps, ...page.data.notes];
  return notes.length > 0 && section('Notes on this run', el('ul', notes.map(text => el('li', text))));
}
