import { badge, clockTime, element, get, keepFresh, troubles } from './live.js';

const path = `/api/feeders/${location.pathname.split('/')[2]}`;
let shown;

keepFresh(async () => {
  const feeder = await get(path);
  document.title = `${feeder.id} · MSLP`;
  document.getElementById('state').replaceChildren(badge(feeder.state));
  document.getElementById('newest').textContent = feeder.latest
    ? `at the newest step, ${clockTime(feeder.latest.time)}`
    : `${feeder.id} waits for readings.`;
  document.getElementById('troubles').replaceChildren(...troubles(feeder).map(line => element('li', '', line)));

  const version = `${feeder.latest?.made_at} ${feeder.newest_reading}`;
  if (feeder.latest && version !== shown) {
    await MslpReport.show(document.getElementById('report'), await get(`${path}/report${location.search}`), { live: true });
    shown = version;
  }
});
