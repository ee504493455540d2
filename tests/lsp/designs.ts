export const DROPS = "beat_valid <= &timer;";
export const HOLDS = "beat_valid <= &timer || (beat_valid && !beat_ready);";

/** It drops its valid, on line 14. */
export const FAULTY = `module heartbeat (
  input  logic clk,
  input  logic rst,
  output logic beat_valid,
  input  logic beat_ready
);
  logic [1:0] timer;
  always_ff @(posedge clk)
    if (rst) begin
      timer <= '0;
      beat_valid <= 1'b0;
    end else begin
      timer <= timer + 1'b1;
      ${DROPS}
    end
endmodule
`;
export const REPAIRED = FAULTY.replace(DROPS, HOLDS);

export const DELAY = `module delay (input clk, input go, input [7:0] a, output reg [7:0] y);
  always @(posedge clk) y <= a;
endmodule
`;
export const DELAY_CONTRACT = `version: 1
modules:
  delay:
    events:
      G: { when: go, delay: 1 }
    ports:
      a: G
      y: G+1
`;

export const PIPELINE = String.raw`\TLV_version 1d: tl-x.org
\SV
   module pipeline(input clk, input go, input [7:0] in, output [7:0] out);
\TLV
   |pipe
      @1
         $valid = *go;
         ?$valid
            $doubled[7:0] = *in << 1;
      @2
!        $sum[7:0] = *in + $late;
      @3
         $late[7:0] = $valid ? $doubled : 8'd0;
         *out = $valid ? $sum + >>1$late : 8'd0;
\SV
   endmodule
`;
