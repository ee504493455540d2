// An address and its data must be taken in the same cycle.
module partial_join_fail (
    input  logic addr_valid,
    output logic addr_ready,
    input  logic data_valid,
    output logic data_ready,
    output logic store_valid,
    input  logic store_ready
);
  assign store_valid = addr_valid && data_valid;
  assign addr_ready  = store_ready && data_valid;
  assign data_ready  = store_ready; // expect: partial-join
endmodule
