\TLV_version 1d: tl-x.org
\SV
   module tlv_alignment_pass(input clk, input [7:0] in, output [7:0] out);
\TLV
   |take
      @0
         $value[7:0] = *in;
   |give
      @1
         *out = /top|take<>0$value;
\SV
   endmodule
