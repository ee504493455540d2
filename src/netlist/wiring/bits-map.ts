import { RangeMemo } from "../range-memo.js";
import type { Site } from "../site.js";
import type { Bits } from "./hierarchy.js";

/** Remembers a value for each range of a node at each place in a hierarchy. */
export class BitsMap<Value> {
  private readonly sites = new Map<Site, RangeMemo<Value>>();

  get({ site, node, offset, width }: Bits): Value | undefined {
    return this.sites.get(site)?.get(node, offset, width);
  }

  set({ site, node, offset, width }: Bits, value: Value): Value {
    let memo = this.sites.get(site);
    if (!memo) this.sites.set(site, (memo = new RangeMemo()));
    return memo.set(node, offset, width, value);
  }
}
