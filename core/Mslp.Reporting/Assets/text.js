// Elements and wording. Every name reaches the page as a text node, never as markup.

/** Makes an element from 'tag.class.class'. Children may be nested arrays; null and false are left out. */
function el(kind, ...children) {
  const [tag, ...classes] = kind.split('.');
  const node = document.createElement(tag || 'div');
  node.classList.add(...classes);
  node.append(...children.flat(Infinity).filter(child => child != null && child !== false));
  return node;
}

const withProperties = Object.assign;
const section = (title, ...children) => el('section', el('h2', title), children);
const figure = (caption, ...children) => el('figure', el('figcaption', caption), children);
const remark = (...children) => el('p.remark', children);
const link = (text, onclick) => withProperties(el('button.link', text), { type: 'button', onclick });

/** A heading that starts with '>' is that of a column of numbers. */
function table(headings, rows) {
  const classOf = column => (headings[column].startsWith('>') ? '.number' : '');
  return el('.scroll', el('table',
    el('thead', el('tr', headings.map((text, column) => el('th' + classOf(column), text.replace(/^>/, ''))))),
    el('tbody', rows.map(cells => el('tr', cells.map((cell, column) => el('td' + classOf(column), cell)))))));
}

/** A table that shows its first rows, and the rest on request. */
function longTable(headings, rows, most, noun) {
  if (rows.length <= most + 2) return table(headings, rows);
  const node = el('', table(headings, rows.slice(0, most)),
    el('p', link(`Show all ${counted(rows.length, noun)}`, () => node.replaceChildren(table(headings, rows)))));
  return node;
}

// The sign repeats what the colour says, for readers and printers without it.
const SIGNS = { good: '✓', doubt: '!', bad: '✕', none: '–' };
const badge = (state, text) => el('span.badge.' + state, el('span.sign', SIGNS[state]), text);

function fixed(value, decimals) {
  if (value == null || !Number.isFinite(value)) return '–';
  const text = Math.abs(value).toFixed(decimals);
  const grouped = text.replace(/^\d{5,}/, digits => digits.replace(/\B(?=(\d{3})+$)/g, '\u202f'));
  return (value < 0 && Number(text) > 0 ? '−' : '') + grouped;
}

const signed = (value, decimals) => (Number(value?.toFixed(decimals)) > 0 ? '+' : '') + fixed(value, decimals);
const unit = (value, decimals, name) => (value == null ? '–' : `${fixed(value, decimals)}\u00a0${name}`);
const percent = (value, decimals = 1) => (value == null ? '–' : `${fixed(value, decimals)}%`);
const volts = value => unit(value, value >= 1000 ? 0 : 1, 'V');
const errorVolts = value => unit(value, value >= 100 ? 0 : value >= 10 ? 1 : 2, 'V');
const counted = (count, one, many = one + 's') => `${fixed(count, 0)} ${count === 1 ? one : many}`;
const chance = share => (share == null ? '–' : share < 0.001 ? 'below 0.1%' : share > 0.999 ? 'above 99.9%' : percent(100 * share, 1));
const shortened = (text, most) => (text.length > most ? text.slice(0, most - 1) + '…' : text);
const range = count => Array.from({ length: count }, (_, index) => index);

/** The least and the greatest of any number of values, ignoring those that are absent. */
function extent(values) {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (value == null) continue;
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return [least, most];
}

const MINUTE = 60000, HOUR = 60 * MINUTE, DAY = 24 * HOUR;

function duration(ms) {
  const round = value => Number(value.toFixed(2));
  if (ms < MINUTE) return `${round(ms / 1000)}\u00a0s`;
  if (ms < HOUR) return `${round(ms / MINUTE)}\u00a0min`;
  return ms < 3 * DAY ? `${round(ms / HOUR)}\u00a0h` : `${fixed(ms / DAY, ms % DAY ? 1 : 0)}\u00a0days`;
}

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

/** Words a wall-clock time, which is given as if it were UTC. */
function wallText(ms, withYear = false) {
  const date = new Date(ms);
  const time = date.toISOString().slice(11, date.getUTCSeconds() ? 19 : 16);
  return `${date.getUTCDate()}\u00a0${MONTHS[date.getUTCMonth()]}${withYear ? '\u00a0' + date.getUTCFullYear() : ''}\u00a0${time}`;
}

/** Times in the feeder's zone, wherever the page is read. */
function clockOf(data) {
  const { offsets } = data.zone;
  const wall = ms => ms + (offsets.findLast(([start]) => start <= ms) ?? offsets[0])[1];
  const text = ms => wallText(wall(ms), data.to - data.from > 300 * DAY);
  return { wall, text, period: `${wallText(wall(data.from), true)} to ${wallText(wall(data.to), true)} (${data.zone.name})` };
}
