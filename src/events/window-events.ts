// A lifetime between two events: static where they are one event, as in Filament, and dynamic otherwise, as in Anvil.
import { isBlackBox } from "../netlist/module.js";
import type { Moment, Term, Trigger, Window } from "../contract/model.js";
import { HIGH, LOW } from "../netlist/logic.js";
import type { Node } from "../netlist/node.js";
import type { Boundary } from "./boundary.js";
import { once } from "../util/once.js";
import type { Timeline } from "./timeline.js";

export function termsOf(trigger: Trigger): (Term | undefined)[] {
  return trigger.kind === "event" ? [trigger.when] : [trigger.valid, trigger.ready];
}

export function describeMoment({ trigger, offset }: Moment): string {
  return offset === 0 ? trigger.name : `${trigger.name}+${offset}`;
}

export class WindowEvents {
  constructor(
    readonly window: Window,
    readonly boundary: Boundary,
  ) {}

  get time(): Timeline {
    return this.boundary.timeOf(this.window.from?.trigger);
  }

  get isOurs(): boolean {
    return this.boundary.isOurs(this.window.port);
  }

  /** In cycles, if it is fixed. */
  get length(): number | undefined {
    const { from, to } = this.window;
    return from && to && from.trigger === to.trigger ? to.offset - from.offset : undefined;
  }

  /**
   * A child that works in every cycle, asked or not, gets don't-cares between the values that count. That does no harm
   * by itself: they go through it, and are judged where they come out.
   */
  get passesThrough(): boolean {
    const { boundary } = this;
    const trigger = this.window.from?.trigger;
    if (boundary.isTop || trigger?.kind !== "event") return false;
    if (trigger.when && boundary.occurs(trigger) !== HIGH) return false;
    const isResult = ({ window, isOurs }: WindowEvents): boolean => !isOurs && window.from?.trigger === trigger;
    return !isBlackBox(boundary.site.module) || (!boundary.contract.stateful && boundary.windows.some(isResult));
  }

  /** As a contract writes it. */
  get text(): string {
    const { from, to } = this.window;
    if (!from || !to) return "stable";
    if (this.window.isHeld) return `[${describeMoment(from)}, next]`;
    return this.length === 1 ? describeMoment(from) : `[${describeMoment(from)}, ${describeMoment(to)}]`;
  }

  get live(): Node {
    return this.boundary.logic.or(this.starts(), this.continues());
  }

  /** A new value is due in this cycle. */
  readonly starts = once((): Node => {
    const { from, to } = this.window;
    if (!from || !to) return this.boundary.logic.not(this.time.previous(HIGH));
    const occurs = (): Node => this.boundary.occurs(from.trigger);
    // The trigger may depend on the value within a cycle.
    return from.offset === 0 ? occurs() : this.time.delayed(this.time.deferred(occurs), from.offset - 1);
  });

  /** The value of the cycle before is still due. */
  readonly continues = once((): Node => this.lasting(true));

  /** The same without a look at this cycle's end event, which may itself depend on the value: it lasts a cycle longer. */
  readonly mayContinue = once((): Node => this.lasting(false));

  /** The start event has occurred in an earlier cycle, and the end event not since. */
  private readonly isOpen = once((): Node => {
    const { boundary, window } = this;
    const { logic } = boundary;
    const [from, to] = [window.from, window.to].map((moment) => (moment as Moment).trigger);
    const mayEndAtOnce = to.kind === "channel" && to.answers.some((request) => request === from) && !to.latency?.min;
    return this.time.state(1, (self) => {
      const [start, end] = [boundary.occurs(from), boundary.occurs(to)];
      const endsAtOnce = mayEndAtOnce ? logic.and(end, logic.not(self)) : LOW;
      return logic.and(
        logic.not(boundary.isExcused()),
        logic.mux(start, logic.not(endsAtOnce), logic.and(self, logic.not(end))),
      );
    });
  });

  private lasting(seesEnd: boolean): Node {
    const { boundary, time, length } = this;
    const { logic } = boundary;
    const { from, to } = this.window;
    if (!from || !to) return time.previous(HIGH);
    const start = (): Node => boundary.occurs(from.trigger);
    if (length !== undefined) return length === 1 ? LOW : time.within(time.deferred(start), from.offset, to.offset - 1);
    const isOpen = this.isOpen();
    const goesOn = (): Node => logic.and(isOpen, logic.not(boundary.occurs(to.trigger)));
    const late = (age: number): Node =>
      age > 0 ? time.delayed(time.deferred(goesOn), age - 1) : seesEnd ? goesOn() : isOpen;
    // An end offset beyond the start's adds cycles to the window; one below it takes cycles off.
    if (to.offset > from.offset) {
      const wasLive = time.deferred(() => logic.or(start(), goesOn()));
      return time.within(wasLive, from.offset, to.offset);
    }
    return logic.all(...Array.from({ length: from.offset - to.offset + 1 }, (_, at) => late(to.offset + at)));
  }
}
