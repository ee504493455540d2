import type { Event } from "../contract/model.js";
import { portBitsIn } from "../contract/port-bits.js";
import type { Node } from "../netlist/node.js";
import type { Boundary } from "./boundary.js";
import { once } from "../util/once.js";
import type { Timeline } from "./timeline.js";

/** The cycles in which an event of a static schedule occurs (Filament's timeline). */
export class Occurrences {
  constructor(
    readonly event: Event,
    readonly boundary: Boundary,
  ) {}

  get time(): Timeline {
    return this.boundary.timeOf(this.event);
  }

  /** Keeping the delay is up to the side that starts the work, which is the one that drives the module's inputs. */
  get isOurs(): boolean {
    const { boundary, event } = this;
    if (!event.when) return false;
    return boundary.isTop
      ? !portBitsIn(event.when.node).some((bits) => boundary.isTheirs(bits))
      : boundary.isOurs(event.when);
  }

  readonly occurs = once((): Node => {
    const { when, delay } = this.event;
    return when ? this.boundary.linked(when) : this.time.every(delay);
  });

  /** Whether it has occurred in the last `cycles - 1` cycles, so that another occurrence now is closer than `cycles`. */
  recently(cycles: number): Node {
    const { logic } = this.boundary;
    if (cycles <= 1) return logic.constant(1, 0);
    const width = cycles.toString(2).length;
    const left = this.time.state(width, (self) =>
      logic.mux(
        this.occurs(),
        logic.constant(width, cycles - 1),
        logic.sub(self, logic.resize(logic.nonZero(self), width)),
      ),
    );
    return logic.nonZero(left);
  }

  readonly isResting = once((): Node => this.recently(this.event.delay));
}
