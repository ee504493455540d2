\TLV_version 1d: tl-x.org
\SV
   module tlv_alignment_fail(input clk, input [7:0] in, output [7:0] out);
\TLV
   |take
      @0
         $value[7:0] = *in;
   |give
      @1
         *out = /top|take$value; // expect: tlv-alignment
\SV
   endmodule
