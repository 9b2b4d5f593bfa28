import { STATES, badge, clockTime, count, element, get, keepFresh, troubles } from './live.js';

const PAGE = 50;
const TROUBLES_SHOWN = 3;
const byId = id => document.getElementById(id);
let offset = 0;
let asked = 0;

const percent = value => element('td', 'number', value == null ? '' : `${value.toFixed(1)}%`);

function voltage(at) {
  if (!at) {
    return element('td', '');
  }
  const departure = 100 * (at.per_unit - 1);
  const where = `${departure < 0 ? '−' : '+'}${Math.abs(departure).toFixed(1)}% at ${at.bus}, L${at.phase}`;
  return element('td', 'number', `${at.volts.toFixed(1)} V`, element('div', 'faint', where));
}

const findings = brief =>
  element('td', 'number', ...brief ? [String(brief.count), element('div', 'faint', `${brief.harm_v.toFixed(1)} V in all`)] : []);

function cells(feeder) {
  const latest = feeder.latest;
  const lines = troubles(feeder);
  const more = lines.length > TROUBLES_SHOWN ? [`and ${lines.length - TROUBLES_SHOWN} more`] : [];
  return [
    element('td', '', badge(feeder.state)),
    element('td', 'time', latest ? clockTime(latest.time) : ''),
    voltage(latest?.lowest),
    voltage(latest?.highest),
    percent(latest?.unbalance_percent),
    percent(latest?.loading_percent),
    element('td', 'number', latest ? String(latest.violations) : ''),
    findings(latest?.findings),
    element('td', '', ...[...lines.slice(0, TROUBLES_SHOWN), ...more].map(line => element('div', '', line))),
  ];
}

// A feeder's link stays the same element, so a refresh neither swallows a click nor moves the keyboard's focus.
function show(feeders) {
  const body = byId('fleet').tBodies[0];
  const old = new Map([...body.rows].map(row => [row.dataset.id, row]));
  feeders.forEach((feeder, index) => {
    let row = old.get(feeder.id);
    if (!row) {
      const link = Object.assign(element('a', '', feeder.id), { href: `/feeders/${encodeURIComponent(feeder.id)}` });
      row = element('tr', '', element('th', '', link));
      row.dataset.id = feeder.id;
    }
    row.querySelectorAll('td').forEach(cell => cell.remove());
    row.append(...cells(feeder));
    if (body.rows[index] !== row) {
      body.insertBefore(row, body.rows[index] ?? null);
    }
  });
  [...body.rows].slice(feeders.length).forEach(row => row.remove());
}

async function refresh() {
  const turn = ++asked;
  const query = new URLSearchParams({ search: byId('search').value.trim(), sort: byId('sort').value, offset, limit: PAGE });
  const [fleet, page, absent] = await Promise.all([get('/api/fleet'), get(`/api/feeders?${query}`), get('/api/absent-feeders?limit=10')]);
  if (turn !== asked) {
    return;
  }
  const present = Object.keys(STATES).filter(state => fleet.states[state]);
  byId('counts').replaceChildren(...present.map(state => badge(state, `${STATES[state]}: ${fleet.states[state]}`)));
  show(page.items);
  byId('empty').hidden = page.items.length > 0;
  byId('empty').textContent = fleet.feeders
    ? 'No feeder matches.'
    : 'There are no feeders yet. Start the server with --cases, or PUT a zipped case to /api/feeders/NAME.';
  const names = absent.items.map(({ id, messages }) => `${id} (${count(messages, 'message')})`).join(', ');
  byId('absent').hidden = !names;
  byId('absent').textContent = `Rows wait for feeders that are not added yet: ${names}${absent.next ? ' and more' : ''}.`;
  byId('worse').hidden = offset === 0;
  byId('better').hidden = !page.next;
}

function turnTo(first) {
  offset = first;
  // The next regular refresh reports a failure.
  refresh().catch(() => {});
}

byId('search').addEventListener('input', () => turnTo(0));
byId('sort').addEventListener('change', () => turnTo(0));
byId('worse').addEventListener('click', () => turnTo(Math.max(0, offset - PAGE)));
byId('better').addEventListener('click', () => turnTo(offset + PAGE));
keepFresh(refresh);
