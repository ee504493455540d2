// A test bench in Verilog, put together line by line: free inputs, registers, copies of the design, and assertions.

export class BenchText {
  #inputs = [];
  #lines = [];
  #faults = new Map();

  /** A new input, which the prover chooses in each cycle. */
  any(width = 1) {
    const name = `any${this.#inputs.length}`;
    this.#inputs.push(`input [${width - 1}:0] ${name}`);
    return name;
  }

  wire(value, width = 1) {
    const name = `wire${this.#lines.length}`;
    this.#lines.push(`wire [${width - 1}:0] ${name} = ${value};`);
    return name;
  }

  /** A register that starts at zero. `next` is given its name. */
  register(next, width = 1) {
    const name = `reg${this.#lines.length}`;
    const at = this.#lines.push("") - 1;
    this.#lines[at] = `reg [${width - 1}:0] ${name} = 0; always @(posedge clock) ${name} <= ${next(name)};`;
    return name;
  }

  past(value, width = 1) {
    return this.register(() => value, width);
  }

  /** Whether `condition` held in any earlier cycle. */
  earlier(condition) {
    return this.register((self) => `${self} || ${condition}`);
  }

  assign(target, value) {
    this.#lines.push(`assign ${target} = ${value};`);
  }

  /** Its ports are the wires `NAME_PORT`. */
  instance(name, module, ports) {
    this.#lines.unshift(...ports.map((port) => `wire [${port.width - 1}:0] ${name}_${port.name};`));
    this.#lines.push(`${module} ${name} (${ports.map((port) => `.${port.name}(${name}_${port.name})`).join(", ")});`);
  }

  never(duty, condition) {
    this.#faults.set(duty, [...(this.#faults.get(duty) ?? []), `(${condition})`]);
  }

  /** In the order of the outputs. */
  get duties() {
    return [...this.#faults.keys()];
  }

  /** Each duty is an output that rises when it is broken, which is how ABC takes an assertion. */
  toString() {
    const ports = ["input clock", ...this.#inputs, `output [${this.#faults.size - 1}:0] broken`];
    const faults = [...this.#faults.values()].map((each, at) => `assign broken[${at}] = ${each.join(" || ")};`);
    return [`module judge_bench (${ports.join(", ")});`, ...this.#lines, ...faults, "endmodule\n"].join("\n");
  }
}
