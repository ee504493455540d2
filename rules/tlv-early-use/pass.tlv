\TLV_version 1d: tl-x.org
\SV
   module tlv_early_use_pass(input clk, input [7:0] in, output [7:0] out);
\TLV
   |pipe
      @1
         $sum[7:0] = *in + >>1$doubled;
      @2
         $doubled[7:0] = $sum << 1;
         *out = $doubled;
\SV
   endmodule
