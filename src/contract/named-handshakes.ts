// Finds the handshakes that only a naming convention identifies, and guesses their payloads from a shared prefix.
import { naming, type Convention } from "./conventions.js";
import type { Channel, Payload } from "./model.js";
import { affixesAround, laneOf, squash, type Affixes, type Pin } from "./port-names.js";

interface Handshake extends Affixes {
  convention: Convention;
  valid: Pin;
  ready?: Pin;
  payload: Pin[];
  excluded: { pin: Pin; reason: string }[];
}

export function namedChannels(pins: readonly Pin[]): Channel[] {
  const unclaimed = new Set(pins.filter((pin) => pin.width > 0));
  const handshakes: Handshake[] = [];
  for (const convention of naming().handshakes) {
    for (const valid of unclaimed) {
      const handshake = handshakeAt(valid, convention, unclaimed);
      if (!handshake) continue;
      handshakes.push(handshake);
      unclaimed.delete(valid);
      if (handshake.ready) unclaimed.delete(handshake.ready);
    }
  }
  // Each pin goes to the handshake with the longest prefix that fits it.
  const longestFirst = handshakes
    .filter(({ convention }) => convention.carriesData !== false)
    .sort((a, b) => b.before.length - a.before.length);
  for (const pin of unclaimed) {
    const owner = longestFirst.find((handshake) => handshake.valid.isInput === pin.isInput && middleOf(handshake, pin));
    if (!owner) continue;
    const reason = whyNotCarried(owner, pin, handshakes);
    if (reason === undefined) owner.payload.push(pin);
    // With no prefix, every port would be listed.
    else if (owner.before.length > 0) owner.excluded.push({ pin, reason });
  }
  for (const handshake of handshakes) excludeEchoes(handshake);
  const lanes = new Map(handshakes.map((handshake) => [handshake, lanesOf(handshake)]));
  for (const [handshake, channels] of lanes) {
    const requests = lanes.get(handshakes.find((other) => answers(handshake, other)) as Handshake);
    if (requests?.length === channels.length) channels.forEach((channel, lane) => channel.answers.push(requests[lane]));
  }
  return [...lanes.values()].flat();
}

function handshakeAt(valid: Pin, convention: Convention, pins: ReadonlySet<Pin>): Handshake | undefined {
  const affixes = convention.valid.map((name) => affixesAround(name, valid)).find(Boolean);
  if (!affixes) return undefined;
  const readies = convention.ready.flatMap((name) => readiesFor(name, affixes, valid, [...pins]));
  const fitting = readies.filter((pin) => pin.width === valid.width);
  // A module may only watch a channel: then both are inputs, and no output of the same name needs that ready.
  const isSentToo = [...pins].some((pin) => !pin.isInput && squash(pin.words) === squash(valid.words));
  const ready =
    fitting.find((pin) => pin.isInput !== valid.isInput) ?? fitting.find((pin) => pin.isInput && !isSentToo);
  // `entry_valid_mask` and a vector of valid bits are no streams, and a ready of another shape plays some other part.
  const isAnswer = naming().handshakes.some(
    ({ answeredBy }) => answeredBy === affixes.before.at(-1) && answeredBy !== undefined,
  );
  const isStream =
    (valid.width === 1 || isAnswer) &&
    affixes.after.every((word) => /^\d+$/.test(word) || naming().sideWords.includes(word));
  return ready || (convention.readyOptional && isStream && readies.length === 0)
    ? { ...affixes, convention, valid, ready, payload: [], excluded: [] }
    : undefined;
}

function readiesFor(name: string, { before, after }: Affixes, valid: Pin, pins: Pin[]): Pin[] {
  const spelling = squash([...before, name, ...after]);
  const exact = pins.filter((pin) => pin.spelling === spelling);
  if (exact.some((pin) => pin.isInput !== valid.isInput)) return exact;
  const sideless = (words: string[]): string => squash(words.filter((word) => !naming().sideWords.includes(word)));
  const wanted = sideless([...before, name, ...after]);
  return pins.filter((pin) => sideless(pin.words) === wanted && (pin.isInput !== valid.isInput || exact.includes(pin)));
}

