\TLV_version 1d: tl-x.org
\SV
   module tlv_syntax_fail(input clk, reset, in_valid, input [7:0] in, output out_valid, output [7:0] out);
\TLV
   |pipe
      @0
         $valid = *in_valid && !*reset;
         $value[7:0] = *in;
     @1 // expect: tlv-syntax
         *out_valid = $valid;
         *out = $value;
\SV
   endmodule
