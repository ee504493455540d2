// The judge's assertions, and the environment that they hold under. docs/recall.md says the same in words.
import { BenchText } from "./bench-text.js";

const RESET_CYCLES = 8;
const MOST_WAITING = 6;
const PATIENCE = 8;

/** The design as it powers up, and the same with zero in every register that has no initial value. */
export const AS_BUILT = "judge_as_built";
export const ZEROED = "judge_zeroed";

/** These duties are kept if their condition can be met, and broken if it never can. */
export const GOALS = ["result"];

/** The benches that have something to assert about this boundary. */
export function benchesFor(boundary) {
  const benches = [handshakes, schedules, results, powerUp, readyPaths, idlePayloads, firstOffers, resetLevels].map(
    (build) => build(boundary),
  );
  return benches.filter((bench) => bench?.duties.length > 0);
}

function handshakes(boundary) {
  const { bench, running, sent, received } = environment(boundary, AS_BUILT);
  for (const lane of sent) {
    if (!lane.ready) continue;
    const stalled = bench.past(`${running} && ${lane.valid} && !${lane.ready}`);
    bench.never("hold", `${stalled} && !${lane.valid}`);
    for (const { value, width, counts } of payloadParts(lane))
      bench.never("stable", `${stalled} && ${lane.valid} && ${counts} && ${value} != ${bench.past(value, width)}`);
  }
  for (const { channel, valid, ready } of received) {
    if (channel.longestWait === undefined || !ready) continue;
    const stalled = `${valid} && !${ready}`;
    bench.never(
      "wait",
      `${stalled} && ${bench.register((self) => `${stalled} ? ${self} + 1 : 0`, 16)} == ${channel.longestWait}`,
    );
  }
  for (const lane of sent) if (lane.channel.request) answers(bench, running, lane);
  return bench;
}

/** One request, of the prover's choice, is followed until its answer is first offered. */
function answers(bench, running, { channel: { request, least, most }, valid, transfer, waiting }) {
  const [asking] = lanesOf(request);
  const offered = `(${running} && ${valid})`;
  bench.never("answer", `${offered} && ${waiting} == 0 && !${least === undefined ? asking.valid : asking.transfer}`);
  if (least === undefined && most === undefined) return;
  const picked = firstTime(bench, `${asking.transfer} && ${bench.any()}`);
  const aheadNow = (kept) => `(${picked} ? ${waiting} : ${kept})`;
  const ahead = aheadNow(bench.register((self) => `${aheadNow(self)} - ${transfer}`, 4));
  const isAnswered = `(${offered} && ${ahead} == 0)`;
  const isOpen = `(${picked} || ${bench.register((self) => `(${picked} || ${self}) && !${isAnswered}`)})`;
  const age = bench.register((self) => `${isOpen} ? ${self} + (${self} < ${most ?? least}) : 0`, 16);
  bench.never("latency", `${isOpen} && ${isAnswered} && ${age} < ${least ?? 0}`);
  if (most !== undefined) bench.never("latency", `${isOpen} && !${offered} && ${age} == ${most}`);
}

/** The design offers what it would have offered had it powered up at zero. */
function powerUp(boundary) {
  if (boundary.resets.length === 0) return undefined;
  const { bench, running, sent } = environment(boundary, ZEROED);
  twin(bench, boundary, AS_BUILT);
  for (const { valid } of sent) bench.never("power-up", `${running} && ${valid} != ${inTwin(valid)}`);
  return bench;
}

function resetLevels(boundary) {
  if (boundary.resets.length === 0) return undefined;
  const { bench, running, sent, received } = environment(boundary, ZEROED, { resetsAgain: true });
  const isQuiet = [running, `!${bench.past(running)}`, ...received.map(({ valid }) => `!${valid}`)].join(" && ");
  const wasRunning = bench.earlier(running);
  for (const { valid } of sent) {
    bench.never("reset", `${isQuiet} && !${wasRunning} && ${valid}`);
    bench.never("second-reset", `${isQuiet} && ${wasRunning} && ${valid}`);
  }
  return bench;
}

/** The twin sees one ready turned round in one cycle. Up to then, the two are in the same state. */
function readyPaths(boundary) {
  const { bench, running, sent } = environment(boundary, ZEROED);
  const lanes = sent.filter(({ ready }) => ready);
  const choice = bench.any(16);
  const now = firstTime(bench, `${running} && ${bench.any()}`);
  const isTurned = (lane) => `(${now} && ${choice} == ${lanes.indexOf(lane)})`;
  twin(bench, boundary, ZEROED, (port) => {
    const own = lanes.filter(({ channel }) => channel.ready === port);
    return (
      own.length > 0 &&
      `{${own
        .map((lane) => `${lane.ready} ^ ${isTurned(lane)}`)
        .reverse()
        .join(", ")}}`
    );
  });
  for (const lane of lanes) bench.never("ready-path", `${isTurned(lane)} && ${lane.valid} != ${inTwin(lane.valid)}`);
  return bench;
}

