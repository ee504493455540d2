import { expect, test } from "vitest";
import { HIGH, Logic } from "../../src/netlist/logic.js";
import { leaf, register, RESETTING } from "../../src/netlist/node.js";
import { Simulation } from "../../src/netlist/simulator.js";

const logic = new Logic(true);

test("reset comes before cycle 0, with inputs at zero and frozen values as they will be", () => {
  const [input, frozen] = [leaf("input", 4, "input"), leaf("frozen", 4, "frozen")];
  const count = register(4, logic.constant(4, 7), (self) => logic.add(self, logic.constant(4, 1)));
  const simulation = new Simulation(2, (_, cycle) => BigInt(cycle + 5));
  const trace = [RESETTING, input, frozen, count].map((node) =>
    [-2, -1, 0, 1].map((cycle) => Number(simulation.value(node, cycle))),
  );
  expect(trace).toEqual([
    [1, 1, 0, 0],
    [0, 0, 5, 6],
    [5, 5, 5, 5],
    [7, 8, 9, 10],
  ]);
});

test("a huge memory keeps the bits that are not written, and its later port wins", () => {
  const address = logic.constant(32, 1e9);
  const write = (offset: number, data: number) => ({ enable: HIGH, address, offset, data: logic.constant(8, data) });
  const ram = { depth: 2 ** 30, initial: new Map([[1e9, 0xabcdn]]), ports: () => [write(0, 0x11), write(4, 0x22)] };
  const word = leaf("read", 16, ram, [address]);
  const simulation = new Simulation(0, () => 0n);
  expect([simulation.value(word, 0), simulation.value(word, 1)]).toEqual([0xabcdn, 0xa221n]);
});

test("registers that feed each other can be asked about a late cycle first", () => {
  const count = register(32, logic.constant(32, 0), (self) =>
    register(32, logic.constant(32, 0), () => logic.add(self, logic.constant(32, 2))),
  );
  expect(new Simulation(0, () => 0n).value(count, 3000)).toBe(3000n);
});
