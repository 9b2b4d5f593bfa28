// The page of an audit: the findings on the diagram, phases as written and as found, and the evidence for each finding.

const NUMBERED_FINDINGS = 12;
const CARDS_AT_A_TIME = 30;

function auditVerdict({ data }) {
  const { findings, blindness } = data;
  const kinds = Object.entries(FINDING_KINDS).map(([kind, { title }]) =>
    [title.toLowerCase(), findings.filter(finding => finding.kind === kind).length]);
  const applied = findings.filter(finding => finding.isApplied).length;
  const basis = `The audit rests on ${duration(data.hours * HOUR)} of history, the volts of ${counted(data.homesWithVolts, 'home')}, `
    + `and the past of ${counted(data.metersWithPast, 'live meter')}.`;
  return findings.length === 0 ? verdictBox(blindness ? 'doubt' : 'good', data.nothingFound, basis) : verdictBox(
    applied > 0 ? 'bad' : 'doubt', `The records ${applied > 0 ? 'are' : 'may be'} wrong in ${counted(findings.length, 'place')}`,
    `${capitalised(kinds.filter(([, count]) => count > 0).map(([title, count]) => `${title}: ${count}`).join('; '))}. `
    + `The worst moves a voltage by ${errorVolts(findings[0].effect)}. `
    + `The case in corrected/ has ${applied === findings.length ? 'all' : applied} of them put right. `
    + basis + (blindness ? ` More may be hidden, since ${blindness}.` : ''));
}

function findingsMap(page) {
  const { network, meters, findings } = page.data;
  const at = bus => findings.filter(finding => finding.bus === bus);
  const busesOf = some => [...new Set(some.map(finding => finding.bus))].filter(bus => bus != null);
  const linksOf = (...kinds) => findings.filter(finding => kinds.includes(finding.kind)).flatMap(finding => finding.links);
  const moves = findings.map(finding => finding.move).filter(Boolean);
  const draw = chart => {
    const diagram = new Diagram(chart, network, meters, {
      describe: bus => [`bus ${network.names[bus]}`, ...at(bus).map(finding => `${findingPlace(finding)}: ${findingText(finding)}`)],
      pick: bus => at(bus).length > 0 && page.showFinding(findings.indexOf(at(bus)[0])),
    });
    const arrows = diagram.wires('moves', [], { color: CHOSEN, width: 1.6, type: 'dotted' }, 4);
    diagram.paint(() => null, [
      diagram.wires('branches', linksOf('cable', 'switch', 'tap'), { color: ORANGE, width: 7, opacity: 0.7 }, 0),
      { ...arrows, data: moves.flatMap(pair => [...pair.map(bus => [network.x[bus], network.y[bus]]), [null, null]]) },
      diagram.halos('unsure', busesOf(findings.filter(finding => !finding.isApplied)), SKY),
      diagram.halos('sure', busesOf(findings.filter(finding => finding.isApplied)), VERMILION),
      diagram.rings('numbered', busesOf(findings.slice(0, NUMBERED_FINDINGS)), CHOSEN,
        bus => at(bus).map(finding => findings.indexOf(finding) + 1).join(', '))]);
    page.focusOn = bus => {
      diagram.paint(() => null, [diagram.rings('chosen', [bus], INK, () => '')]);
      chart.getDom().scrollIntoView({ block: 'center' });
    };
  };
  return section('On the diagram', page.charts.add('diagram', 'The findings on the single-line diagram', draw, 'canvas'),
    diagramLegend(network, meters, ['ring', VERMILION, 'corrected'],
      findings.some(finding => !finding.isApplied) && ['ring', SKY, 'not applied'],
      linksOf('cable', 'switch', 'tap').length > 0 && ['solid', ORANGE, 'cable, switch or tap'],
        moves.length > 0 && ['dotted', CHOSEN, 'from the written bus to the found one']),
    remark('The most harmful findings have their number. ',
      el('span.screen', 'Click a mark for its evidence. Hold Ctrl and scroll to zoom.')));
}

/** The one-phase loads in the colours of their phases. Those at one bus stand in a row. */
function phaseMap(page, title, key) {
  const { network, onePhaseLoads: loads } = page.data;
  const seen = [];
  const offsets = loads.map(({ bus }) => (seen[bus] = (seen[bus] ?? -1) + 1));
  const size = loads.length > 300 ? 4 : 9;
  const draw = chart => {
    const diagram = new Diagram(chart, network, [], {
      describe: bus => [`bus ${network.names[bus]}`, ...loads.filter(load => load.bus === bus).map(load => `${load.name}: L${load[key]}`)],
    });
    const data = loads.map((load, index) => ({
      value: [network.x[load.bus], network.y[load.bus], load.bus], symbolOffset: [0, (size + 3) * offsets[index]],
        symbolSize: load.written === load.found ? size : size + 5,
      itemStyle: { color: PHASES[load[key] - 1].color, opacity: 1, borderColor: CHOSEN,
        borderWidth: load.written === load.found ? 0 : 2.2 },
    }));
    chart.setOption({ series: [diagram.marks('homes', [], { data, silent: false })] });
  };
  const counts = [1, 2, 3].map(phase => `${loads.filter(load => load[key] === phase).length} on L${phase}`).join(', ');
  return figure([title, el('small', counts)], page.charts.add('diagram', title, draw, 'canvas'));
}

