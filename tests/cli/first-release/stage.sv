module stage (
  input clk, rst,
  input s_tvalid, output s_tready, input [7:0] s_tdata,
  output logic m_tvalid, input m_tready, output logic [7:0] m_tdata
);
  assign s_tready = !m_tvalid || m_tready;
  always_ff @(posedge clk) if (rst) m_tvalid <= 0; else if (s_tready) m_tvalid <= s_tvalid;
  always_ff @(posedge clk) if (s_tvalid) m_tdata <= s_tdata;
endmodule
