// Unpacks what BusVoltages.cs packs.

async function inflate(text) {
  if (text == null) return null;
  const binary = atob(text.replaceAll('-', '+').replaceAll('_', '/'));
  const packed = new Uint8Array(binary.length);
  for (let index = 0; index < packed.length; index++) packed[index] = binary.charCodeAt(index);
  const inflated = new Response(packed).body.pipeThrough(new DecompressionStream('deflate'));
  return new Uint8Array(await new Response(inflated).arrayBuffer());
}

async function unpack(text) {
  const bytes = await inflate(text);
  if (!bytes) return null;
  const codes = new Uint16Array(bytes.length / 2);
  for (let index = 0; index < codes.length; index++) {
    codes[index] = (index < 3 ? 0 : codes[index - 3]) + bytes[index] + (bytes[codes.length + index] << 8) - 128;
  }
  return codes;
}

/**
 * Gives functions of a frame, a bus and a phase from 0, which return a per-unit value or null. Without a phase, `isLost` and
 * `isUnknown` ask of any.
 */
async function voltagesOf({ voltages, network }) {
  const [low, high, spread] = await Promise.all([voltages.low, voltages.high, voltages.spread].map(unpack));
  const slots = [];
  network.order.forEach((bus, slot) => { slots[bus] = slot; });
  const reader = codes => (frame, bus, phase) => {
    const code = codes?.[3 * (frame * slots.length + slots[bus]) + phase];
    return code ? code / voltages.scale : null;
  };
  const gaps = await inflate(voltages.gaps);
  const flag = firstBit => (frame, bus, phase) =>
    ((gaps?.[frame * network.names.length + bus] >> firstBit) & (phase == null ? 7 : 1 << phase)) !== 0;
  return {
    isLost: flag(0), isUnknown: flag(3),
    frames: voltages.frames, isAggregated: high != null, hasBands: spread != null,
    low: reader(low), high: reader(high ?? low), spread: reader(spread),
  };
}

/** The one voltage level of all buses that matter, or null. The grid side of a feeder's own transformer does not count. */
function soleLevelOf({ nominals, sources }) {
  const levels = nominals.filter((nominal, bus) => nominal > 0 && !sources.includes(bus)).sort((a, b) => a - b);
  const middle = levels[levels.length >> 1];
  return levels.length > 0 && levels.filter(level => Math.abs(level / middle - 1) > 0.001).length <= levels.length / 25 ? middle : null;
}
