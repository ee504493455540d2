// Small TL-Verilog designs that several tests share.

/** A file with one module. The body is written as it stands in a `\TLV` region, and starts on line 5. */
export const tlvModule = (name: string, ports: string, body: string) =>
  `\\m5_TLV_version 1d: tl-x.org\n\\SV\n   module ${name}(input clk, input reset, ${ports});\n\\TLV${body}\n\\SV\n   endmodule\n`;

export const STREAM_PORTS =
  "input s_tvalid, output s_tready, input [7:0] s_tdata, output m_tvalid, input m_tready, output [7:0] m_tdata";

/** A register stage. Its write is marked, for the tests in which `load` is other than `$ready`. */
export const tlvStage = (load = "$ready") =>
  tlvModule(
    "stage",
    STREAM_PORTS,
    `
   |link
      @0
         $ready = !>>1$full || *m_tready;
         *s_tready = $ready;
         $full = *reset ? 1'b0 : $ready ? *s_tvalid : $RETAIN;
         $data[7:0] = ${load} ? *s_tdata : $RETAIN; // expect: value-unstable
      @1
         *m_tvalid = $full;
         *m_tdata = $data;`,
  );

/** Adds in `@1`, and gives the sum in the stage `last`. */
export const tlvAdder = (last: number) =>
  tlvModule(
    "adder",
    "input [7:0] a, input [7:0] b, output [7:0] y",
    `
   |add
      @0
         $aa[7:0] = *a;
         $bb[7:0] = *b;
      @1
         $sum[7:0] = $aa + $bb;
      @${last}
         *y = $sum;`,
  );

/** Its total takes in a square that is assigned under `?$valid`, as `update` says. That statement is marked. */
export const tlvTotal = (update: string) =>
  tlvModule(
    "total",
    "input go, input [7:0] x, output [15:0] sum",
    `
   |calc
      @0
         $reset = *reset;
         $valid = *go;
      ?$valid
         @0
            $sample[7:0] = *x;
         @1
            $square[15:0] = $sample * $sample;
      @2
         $total[15:0] = $reset ? 16'd0 : ${update}; // expect: outside-lifetime
         *sum = $total;`,
  );

export const UNGUARDED = ">>1$total + $square";
export const GUARDED = `$valid ? ${UNGUARDED} : $RETAIN`;