/** Each sender offers one item over and over, or never. What the twin offers under ready must also come without it. */
function firstOffers(boundary) {
  const { bench, running, sent } = environment(boundary, ZEROED, { isSteady: true });
  const lanes = sent.filter(({ ready }) => ready);
  twin(
    bench,
    boundary,
    ZEROED,
    (port) => lanes.some(({ channel }) => channel.ready === port) && `{${port.width}{${running}}}`,
  );
  const age = bench.register((self) => `${self} + (${running} && ${self} <= ${2 * PATIENCE})`, 5);
  for (const lane of lanes) {
    const isAlone = lanes.map(({ ready }) => (ready === lane.ready ? `!${ready}` : ready)).join(" && ");
    const twinOffered = bench.earlier(`${running} && ${age} < ${PATIENCE} && ${inTwin(lane.valid)}`);
    const offered = bench.earlier(`${running} && ${lane.valid}`);
    bench.never("first-offer", `${age} == ${2 * PATIENCE} && ${isAlone} && ${twinOffered} && !${offered}`);
  }
  return bench;
}

/** Between offers, the twin gets other junk as its payload. The two must send the same. */
function idlePayloads(boundary) {
  const { bench, running, sent, received } = environment(boundary, ZEROED);
  if (received.every(({ data }) => data.length === 0)) return undefined;
  twin(bench, boundary, ZEROED, (port) => {
    const shares = received.flatMap(({ channel, valid, data }) => {
      const share = data[channel.data.indexOf(port)];
      return share
        ? bench.wire(`${running} && !${valid} ? ${bench.any(share.width)} : ${share.value}`, share.width)
        : [];
    });
    return shares.length > 0 && `{${shares.reverse().join(", ")}}`;
  });
  for (const lane of sent)
    for (const { value, counts } of [{ value: lane.valid }, ...payloadParts(lane)])
      bench.never("junk", `${running} && ${counts ? `${lane.valid} && ${counts}` : 1} && ${value} != ${inTwin(value)}`);
  return bench;
}

/** The twin shares the inputs of one occurrence, and under `stateful` those of the earlier ones. All else is junk. */
function schedules(boundary) {
  if (!boundary.schedule) return undefined;
  const { bench, occurs, windowed } = environment(boundary, ZEROED);
  const { windows, stateful } = boundary.schedule;
  const picked = firstTime(bench, `${occurs} && ${bench.any()}`);
  const shared = stateful ? `(${occurs} && !${bench.earlier(picked)})` : picked;
  twin(bench, boundary, ZEROED, (port) => {
    const window = windows.find((each) => each.port === port);
    return window && `${within(bench, shared, window)} ? main_${port.name} : ${windowed(window)}`;
  });
  for (const { port, from, to } of windows.filter(({ port }) => !port.isInput)) {
    const value = `main_${port.name}`;
    bench.never("schedule", `${within(bench, picked, { from, to })} && ${value} != ${inTwin(value)}`);
    bench.never(
      "schedule",
      `${within(bench, picked, { from: from + 1, to })} && ${value} != ${bench.past(value, port.width)}`,
    );
  }
  return bench;
}

/** A result that comes too soon may leave only a constant in its window, which `schedules` would accept. */
function results(boundary) {
  const windows = boundary.schedule?.windows ?? [];
  if (!windows.some(({ port }) => port.isInput)) return undefined;
  const { bench, occurs, windowed } = environment(boundary, ZEROED);
  twin(bench, boundary, ZEROED, (port) => windows.filter((window) => window.port === port).map(windowed)[0]);
  for (const window of windows.filter(({ port }) => !port.isInput)) {
    const value = `main_${window.port.name}`;
    bench.never("result", `${within(bench, occurs, window)} && ${value} != ${inTwin(value)}`);
  }
  return bench;
}

