// The top of the report: the verdict, the worst values, and how sure they are.

const BAND_SIGMAS = 1.96;
const TRUSTED_COVERAGE = 0.8;
const VERDICT_STATES = { within: 'good', excursions: 'doubt', unsure: 'doubt', outside: 'bad', outage: 'bad', unknown: 'none' };

const isWeekly = data => data.to - data.from >= 14 * DAY;

function supplySentences({ data, clock }) {
  const { unsupplied, brokenNeutral, byLimits } = data.answer;
  const when = ({ steps, first, lasts }) =>
    `for ${duration(steps * data.stepMs)}, first at ${clock.text(first)}${lasts ? ', and still at the last step' : ''}.`;
  return [
    unsupplied && `${unsupplied.most > 0 ? `Up to ${counted(unsupplied.most, 'bus', 'buses')}` : 'A part of the feeder'} `
      + `had no supply on one phase or more ${when(unsupplied)}`,
    brokenNeutral && `A neutral was broken ${when(brokenNeutral)} That can put appliances far above their rated voltage.`,
    unsupplied && !brokenNeutral && byLimits === 'within' && 'Where there was supply, no estimated value is beyond a limit.'];
}

function doubtSentences({ data, clock }) {
  const { unknown, unexplained, unread } = data.answer;
  const when = ({ steps, first }) => `in ${counted(steps, 'step')}, first at ${clock.text(first)}`;
  const unmetered = data.feeders?.ranked.filter(feeder => feeder.meters === 0 && feeder.loads > 0).length;
  return [
    unread && `Most readings were rejected or missing ${when(unread)}.`,
    unknown && `The voltage at up to ${counted(unknown.most, 'bus', 'buses')} is unknown ${when(unknown)}.`,
    unexplained
      && `Nothing explains the readings ${when(unexplained)}, so the bands there are up to ${fixed(unexplained.most, 1)} times as wide.`,
    unmetered > 0
      && `${counted(unmetered, 'feeder has no meter, and rests on its', 'feeders have no meter, and rest on their')} forecast.`];
}

function verdictSentences(page) {
  const { data } = page;
  const { rules, limits, verdict, loading } = data.answer;
  const corrected = data.findings.filter(finding => finding.isApplied).length;
  const estimated = data.steps.filter(steps => steps.status !== 'failed').reduce((sum, steps) => sum + steps.count, 0);
  const unjudged = Math.ceil((data.to - data.from) / data.stepMs) - estimated;
  const unmeasured = data.steps.find(steps => steps.status === 'prior-only')?.count;
  const broken = rule => rules[rule].isMet === false;
  const share = rule => `for ${percent(100 - rules[rule].percent)} of ${isWeekly(data) ? 'a week' : 'the time'} `
    + `(${Number((100 - limits.within).toFixed(3))}% is allowed)`;
  return [
    ...supplySentences(page),
    verdict === 'within' && `Every estimated voltage stays between −${limits.under}% and +${limits.over}% of nominal.`,
    verdict === 'within' && rules.unbalance.isMet && `Unbalance stays within ${limits.unbalance}%.`,
    verdict === 'within' && rules.loading.isMet && 'Nothing that has a rating is overloaded.',
    broken('loading') && `The ${loading.name.replace('.', ' ')} carries up to ${percent(loading.percent, 0)} of its rating.`,
    broken('ceiling') && `The voltage rises more than ${limits.maxOver}% above nominal.`,
    broken('floor') && `The voltage falls more than ${limits.maxUnder}% below nominal.`,
    rules.range.bus != null && `The worst phase is outside the normal range ${share('range')}.`,
    rules.unbalance.bus != null && `Unbalance at the worst bus is above ${limits.unbalance}% ${share('unbalance')}.`,
    verdict === 'outside' && !['range', 'floor', 'ceiling', 'unbalance'].some(broken) && 'The voltages meet every rule.',
    unjudged > 0 && `${counted(unjudged, 'step has', 'steps have')} no estimate, and could not be judged.`,
    unmeasured > 0 && `${counted(unmeasured, 'step rests', 'steps rest')} on the forecast alone.`,
    ...doubtSentences(page),
    corrected > 0 && `The estimate corrects the records in ${counted(corrected, 'place')}, listed below.`,
  ].filter(Boolean).join(' ');
}

/** A place and a time that take the diagram there. */
function whereAndWhen(page, bus, time, phase) {
  return link(`bus ${page.data.network.names[bus]}${phase ? `, L${phase}` : ''}, ${page.clock.text(time)}`, () => page.goTo(bus, time));
}

