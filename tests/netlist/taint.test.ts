import { expect, test } from "vitest";
import { sequentialCone } from "../../src/netlist/cone.js";
import { HIGH, Logic } from "../../src/netlist/logic.js";
import { leaf, register } from "../../src/netlist/node.js";
import { Simulation } from "../../src/netlist/simulator.js";
import { Taint } from "../../src/netlist/taint.js";

const WIDTH = 64;

/** It shifts either way and adds, as a divider's remainder does. Poison enters at its lowest bit. */
function divider() {
  const logic = new Logic(true);
  const [junk, up, adds] = ["junk", "up", "adds"].map((name) => leaf("input", 1, name));
  const state = register(WIDTH, undefined, (self) => {
    const left = logic.concat([junk, logic.slice(self, 0, WIDTH - 1)]);
    const right = logic.resize(logic.slice(self, 1, WIDTH - 1), WIDTH);
    return logic.mux(adds, logic.add(self, self), logic.mux(up, left, right));
  });
  return { up, state, taint: new Taint(logic, (node) => (node === junk ? HIGH : undefined)) };
}

test("the shadows of a shifting register grow with its width, not with its square", () => {
  const { state, taint } = divider();
  const shadows = [...sequentialCone([taint.of(state)])].filter((node) => node.op === "register");
  expect(shadows.length).toBeLessThan(2 * WIDTH);
});

test("no range misses poison, however many are asked about", () => {
  const { up, state, taint } = divider();
  const run = new Simulation(0, (node) => BigInt(node === up));
  for (let offset = 0; offset < WIDTH - 2; offset++)
    expect(run.holds(taint.of(state, offset, 2), offset + 1), `bit ${offset}`).toBe(true);
});
