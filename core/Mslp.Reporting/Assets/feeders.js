// The feeders of a town, worst first.

function feedersTable(page) {
  const { feeders, stepMs, answer: { limits }, findings } = page.data;
  const open = (feeder, bus, time) => {
    page.explorer?.showFeeder(feeder.index);
    page.goTo(bus, time);
  };
  const voltage = (feeder, at) =>
    (at ? [link(volts(at.volts), () => open(feeder, at.bus, at.time)), el('small', ` ${signed(at.percent, 1)}%`)] : '–');
  const state = ({ unsupplied, brokenNeutral, beyond, unknown, meters, lowest }) => {
    const lasting = steps => ` for ${duration(steps * stepMs)}`;
    return unsupplied > 0 ? badge('bad', `supply lost${lasting(unsupplied)}`)
      : brokenNeutral > 0 ? badge('bad', `broken neutral${lasting(brokenNeutral)}`) : beyond > 0
        ? badge('bad', `beyond a limit${lasting(beyond)}`)
      : !lowest ? badge('none', 'no estimate') : unknown > 0 ? badge('doubt', `partly unknown${lasting(unknown)}`)
      : meters === 0 ? badge('none', 'no violation forecast') : badge('good', 'no violation');
  };
  const row = (feeder, rank) => [
    String(rank + 1), link(feeder.name, () => open(feeder, feeder.lowest?.bus ?? feeder.head, feeder.firstEvent ?? feeder.lowest?.time)),
      state(feeder),
    voltage(feeder, feeder.lowest), voltage(feeder, feeder.highest),
      withProperties(el('span', gauge(feeder.loading, limits.loading)), { title: feeder.loadedName ?? '' }),
    fixed(feeder.loads, 0), fixed(findings.filter(finding => feeders.ofBus[finding.bus] === feeder.index).length, 0),
    feeder.meters > 0 ? counted(feeder.meters, 'meter') : el('b', 'its forecast alone')];
  return el('.feeders', el('h3', 'The feeders, worst first'),
    longTable(['', 'Feeder', 'State', '>Lowest', '>Highest', '>Loading', '>Loads', '>Findings', 'Rests on'], feeders.ranked.map(row), 15,
      'feeder'));
}