function tile(title, state, value, beside, ...lines) {
  return el('.tile', el('h3', title, badge(state, '')), el('p.value', value, el('small', beside)), lines.map(text => el('p', text)));
}

function tiles(page) {
  const { lowest, highest, unbalance, loading, limits, rules } = page.data.answer;
  const stateOf = (isBeyond, ...ofRules) => (!isBeyond ? 'good' : ofRules.some(rule => rule.isMet === false) ? 'bad' : 'doubt');
  const absent = (title, why) => tile(title, 'none', '–', '', why);
  const voltage = (title, at, limit, rule) => (!at ? absent(title, 'No estimate.') : tile(
    title, stateOf(rule === rules.floor ? at.percent < limit : at.percent > limit, rule, rules.range),
    volts(at.volts), at.spread == null ? '' : `± ${errorVolts(BAND_SIGMAS * at.spread)}`,
    `${signed(at.percent, 1)}% from ${volts(page.data.network.nominals[at.bus])}; limit\u00a0${signed(limit, limit % 1 ? 1 : 0)}%`,
    whereAndWhen(page, at.bus, at.time, at.phase)));
  return el('.tiles',
    voltage(page.data.answer.unsupplied ? 'Lowest live voltage' : 'Lowest voltage', lowest, -limits.under, rules.floor),
    voltage('Highest voltage', highest, limits.over, rules.ceiling),
    !unbalance ? absent('Most unbalance', 'No estimate at a three-phase bus.') : tile(
      'Most unbalance', stateOf(unbalance.percent > limits.unbalance, rules.unbalance), percent(unbalance.percent, 2), '',
      `negative sequence; limit ${limits.unbalance}%`, whereAndWhen(page, unbalance.bus, unbalance.time)),
    !loading ? absent('Highest loading', page.data.loading ? 'The model gives no ratings.' : 'No estimate.') : tile(
      'Highest loading', stateOf(loading.percent > limits.loading, rules.loading), percent(loading.percent, 0), '',
      `of its rating; limit ${limits.loading}%`, `${loading.name}, ${page.clock.text(loading.time)}`));
}

function confidence(page) {
  const { riskiest, probability, lowest } = page.data.answer;
  const [withheld, truth] = [page.data.accuracy.withheld.metrics, page.data.accuracy.truth.metrics];
  const errors = metrics => `the error is ${errorVolts(metrics.mae)} on average, and within ${errorVolts(metrics.p96)} for 96% of values. `;
  const checked = withheld ?? truth;
  return lowest && el('p.confidence', el('b', 'How sure is this? '),
    !riskiest ? 'This pipeline gives no error bands, so the values above have no ± and violations have no probability. '
    : probability < 0.001 ? `Each ± is a 95% band. At every bus and time${page.data.voltages.gaps ? ' with a known supply' : ''}, `
      + `the chance that the true voltage is outside the normal range is below 0.1%. `
    : probability > 0.999 ? ['Each ± is a 95% band. By those bands, the true voltage is outside the normal range with a chance above 99.9% at ',
      whereAndWhen(page, riskiest.bus, riskiest.time, riskiest.phase), '. ']
    : ['Each ± is a 95% band. The chance that the true voltage is outside the normal range is highest at ',
      whereAndWhen(page, riskiest.bus, riskiest.time, riskiest.phase), `, where it is ${chance(probability)}. `],
    withheld ? `At the evaluation meters, which the estimate never sees, ${errors(withheld)}`
    : truth ? `Against the simulated truth, ${errors(truth)}`
    : !page.data.accuracy.withheld.histogram && 'No evaluation meter has readings to check the estimate against. ',
    checked?.coverage != null && checked.coverage < TRUSTED_COVERAGE
      && el('b', `Only ${percent(100 * checked.coverage, 0)} of those values lie inside their bands, so the bands and chances understate the doubt.`));
}

const verdictBox = (state, headline, text) =>
  el('.verdict.' + state, el('span.sign', SIGNS[state]), el('', el('h2', headline), el('p', text)));

function answerSection(page) {
  const { verdict, headline, limits } = page.data.answer;
  return el('section.answer',
    verdictBox(VERDICT_STATES[verdict], headline, verdictSentences(page)), page.data.feeders && feedersTable(page),
    tiles(page), confidence(page),
    remark(limits.areStandard ? 'The limits are those of EN 50160. ' : 'The limits are this run’s own settings. ',
      `The result is indicative: EN 50160 counts measured 10-minute means over a week, and these are estimates at steps of ${duration(page.data.stepMs)} over ${duration(page.data.to - page.data.from)}.`));
}
