// The client sends two requests before it reads a response; the server accepts one at a time.
module deadlock_fail_client #(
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

module deadlock_fail_server (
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

module deadlock_fail (
    input logic clk,
    input logic rst
);
  logic job_valid, job_ready, sum_valid, sum_ready;
  deadlock_fail_client #(.BATCH(2)) client (.*); // expect: deadlock
  deadlock_fail_server server (.*);
endmodule
