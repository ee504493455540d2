// The part of WaveDrom that the page uses. The package has no types of its own.
declare module "wavedrom" {
  /** An element as nested arrays: its tag, perhaps its attributes, and its children. */
  export type Markup = [string, ...(Record<string, string | number> | Markup | string)[]];

  export interface Lane {
    wave: string;
    /** The text of each value in `wave`. */
    data?: Markup[];
  }

  export interface Diagram {
    signal: Lane[];
    head: { tock: string };
    config: { hscale: number };
  }

  export const waveSkin: unknown;
  export function renderAny(index: number, diagram: Diagram, skin: unknown): Markup;
}
