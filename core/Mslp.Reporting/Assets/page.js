// Puts a page together, and keeps the reader's place when it is given new data.

const DATA_VERSION = 2;
const shown = new WeakMap();

function heading({ data, clock }, topic, ...facts) {
  return el('header', el('h1', topic ? `${data.title}: ${topic}` : data.title), el('p', [clock.period, ...facts, data.pipeline && `pipeline ${data.pipeline}`].filter(Boolean).join(' · ')));
}

/** The bus and colouring of the page before, and its time unless that was the newest. */
function keptView(page, before) {
  const view = firstView(page, page.isLive);
  if (!before?.explorer) return view;
  const { bus, frame, colouring, feeder } = before.explorer.view;
  const sameBus = page.data.network.names.indexOf(before.data.network.names[bus]);
  const follows = page.isLive && frame >= newestFrame(before.data);
  return {
    feeder: page.data.feeders?.ranked.length === before.data.feeders?.ranked.length ? feeder : null,
    colouring, bus: sameBus >= 0 ? sameBus : view.bus,
    frame: follows ? view.frame : frameOf(page.voltages.frames, startOf(before.voltages.frames, frame)),
  };
}

function estimatePage(page, before) {
  const { data } = page;
  page.explorer = data.answer.lowest && new Explorer(page, keptView(page, before));
  page.goTo = (bus, time) => {
    page.explorer?.select(bus, time == null ? undefined : frameOf(page.voltages.frames, time));
    page.explorer?.node.scrollIntoView();
  };
  const size = [data.feeders && counted(data.feeders.ranked.length, 'feeder'), counted(data.network.names.length, 'bus', 'buses'),
    counted(data.meters.length, 'meter')];
  return [heading(page, null, ...size), answerSection(page), eventsSection(page), page.explorer?.node, violationsSection(page),
    correctionsSection(page), accuracySection(page), loadingSection(page), metersSection(page), notesSection(page)];
}

/** Charts are drawn to the pixel, so they are redrawn when the window changes, and at the width of the paper. */
function watchSize(root) {
  const resize = () => shown.get(root).page?.charts.resize();
  new ResizeObserver(() => requestAnimationFrame(resize)).observe(root);
  for (const event of ['beforeprint', 'afterprint']) {
    addEventListener(event, () => {
      root.classList.toggle('paper', event === 'beforeprint');
      resize();
    });
  }
}

/** Shows data in an element, in place of what it held. With `live`, the slider follows the newest step. */
async function show(root, data, { live = false } = {}) {
  if (data.version !== DATA_VERSION) throw new Error(`This script shows data of version ${DATA_VERSION}, not ${data.version}. Reload the page.`);
  if (!shown.has(root)) {
    shown.set(root, {});
    watchSize(root);
  }

  const slot = Object.assign(shown.get(root), { newest: data });
  const page = { data, isLive: live, clock: clockOf(data), charts: new Charts(), voltages: data.voltages && await voltagesOf(data) };
  if (slot.newest !== data) return;
  const parts = { estimate: estimatePage, audit: auditPage, study: studyPage, placement: placementPage }[data.page](page, slot.page);
  const controls = () => [...root.querySelectorAll('input, select')];
  const focused = controls().indexOf(document.activeElement);
  const isFirst = !slot.page;
  slot.page?.charts.dispose();
  slot.page = page;
  root.classList.add('mslp');
  root.replaceChildren(...parts.filter(Boolean), el('footer', 'Made by MSLP. Charts by Apache ECharts.'));
  controls()[focused]?.focus({ preventScroll: true });
  if (page.explorer) {
    page.charts.draw(page.explorer.node);
    page.explorer.select(page.explorer.view.bus);
    // Lets the browser paint the top of a new page before the charts below it are drawn.
    if (isFirst) await new Promise(resolve => setTimeout(resolve, 20));
  }

  page.charts.draw(root);
  root.dataset.ready = 'true';
}
