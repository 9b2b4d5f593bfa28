// What happened to the grid: the timeline, and its marks on the diagram and on the charts.

const EVENT_COLOURS = { outage: LOST, neutral: VERMILION, switch: BLUE, tap: MUTED };
const CROSS = 'path://M0 2L2 0L5 3L8 0L10 2L7 5L10 8L8 10L5 7L2 10L0 8L3 5Z';

function eventTitle({ kind, phases, state }, times) {
  const on = /^[123]{1,2}$/.test(phases) ? ` on ${[...phases].map(phase => `L${phase}`).join(' and ')}` : '';
  return {
    outage: `Supply lost${on}`, neutral: 'Broken neutral', switch: `${state === 'open' ? 'Opened' : 'Closed'}${on}`,
    tap: times > 1 ? `Tap moves${on}, last to ${state}` : `Tap at ${state}${on}`,
  }[kind];
}

/** Where the meters cannot place an event: between the two ends of its stretch, or on one of several branches. */
function stretchText({ data }, stretch) {
  const buses = stretch.flat();
  const ends = buses.filter(bus => buses.indexOf(bus) === buses.lastIndexOf(bus)).map(bus => data.network.names[bus]);
  return stretch.length > 1
    && el('small.finding', ends.length === 2 ? `or anywhere between buses ${ends[0]} and ${ends[1]}`
      : `or on ${counted(stretch.length - 1, 'other branch', 'other branches')}`);
}

function eventsSection(page) {
  const { events, from, to } = page.data;
  const lanes = new Map();
  for (const event of events.shown) {
    const key = JSON.stringify([event.kind, event.element, event.phases, event.kind === 'tap' || event.state]);
    lanes.set(key, [...lanes.get(key) ?? [], event]);
  }

  const go = event => page.goTo(event.bus ?? page.explorer?.view.bus, Math.max(from, event.start));
  const bar = event => {
    const title =
      `${eventTitle(event, 1)}, from ${page.clock.text(event.start)} ${event.end == null ? 'on' : `to ${page.clock.text(event.end)}`}`;
    const node = withProperties(el('button'), { type: 'button', title, ariaLabel: title, onclick: () => go(event) });
    const [left, right] = [Math.max(from, event.start), event.end ?? to].map(time => 100 * (time - from) / (to - from));
    Object.assign(node.style, { left: `${left}%`, width: `${right - left}%`, background: EVENT_COLOURS[event.kind] });
    return node;
  };
  const row = lane => {
    const [first, last] = [lane[0], lane.at(-1)];
    const lasted = lane.reduce((sum, event) => sum + (event.end ?? to) - event.start, 0);
    return [
      [el('b', eventTitle(last, lane.length)), lane.length > 1 && el('small.finding', counted(lane.length, 'time'))],
      [link(last.element, () => go(first)), stretchText(page, last.stretch)], page.clock.text(first.start),
      [duration(lasted), last.end == null && el('small.finding', 'and lasting')],
      lane.every(event => event.isTold) ? 'told' : chance(extent(lane.map(event => event.probability))[1]), el('span.lane', lane.map(bar))];
  };
  const rank = ([event]) => ({ outage: 0, neutral: 0, switch: 1, tap: 2 })[event.kind];
  const rows = [...lanes.values()].sort((one, other) => rank(one) - rank(other)).map(row);
  return events.count > 0 && section('Events',
    longTable(['What', 'Where', 'From', '>For', '>Probability', `${page.clock.text(from)} to ${page.clock.text(to)}`], rows, 10, 'row'),
    remark('An event is told by the switching table, or found from the readings. ',
      events.count > events.shown.length
        && `Of ${counted(events.count, 'event')}, the ${events.shown.length} gravest and latest are shown. `,
      el('span.screen', 'Click one to see it on the diagram.')));
}

function eventLegend({ data }) {
  return [
    data.answer.unsupplied && ['ring', LOST, 'no supply'], data.answer.unknown && ['ring', ORANGE, 'unknown'],
    data.events.stretches.length > 0 && ['solid', ORANGE, 'suspected stretch']];
}

/** What the diagram adds in a frame: dead parts, switches that are not as written, and where a break may lie. */
function eventMarks({ data, voltages }, diagram, frame) {
  const [start, end] = [startOf(voltages.frames, frame), startOf(voltages.frames, frame + 1)];
  const holds = spell => spell.start < end && (spell.end ?? Infinity) > start;
  const holding = data.events.shown.filter(holds);
  const stretch = data.events.stretches.filter(holds).flatMap(spell => spell.links);
  const isUnsure = event => event.links.some(pair => stretch.some(other => other[0] === pair[0] && other[1] === pair[1]));
  const corrected = data.findings.filter(finding => finding.isApplied && finding.kind === 'switch'
    && !holding.some(event => event.element === finding.elements[0]))
    .map(({ links, found }) => ({ kind: 'switch', links, state: found, phases: '123' }));
  const switches = state => [...holding, ...corrected].filter(event => ['switch', 'outage'].includes(event.kind) && event.state === state);
  const whole = state => switches(state).filter(event => event.phases.length >= 3).flatMap(event => event.links);
  const labelled = (events, textOf) => events.flatMap(event => event.links.map(pair => ({ link: pair, text: textOf(event) })));
  const openText = event =>
    `${event.phases === 'n' ? 'neutral ' : event.phases.length < 3 ? `L${event.phases} ` : ''}open${isUnsure(event) ? '?' : ''}`;
  const buses = range(data.network.names.length);
  const isLost = bus => voltages.isLost(frame, bus);
  return [
    ...diagram.wiring(whole('open'), whole('closed')),
    diagram.wires('stretch', stretch, { color: ORANGE, width: 7, opacity: 0.55 }, 0),
    diagram.wires('dead', data.network.links.filter(pair => pair.every(isLost)), { color: LOST, width: 2 }),
    diagram.halos('unknown', buses.filter(bus => voltages.isUnknown(frame, bus) && !isLost(bus)), ORANGE),
    diagram.halos('lost', buses.filter(isLost), LOST),
    diagram.signs('opened', labelled([...switches('open'), ...holding.filter(event => event.kind === 'neutral')], openText), CROSS, INK),
    diagram.signs('shut', labelled(switches('closed'), () => 'closed'), 'roundRect', BLUE)];
}

/** Shades the times at which any of some buses has no supply, or an unknown voltage. */
function gapShades({ data, voltages, clock }, buses) {
  const { frames } = voltages;
  const shade = (id, holds, color) => {
    const marks = range(frames.count).map(frame => Number(buses.some(bus => holds(frame, bus)))).join('');
    const areas = [...marks.matchAll(/1+/g)].map(run =>
      [run.index, run.index + run[0].length].map(frame => ({ xAxis: clock.wall(startOf(frames, frame)) })));
    return { id, type: 'line', data: [], silent: true, markArea: { silent: true, itemStyle: { color, opacity: 0.16 }, data: areas } };
  };
  return data.voltages.gaps ? [shade('unknown', voltages.isUnknown, ORANGE), shade('lost', voltages.isLost, LOST)] : [];
}
