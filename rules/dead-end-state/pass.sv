module sender_returning (input logic clk, rst, start, sent, output logic busy, irq);
  enum logic [1:0] { IDLE, SEND, NOTIFY } state;
  assign busy = state != IDLE;
  always_ff @(posedge clk) begin
    irq <= 1'b0;
    if (rst) state <= IDLE;
    else case (state)
      IDLE: if (start) state <= SEND;
      SEND: if (sent) state <= NOTIFY;
      NOTIFY: begin irq <= 1'b1; state <= IDLE; end
    endcase
  end
endmodule
