// Ports of a child that are named like a channel, and that the parent is not held to.
import type { Channel, PortBits } from "../contract/model.js";
import { portBitsIn } from "../contract/port-bits.js";
import type { ChannelEvents } from "../events/channel-events.js";
import { isBlackBox } from "../netlist/module.js";
import type { Site } from "../netlist/site.js";
import { guess, type Kind, type Statement } from "./assumption.js";
import type { Exemptions } from "./ledger.js";
import { subjectOf } from "./subjects.js";

/** A parent that ties a valid to a constant, or leaves it open, does not use those ports as the channel that they name. */
export function isTiedOff(exemptions: Exemptions, site: Site, channel: Channel): boolean {
  const instance = site.above?.instance;
  const isTied = ({ port }: PortBits): boolean =>
    instance?.ignored.has(port) === true || instance?.inputs.get(port)?.op === "const";
  const { origin, valid, name, isOutgoing } = channel;
  if (origin.kind === "contract" || isBlackBox(site.module) || !portBitsIn(valid.node).every(isTied)) return false;
  const text = `\`${valid.name}\` is ${isOutgoing ? "left open" : "tied off"}, so \`${name}\` is not used as a channel`;
  return exemptions.grant(at(site, "tied-off", channel, text), isOutgoing ? "outside-lifetime" : "value-unstable");
}

/** A lone `x_valid` beside `x` is as often a flag as a stream. */
export function isLoneFlag(exemptions: Exemptions, { channel, boundary }: ChannelEvents, rule: string): boolean {
  if (channel.ready || channel.origin.kind !== "guess") return false;
  const text = `\`${channel.valid.name}\` has no ready, and may be a status flag`;
  return exemptions.grant(at(boundary.site, "flag", channel, text), rule);
}

function at(site: Site, kind: Kind, { valid }: Channel, text: string): Statement {
  return guess(kind, subjectOf(valid), text, site.above?.instance.span ?? valid.span);
}
