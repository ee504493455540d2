import { expect, test } from "vitest";
import { contractOfPorts } from "../support/bound-contract.js";

const AHB = "input hwrite, input [1:0] htrans, input [2:0] hburst, hsize, input [31:0] hwdata, output hready";
const TILELINK = "input a_valid, input [2:0] a_opcode, a_source, output a_ready, d_valid, input d_ready";

test("the channels of one bus share one object, and other channels have none", () => {
  const lite = (side: string) =>
    `input ${side}_arvalid, ${side}_araddr, ${side}_rready, output ${side}_arready, ${side}_rvalid`;
  const { channels } = contractOfPorts(`${lite("p")}, ${lite("q")}, output m_valid, input m_ready`);
  expect(channels.map(({ bus }) => bus?.name)).toEqual(["p", "p", "q", "q", undefined]);
  expect(channels[0].bus).toBe(channels[1].bus);
  expect(channels[0].bus?.protocol).toEqual({ name: "axi4-lite", title: "AXI4-Lite", isShipped: true });
});

test("a protocol's simplifications are told from its rules", () => {
  const [address] = contractOfPorts(AHB).channels;
  expect(address.legal.map(({ source, simplification }) => [source, simplification])).toEqual([
    ["protocol", "the environment makes only single transfers"],
    ["protocol", undefined],
  ]);
});

test("that a TileLink sender holds its offers is a guess, and that an AHB manager does is not", () => {
  expect(contractOfPorts(TILELINK).channels[0]).toMatchObject({ hold: true, isHoldGuessed: true });
  expect(contractOfPorts(AHB).channels[0].isHoldGuessed).toBeUndefined();
});

test("each clock domain says why its clocks tick together", () => {
  const body = `wire c = pick ? a_clk : b_clk; logic p, q, r;
    always @(posedge c) p <= m_ready; always @(posedge clk) q <= p;
    always @(posedge clk_gated) r <= q; always @(posedge tck) m_valid <= r;`;
  const ports = "input a_clk, b_clk, pick, clk, clk_gated, tck, m_ready, output logic m_valid";
  const { clockDomains } = contractOfPorts(ports, { body });
  expect(clockDomains.map(({ clocks, basis }) => [basis, ...clocks.map(({ port }) => port.name).sort()])).toEqual([
    ["mux", "a_clk", "b_clk"],
    ["name", "clk", "clk_gated"],
    ["single", "tck"],
  ]);
});
