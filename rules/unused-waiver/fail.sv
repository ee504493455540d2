// A register stage that holds valid and data in a stall.
module holding_stage (
  input  logic       clk,
  input  logic       rst,
  input  logic       s_valid,
  output logic       s_ready,
  input  logic [7:0] s_data,
  output logic       m_valid,
  input  logic       m_ready,
  output logic [7:0] m_data
);
  assign s_ready = !m_valid || m_ready;

  always_ff @(posedge clk) begin
    if (s_ready) m_valid <= s_valid;
    // hdltiming: allow value-unstable -- the sink wants the newest sample // expect: unused-waiver
    if (s_ready) m_data <= s_data;
    if (rst) m_valid <= 1'b0;
  end
endmodule