function phasesSection(page) {
  const moved = page.data.onePhaseLoads.filter(load => load.written !== load.found).length;
  return moved > 0 && section(`Phases: ${moved} of ${counted(page.data.onePhaseLoads.length, 'one-phase load')} changed`,
    el('.pair', phaseMap(page, 'As written', 'written'), phaseMap(page, 'As found', 'found')),
    legend(...PHASES.map(({ color }, phase) => ['dot', color, `L${phase + 1}`]), ['ring', CHOSEN, 'changed']));
}

/** Where the two predictions would lie on top of each other, the plot shows by how much each misses the measurements. */
function evidenceSeries({ measured, written, found }) {
  const less = (values, others) => values.map((value, index) => (value == null || others[index] == null ? null : value - others[index]));
  const [[least, most], apart] = [extent(measured), extent(less(written, found).map(Math.abs))[1]];
  const isClose = apart > 0 && apart < (most - least) / 6;
  const shown = values => (isClose ? less(measured, values) : values);
  const predicted = [['as written', VERMILION, shown(written), 'dashed'], ['as found', BLUE, shown(found), 'solid']];
  return isClose ? predicted : [...predicted, ['measured', INK, measured, 'dot']];
}

function evidencePlot(page, plot) {
  const { title, unit: name, times } = plot;
  const series = evidenceSeries(plot);
  const points = values => values.map((value, index) => [page.clock.wall(times[index]), value]);
  const draw = ([text, color, values, type]) => (type === 'dot'
    ? { type: 'scatter', name: text, color, symbolSize: 3.5, z: 3, silent: true, data: points(values) }
      : line(text, { color, type }, points(values)));
  return figure([`${title}${series.length < 3 ? ': measured less predicted' : ''}${name && `, in ${name}`}`,
    legend(...series.toReversed().map(([text, color, , type]) => [type, color, text]))],
    page.charts.plot('curve', title, plotOption({
      xAxis: { ...timeAxis(page), min: 'dataMin', max: 'dataMax' }, yAxis: valueAxis(), series: series.map(draw),
      tooltip: tooltip('axis', ([{ dataIndex }]) =>
        [page.clock.text(times[dataIndex]), ...series.map(([text, , values]) => `${text}: ${unit(values[dataIndex], 2, name)}`)]),
    })));
}

function evidenceCard(page, finding, index) {
  const place = findingPlace(finding);
  return el('.evidence',
    el('', el('h3', `${index + 1}. ${FINDING_KINDS[finding.kind].title}`,
      finding.bus == null ? place : link(place, () => page.focusOn(finding.bus))),
      el('p', el('b', `${findingText(finding)}. `), finding.evidence),
      el('p.remark', appliedBadge(finding),
        ` · probability ${chance(finding.probability)} · moves a voltage by ${errorVolts(finding.effect)}`),
      finding.elements.length > 1 && remark(finding.elements.join(', '))),
    finding.plot?.times.length > 0 && evidencePlot(page, finding.plot));
}

/** A town may have a thousand plots, so they are drawn as the reader asks for them. */
function evidenceSection(page) {
  const { findings } = page.data;
  const [list, more] = [el(''), el('p')];
  const extend = count => {
    const have = list.children.length;
    list.append(...findings.slice(have, count).map((finding, index) => evidenceCard(page, finding, have + index)));
    const left = findings.length - list.children.length;
    more.replaceChildren(left > 0 ? link(`Show more (${left} left)`, () => extend(list.children.length + CARDS_AT_A_TIME)) : '');
    if (list.isConnected) page.charts.draw(list);
  };
  page.showFinding = index => {
    extend(index + 1);
    list.children[index].scrollIntoView();
  };
  extend(CARDS_AT_A_TIME);
  return section('The evidence, most harmful first', list, more);
}

function auditPage(page) {
  const { findings, network, loadCount, notes } = page.data;
  return [
    heading(page, 'audit of the records', counted(network.names.length, 'bus', 'buses'), counted(loadCount, 'load')),
    el('section.answer', auditVerdict(page)),
    ...(findings.length > 0 ? [findingsMap(page), phasesSection(page), evidenceSection(page)] : []),
    notes.length > 0 && section('Notes', el('ul', notes.map(text => el('li', text))))];
}
