// The client reads each response before it sends the next request.
module deadlock_pass_client #(
    parameter int BATCH = 1
) (
    input  logic clk,
    input  logic rst,
    output logic job_valid,
    input  logic job_ready,
    input  logic sum_valid,
    output logic sum_ready
);
  logic [1:0] sent;
  logic reading;
  assign job_valid = !rst && !reading;
  assign sum_ready = reading;
  always_ff @(posedge clk)
    if (rst) {reading, sent} <= '0;
    else if (job_valid && job_ready) {reading, sent} <= {sent == BATCH - 1, sent + 2'd1};
    else if (sum_valid && sum_ready) {reading, sent} <= {sent != 1, sent - 2'd1};
endmodule

module deadlock_pass_server (
    input  logic clk,
    input  logic rst,
    input  logic job_valid,
    output logic job_ready,
    output logic sum_valid,
    input  logic sum_ready
);
  assign job_ready = !sum_valid;
  always_ff @(posedge clk) sum_valid <= !rst && (sum_valid ? !sum_ready : job_valid);
endmodule

module deadlock_pass (
    input logic clk,
    input logic rst
);
  logic job_valid, job_ready, sum_valid, sum_ready;
  deadlock_pass_client #(.BATCH(1)) client (.*);
  deadlock_pass_server server (.*);
endmodule