function answers(response: Handshake, request: Handshake): boolean {
  if (response.valid.isInput === request.valid.isInput) return false;
  const [stem, word] = [squash(response.before.slice(0, -1)), response.before.at(-1) ?? ""];
  if (request.convention.answeredBy === word) return squash(request.before) === stem;
  const pairing = naming().answers.find(({ responses }) => responses.includes(word));
  return (
    pairing?.requests.includes(request.before.at(-1) ?? "") === true && squash(request.before.slice(0, -1)) === stem
  );
}

/** The words between a handshake's prefix and suffix, if the pin has both. */
function middleOf({ before, after }: Affixes, { words }: Pin): string[] | undefined {
  const end = words.length - after.length;
  const fits =
    end >= before.length &&
    before.every((word, at) => words[at] === word) &&
    squash(words.slice(end)) === squash(after);
  return fits ? words.slice(before.length, end) : undefined;
}

function whyNotCarried(handshake: Handshake, pin: Pin, all: readonly Handshake[]): string | undefined {
  const { statusWords, payloadWords, inactiveWords } = naming();
  const middle = middleOf(handshake, pin) ?? [];
  const telling = middle.find((word) => statusWords.includes(word) || inactiveWords.includes(word));
  if (telling) return `the word \`${telling}\` marks it as a status or a control`;
  if (middle.length === 1 && payloadWords.includes(middle[0])) return undefined;
  // A prefix that longer ones start with, as `rd` beside `rd_request`, names a side of the module rather than a channel.
  const { before } = handshake;
  const isSide = all.some(
    (other) => other.before.length > before.length && before.every((word, at) => other.before[at] === word),
  );
  const effect = "only words such as `data` and `addr` count";
  if (before.length === 0 || (isSide && middle.length > 0))
    return `the prefix is not this channel's alone, so ${effect}`;
  if (handshake.ready !== undefined || (middle.length === 0 && pin.width > 1)) return undefined;
  return `the channel has no ready, so ${effect}`;
}

/** `mem_next_addr` and `mem_next_wdata` beside `mem_addr` and `mem_wdata` are a second interface, with its own timing. */
function excludeEchoes(handshake: Handshake): void {
  const middles = handshake.payload.map((pin) => middleOf(handshake, pin) ?? []);
  const own = new Set(middles.map(squash));
  const echoes = middles.filter((words) => words.length > 1 && own.has(squash(words.slice(1))));
  const isApart = ([first]: string[]): boolean => echoes.filter((words) => words[0] === first).length > 1;
  const apart = handshake.payload.filter((_, at) => middles[at].length > 1 && isApart(middles[at]));
  const reason = "it belongs to ports that repeat the payload under a longer prefix";
  handshake.payload = handshake.payload.filter((pin) => !apart.includes(pin));
  handshake.excluded.push(...apart.map((pin) => ({ pin, reason })));
}

function lanesOf(handshake: Handshake): Channel[] {
  const { convention, before, after, payload } = handshake;
  const count = handshake.valid.width;
  const strobeOf = (pin: Pin): Pin | undefined =>
    payload.find(
      (other) =>
        other.width * 8 === pin.width && naming().strobeWords.includes(middleOf(handshake, other)?.at(-1) ?? ""),
    );
  return Array.from({ length: count }, (_, lane) => lane).flatMap((lane): Channel[] => {
    const own = (pin: Pin | undefined): Pin | undefined => pin && laneOf(pin, lane, count, false);
    const [valid, ready] = [own(handshake.valid), own(handshake.ready)];
    if (!valid) return [];
    const data = payload.flatMap((pin): Payload[] => {
      const part = own(pin);
      return part ? [{ ...part, strobe: own(strobeOf(pin)) }] : [];
    });
    const { hold = true, dependsOnReady = hold ? "never" : "any", readyLatency } = convention;
    return [
      {
        kind: "channel",
        name: ([...before, ...after].join("_") || (valid.isInput ? "in" : "out")) + (count > 1 ? `[${lane}]` : ""),
        origin: {
          kind: "guess",
          title: `the ${convention.title} names of these ports`,
          protocol: convention.title,
          span: valid.span,
        },
        isOutgoing: !valid.isInput,
        isWatched: valid.isInput && ready?.isInput === true,
        ...{ valid, ready, data, hold, dependsOnReady, readyLatency },
        excluded: handshake.excluded.map(({ pin, reason }) => ({ port: own(pin) ?? { ...pin }, reason })),
        legal: [],
        readyNeedsValid: false,
        answers: [],
      },
    ];
  });
}
