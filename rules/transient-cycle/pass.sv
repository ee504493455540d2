module recovery_once (input logic clk, rst, fault, drained, fault_again, output logic stalled);
  enum logic [1:0] { RUN, DRAIN, REPLAY } state;
  assign stalled = state != RUN;
  always_ff @(posedge clk)
    if (rst) state <= RUN;
    else case (state)
      RUN: if (fault) state <= DRAIN;
      DRAIN: if (drained) state <= REPLAY;
      REPLAY: if (!fault_again) state <= RUN;
    endcase
endmodule
