// Where new meters should go, and what they would change.

function errorMap(page, title, errors, added) {
  const { network, meters, before, after, buses } = page.data;
  const [least, most] = extent([...before, ...after]);
  return figure([title, colourScale(least, most, errorVolts)],
    page.charts.add('diagram', title, chart => {
      const diagram = new Diagram(chart, network, meters, { describe: bus => [`bus ${network.names[bus]}`, errorVolts(errors[bus])] });
      diagram.paint(bus => (errors[bus] == null ? null : (errors[bus] - least) / (most - least || 1)),
        [diagram.rings('added', added, VERMILION, bus => `${buses.indexOf(bus) + 1}. bus ${network.names[bus]}`)]);
    }, 'canvas'),
    diagramLegend(network, meters, added.length > 0 && ['ring', VERMILION, 'new meter']));
}

function placementPage(page) {
  const { network, buses, errors, before, after, errorPercent, levelVolts, notes } = page.data;
  const cut = (from, to) => percent(-change(errors[from], errors[to]));
  return [
    heading(page, 'where to add meters'),
    section(`${counted(buses.length, 'new meter')} would cut the expected error by ${cut(0, buses.length)}`,
      table(['Rank', 'Bus', '>Expected error, V', '>Cut by this meter', '>Cut in all'], [
        ['today', '', fixed(errors[0], 3), '', ''],
        ...buses.map((bus, index) => [String(index + 1), el('b', network.names[bus]), fixed(errors[index + 1], 3), cut(index, index + 1), cut(0, index + 1)])]),
      el('.pair', errorMap(page, 'Expected error today', before, []), errorMap(page, 'With the new meters', after, buses)),
      remark(`The expected error is the root mean square over all voltages, at ${volts(levelVolts)} nominal, of what the readings leave open about the loads `
        + `and the source. It leaves out errors in the network model and any error that all meters share. A new meter is taken to read each phase’s voltage with an error of ${errorPercent}%.`)),
    notes.length > 0 && section('Notes', el('ul', notes.map(text => el('li', text))))];
}
