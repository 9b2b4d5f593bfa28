const REFRESH_MS = 2000;
const PATIENCE_MS = 20000;

const GRAVITY = ['outage', 'neutral', 'switch', 'tap'];

export const STATES = {
  outage: 'Outage',
  violation: 'Violation',
  failing: 'Failing',
  silent: 'Silent',
  'meter-trouble': 'Meter trouble',
  waiting: 'Waiting',
  ok: 'OK',
};

// A token in a link follows "#", which browsers send to no server. This takes it out of the address bar too.
export function takeLinkToken() {
  const token = new URLSearchParams(location.hash.slice(1)).get('token');
  if (token) {
    history.replaceState(null, '', location.pathname + location.search);
  }
  return token;
}

// Strings among the children become text, never markup.
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

export const badge = (state, text = STATES[state]) => element('span', `badge ${state}`, text);

export const clockTime = time => `${time.slice(0, 10)} ${time.slice(11, 16)} UTC`;

export const count = (number, noun) => `${number} ${noun}${number === 1 ? '' : 's'}`;

export async function get(path) {
  const answer = await fetch(path, { headers: { Accept: 'application/json' }, signal: AbortSignal.timeout(PATIENCE_MS) });
  if (answer.status === 401) {
    location.reload();
  }
  const body = await answer.json();
  if (!answer.ok) {
    throw new Error(body.detail);
  }
  return body;
}

// One line for each meter in trouble. Channels that were left out for the same reason share it.
function meterTroubles(feeder) {
  const meters = new Map();
  const note = (meter, text) => meters.set(meter, [...meters.get(meter) ?? [], text]);
  for (const { meter, since } of feeder.silent_meters) {
    note(meter, since ? `silent since ${clockTime(since)}` : 'has sent nothing');
  }
  const rejected = feeder.latest?.rejected ?? [];
  for (const meter of new Set(rejected.map(channel => channel.meter))) {
    const own = rejected.filter(channel => channel.meter === meter);
    for (const reason of new Set(own.map(channel => channel.reason))) {
      note(meter, `${own.filter(channel => channel.reason === reason).map(({ channel }) => channel).join(', ')} left out: ${reason}`);
    }
  }
  return [...meters].map(([meter, notes]) => `${meter} ${notes.join('; ')}`);
}

// An event in a few words, as in "Supply lost at line.l7, phase 2".
function happening({ kind, element, phases, state, stretch }) {
  const place = stretch.length > 1 ? `one of ${stretch.length} branches from ${stretch[0]} to ${stretch.at(-1)}` : element;
  const some = phases === '123' || kind === 'neutral' ? '' : `, phase ${[...phases].join(' and ')}`;
  return {
    outage: `Supply lost at ${place}`,
    neutral: `Broken neutral at ${place}`,
    switch: `${place} is ${state}`,
    tap: `${place} is at tap ${state}`,
  }[kind] + some;
}

// All that is amiss with a feeder's grid, its data or its estimates, one sentence each.
export function troubles(feeder) {
  const { latest, refused } = feeder;
  return [
    ...[...latest?.events ?? []].sort((a, b) => GRAVITY.indexOf(a.kind) - GRAVITY.indexOf(b.kind))
      .map(event => `${happening(event)}, since ${clockTime(event.start)}`),
    latest?.unknown_buses > 0 && `The voltage of ${latest.unknown_buses} of the buses is unknown`,
    latest?.unexplained && 'Nothing explains the readings, so the bands are widened',
    feeder.error,
    latest && latest.status !== 'converged' && `${latest.status}: ${latest.note}`,
    feeder.silent && `No reading since ${clockTime(feeder.newest_reading)}`,
    refused && `${count(refused.messages, 'message')} with refused rows, the last at ${clockTime(refused.last_at)}: ${refused.cause}`,
    ...meterTroubles(feeder),
    feeder.owed_steps > 1 && `${feeder.owed_steps} steps to estimate`,
  ].filter(Boolean);
}

// A page that can no longer refresh must not look current.
export async function keepFresh(refresh) {
  takeLinkToken();
  const pulse = document.getElementById('pulse');
  document.getElementById('sign-out').addEventListener('click', async () => {
    await fetch('/session', { method: 'DELETE' });
    location.reload();
  });
  for (let updated = 'never'; ; await new Promise(resume => setTimeout(resume, REFRESH_MS))) {
    try {
      await refresh();
      updated = `${new Date().toISOString().slice(11, 19)} UTC`;
      pulse.textContent = `Live, updated ${updated}`;
      document.body.classList.remove('stale');
    } catch (failure) {
      pulse.textContent = `Not live, last updated ${updated}. ${failure.message}`;
      document.body.classList.add('stale');
    }
  }
}
