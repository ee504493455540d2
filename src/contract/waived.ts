// What a contract takes out of the channels that names show. It may, but not in silence.
import type { Span } from "../source/source-file.js";
import type { Channel, PortBits, Term, Timing, Waiver } from "./model.js";
import { bitsIn, isClear, overlaps, touches } from "./port-bits.js";

/** A port as an item of `ports` names it. */
interface Mention {
  bits: PortBits;
  window: "free" | "stable" | "timed";
  span: Span;
}

/** `named` are the channels as the names alone show them. */
export function waiversOf(named: readonly Channel[], written: Timing): Waiver[] {
  const mentions: Mention[] = [
    ...written.free.flatMap((bits): Mention[] => (bits.span ? [{ bits, window: "free", span: bits.span }] : [])),
    ...written.windows.flatMap(({ port, from, origin }) =>
      bitsIn([port]).map((bits): Mention => ({ bits, window: from ? "timed" : "stable", span: origin.span })),
    ),
  ];
  const mentionOf = (terms: (Term | undefined)[]): Mention | undefined =>
    mentions.find(({ bits }) => touches(bits, bitsIn(terms)));
  const payloads = bitsIn(written.channels.flatMap(({ data }) => data));
  const whens = bitsIn(written.events.map(({ when }) => when));

  return named.flatMap(({ name, valid, ready, data }): Waiver[] => {
    const handshake = bitsIn([valid, ready]);
    const redeclared = written.channels.find((channel) => !isClear([channel.valid, channel.ready], handshake));
    if (!redeclared) {
      const mention = mentionOf([valid, ready]);
      // A static schedule says all that there is to say of a valid with no ready.
      if (!ready && (mention?.window === "timed" || !isClear([valid], whens))) return [];
      if (mention) return [waiverOf(mention, `channel \`${name}\` is not checked`)];
      const event = written.events.find(({ when }) => !isClear([when], handshake));
      const bits = event && bitsIn([event.when]).find((own) => handshake.some((other) => overlaps(own, other)));
      if (event && bits) {
        const text = `the contract makes event \`${event.name}\` of \`${bits.port.name}\`, so channel \`${name}\` is not checked`;
        return [{ subject: bits.port.name, text, span: event.origin.span }];
      }
    }
    return data.flatMap((payload): Waiver[] => {
      if (!isClear([payload], payloads)) return [];
      const mention = mentionOf([payload]);
      if (mention) return [waiverOf(mention, `it is not checked as payload of \`${redeclared?.name ?? name}\``)];
      if (!redeclared) return [];
      const text = `the contract leaves \`${payload.name}\` out of the \`data\` of \`${redeclared.name}\`, so it is not checked`;
      return bitsIn([payload]).map(({ port }) => ({ subject: port.name, text, span: redeclared.origin.span }));
    });
  });
}

function waiverOf({ bits: { port }, window, span }: Mention, effect: string): Waiver {
  const deed = window === "timed" ? `gives \`${port.name}\` a window` : `calls \`${port.name}\` ${window}`;
  return { subject: port.name, text: `the contract ${deed}, so ${effect}`, span };
}