/** A bench whose copy `main` meets everything that the other sides may do, and nothing else. */
function environment({ ports, clock, resets, channels, schedule, free, off }, module, habits = {}) {
  const { isSteady, resetsAgain } = habits;
  const bench = new BenchText();
  bench.instance("main", module, ports);
  const again = resetsAgain ? bench.any() : "1'b0";
  const age = bench.register((self) => `${self} < ${RESET_CYCLES} ? ${self} + 1 : ${again} ? 0 : ${self}`, 4);
  const running = resets.length > 0 ? bench.wire(`${age} == ${RESET_CYCLES}`) : "1'b1";
  const undriven = new Set(ports.filter(({ isInput }) => isInput));
  const drive = (port, value) => undriven.delete(port) && bench.assign(`main_${port.name}`, value);
  const kept = (condition, next, width) => {
    const value = (last) => `${condition} ? ${last} : ${next}`;
    return bench.wire(value(bench.register(value, width)), width);
  };
  const hasStarted = bench.past("1'b1");
  const constant = (width) => kept(hasStarted, bench.any(width), width);
  const fresh = (width) => `(${running} ? ${isSteady ? constant(width) : bench.any(width)} : ${width}'d0)`;
  drive(clock, "clock");
  for (const { port, isLow } of resets) drive(port, `${isLow ? "" : "!"}${running}`);

  const lanes = channels.flatMap(lanesOf);
  const sent = lanes.filter(({ channel }) => !channel.valid.isInput);
  const received = lanes.filter(({ channel }) => channel.valid.isInput);
  for (const lane of sent) {
    if (lane.ready) drive(lane.channel.ready, fresh(lane.channel.ready.width));
    if (!lane.channel.request) continue;
    const asked = lanesOf(lane.channel.request)[0].transfer;
    lane.waiting = bench.register((self) => `${running} ? ${self} + ${asked} - ${lane.transfer} : 0`, 4);
  }
  for (const { channel, valid, ready, data } of received) {
    const stalled = ready ? `(${running} && ${bench.past(`${valid} && !${ready}`)})` : "1'b0";
    const room = sent
      .filter((lane) => lane.channel.request === channel)
      .map(({ waiting }) => ` && ${waiting} < ${MOST_WAITING}`);
    bench.assign(valid, `${stalled} || ${fresh(1)}${room.join("")}`);
    for (const { value, width } of data) bench.assign(value, kept(stalled, fresh(width), width));
    for (const port of [channel.valid, ...channel.data]) undriven.delete(port);
  }

  let occurs;
  const windowed = ({ port, from, to }) =>
    kept(within(bench, occurs, { from: from + 1, to }), fresh(port.width), port.width);
  if (schedule) {
    const wanted = schedule.when ? fresh(1) : running;
    const rest = bench.register((self) => `${self} != 0 ? ${self} - 1 : ${wanted} ? ${schedule.delay - 1} : 0`, 16);
    occurs = bench.wire(`${rest} == 0 && ${wanted}`);
    drive(schedule.when, occurs);
    for (const window of schedule.windows) if (window.port.isInput) drive(window.port, windowed(window));
  }

  for (const port of free) drive(port, fresh(port.width));
  for (const port of off) drive(port, /_ni?$/.test(port.name) ? "1'b1" : "1'b0");
  for (const port of undriven) drive(port, constant(port.width));
  return { bench, running, sent, received, occurs, windowed };
}

/** A second copy. Its inputs are those of `main`, except where `inputOf` gives another. */
function twin(bench, { ports }, module, inputOf = () => undefined) {
  bench.instance("twin", module, ports);
  for (const port of ports) if (port.isInput) bench.assign(`twin_${port.name}`, inputOf(port) || `main_${port.name}`);
}

const inTwin = (signal) => signal.replace(/^main_/, "twin_");

/** A valid of several bits is that many channels side by side. */
function lanesOf(channel) {
  return Array.from({ length: channel.valid.width }, (_, lane) => {
    const share = (port) => {
      const width = port.width / channel.valid.width;
      const bits = (low, count) => `main_${port.name}[${lane * width + low} +: ${count}]`;
      return { name: port.name, width, bits, value: bits(0, width) };
    };
    const [valid, ready] = [channel.valid, channel.ready].map((port) => port && share(port).value);
    return { channel, valid, ready, transfer: `(${valid} && ${ready ?? 1})`, data: channel.data.map(share) };
  });
}

/** A byte of data counts only while its bit of `keep` or `strb` is set. */
function payloadParts({ data }) {
  const strobe = data.find(({ name }) => /(keep|strb)(_[io])?$/i.test(name));
  return data.flatMap((port) => {
    const width = strobe && /data(_[io])?$/i.test(port.name) && port.width / strobe.width;
    if (!Number.isInteger(width)) return [{ ...port, counts: "1'b1" }];
    return Array.from({ length: strobe.width }, (_, at) => {
      return { value: port.bits(at * width, width), width, counts: strobe.bits(at, 1) };
    });
  });
}

function firstTime(bench, condition) {
  return bench.wire(`${condition} && !${bench.earlier(condition)}`);
}

/** Whether `event` was at least `from` and fewer than `to` cycles ago. */
function within(bench, event, { from, to }) {
  if (from >= to) return "1'b0";
  const now = bench.wire(event);
  const history = bench.wire(`{${bench.register((self) => `{${self}, ${now}}`, to)}, ${now}}`, to);
  return `(|${history}[${to - 1}:${from}])`;
}
