// The words for what an audit finds, and the list of it in the report of an estimate.

const FINDING_KINDS = {
  phase: { title: 'Wrong phase',
    text: ({ written, found }) => (written ? `written on phase ${written}, found on phase ${found}` : `found on phase ${found}`) },
  bus: { title: 'Wrong bus',
    text: ({ written, found }) => `${written ? `written at bus ${written}` : 'not in the network'}, found at bus ${found}` },
  'foreign-load': { title: 'Fed from elsewhere', text: ({ written }) => `written at bus ${written}, but not fed from there` },
  'missing-load': { title: 'Missing load',
    text: ({ found }) => `draws ${found}${Number.isFinite(Number(found)) ? ' kW' : ''} that no record explains` },
  cable: {
    title: 'Wrong cable',
    text: ({ written, found }) => `${written ? `written as ${written}, ` : ''}found `
      + `${/^\d+(\.\d+)?$/.test(found) ? `with ${found} times the impedance` : `to be like ${found}`}`,
  },
  switch: { title: 'Wrong switch state', text: ({ written, found }) => `written ${written}, found ${found}` },
  tap: { title: 'Wrong tap', text: ({ written, found }) => `written at ${written}, found at ${found}` },
  'meter-phases': { title: 'Phases out of order', text: ({ found }) => `its v1, v2 and v3 are phases ${[...found].join(', ')}` },
  'meter-clock': { title: 'Wrong clock',
    text: ({ found }) => `its stamps are ${found.replace('-', '')} min ${found.startsWith('-') ? 'early' : 'late'}` },
  'meter-scale': { title: 'Wrong scale', text: ({ found }) => `its readings are off by a factor of ${found}` },
};

const findingPlace = ({ elements }) => elements[0] + (elements.length > 1 ? ` and ${counted(elements.length - 1, 'more line')}` : '');
const findingText = finding => capitalised(FINDING_KINDS[finding.kind].text(finding));
const appliedBadge = ({ isApplied }) => (isApplied ? badge('good', 'corrected') : badge('doubt', 'not applied'));

function correctionsSection(page) {
  const row = finding => [
    FINDING_KINDS[finding.kind].title,
      finding.bus == null ? findingPlace(finding) : link(findingPlace(finding), () => page.goTo(finding.bus)),
    [findingText(finding), el('small.finding', finding.evidence)], chance(finding.probability), errorVolts(finding.effect),
      appliedBadge(finding)];
  return page.data.findings.length > 0 && section('Where the records are wrong',
    longTable(['What', 'Where', 'Found', '>Probability', '>Effect', 'In this estimate'], page.data.findings.map(row), 10, 'finding'),
    remark('The most harmful come first. Your files are not changed. ',
      'The command mslp audit plots the evidence, and writes a corrected case.'));
}
