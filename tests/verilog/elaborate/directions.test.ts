import { expect, test } from "vitest";
import { expectQuiet } from "../../support/analyse.js";
import { elaborate } from "./support.js";

test("a port of a named type inherits its direction, and an interface does not", () => {
  const { ports } = elaborate(`
    typedef logic [3:0] word_t;
    interface link; logic bit_; modport sink (input bit_); endinterface
    module top (input logic a, word_t b, c, link.sink l, output logic d, word_t e);
      assign {d, e} = {a ^ l.bit_, b & c};
    endmodule`);
  const directions = Object.fromEntries(ports.map(({ name, direction }) => [name, direction]));
  expect(directions).toMatchObject({ a: "input", b: "input", c: "input", d: "output", e: "output" });
});

test("a `const ref` argument drives nothing", () => {
  expectQuiet(`
    module top (input logic [1:0] a, output logic y);
      function automatic logic any_of(const ref logic [1:0] bits); return |bits; endfunction
      logic [1:0] bits;
      always_comb bits = ~a;
      always_comb y = any_of(bits);
    endmodule`);
});
