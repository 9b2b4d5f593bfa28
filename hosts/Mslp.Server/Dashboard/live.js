const REFRESH_MS = 2000;
const PATIENCE_MS = 20000;

export const STATES = {
  violation: 'Violation',
  failing: 'Failing',
  silent: 'Silent',
  'meter-trouble': 'Meter trouble',
  waiting: 'No estimate yet',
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

// All that is amiss with a feeder's data or its estimates, one sentence each.
export function troubles(feeder) {
  const latest = feeder.latest;
  return [
    feeder.error,
    latest && latest.status !== 'converged' && `${latest.status}: ${latest.note}`,
    feeder.silent && `No new step since ${clockTime(feeder.heard_at)}`,
    ...feeder.silent_meters.map(({ meter, since }) => since ? `${meter} silent since ${clockTime(since)}` : `${meter} has sent nothing`),
    ...(latest?.rejected ?? []).map(({ meter, channel, reason }) => `${meter} ${channel} left out: ${reason}`),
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
