// For each common kind of guess, a design whose proof needs one.
const STREAM_IN = "input logic s_axis_tvalid, input logic [7:0] s_axis_tdata, output logic s_axis_tready";
const STREAM_OUT = "input logic m_axis_tready, output logic m_axis_tvalid, output logic [7:0] m_axis_tdata";

export const GUESSED: Record<string, { subject: string; source: string }> = {
  stable: {
    subject: "invert",
    source: `module top (input logic clk, rst, invert, ${STREAM_IN}, ${STREAM_OUT});
      assign {m_axis_tvalid, s_axis_tready} = {s_axis_tvalid, m_axis_tready};
      assign m_axis_tdata = invert ? ~s_axis_tdata : s_axis_tdata;
    endmodule`,
  },
  paced: {
    subject: "adc_valid",
    source: `module top (input logic clk, rst, adc_valid, input logic [7:0] adc_data, ${STREAM_OUT});
      always_ff @(posedge clk)
        if (rst) m_axis_tvalid <= 0;
        else if (adc_valid) {m_axis_tvalid, m_axis_tdata} <= {1'b1, adc_data};
        else if (m_axis_tready) m_axis_tvalid <= 0;
    endmodule`,
  },
  held: {
    subject: "in_req",
    source: `module top (input logic clk, rst, in_req, input logic [7:0] in_data, output logic in_gnt, ${STREAM_OUT});
      assign {m_axis_tvalid, m_axis_tdata, in_gnt} = {in_req, in_data, m_axis_tready};
    endmodule`,
  },
  assertion: {
    subject: "load",
    source: `module top (input logic clk, rst, load, ${STREAM_OUT});
      always_ff @(posedge clk)
        if (rst) {m_axis_tvalid, m_axis_tdata} <= '0;
        else if (load) {m_axis_tvalid, m_axis_tdata} <= {1'b1, m_axis_tdata + 8'd1};
        else if (m_axis_tready) m_axis_tvalid <= 0;
      assume property (@(posedge clk) disable iff (rst) !(load && m_axis_tvalid));
    endmodule`,
  },
};
