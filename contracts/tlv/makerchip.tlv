\m5_TLV_version 1d: tl-x.org
\m5
   / What Makerchip gives to every file, and the display that its tutorials share.
   describes(pythagoras_viz.tlv)
   macro(MAKERCHIP, ['0'])
   macro(makerchip_module, ['m4_top_module_def(top)'])
   macro(top_module_def, ['m4_note_makerchip_module($1)module $1(input wire clk, input wire reset, input wire [31:0] cyc_cnt, output wire passed, output wire failed);'])
   macro(rand, ['$1[$2:$3] = \$hdltiming_free();'])
   macro(sp_graph_dangerous, ['0'])
   macro(defaulted_arg, ['m4_ifelse(['$1'], [''], ['$2'], ['$1'])'])
   macro(use_rand, [''])
   macro(echo, ['$*'])
   macro(show, ['$1'])
   macro(define_hide, ['m4_define(['$1'], ['m4_hide(['$2'])'])'])
   macro(nl, ['
'])
   macro(new_line, ['m5_nl'])

   / These make a test bench, fetch a file or print, and leave the design as it is.
   macro(top_module_inst, [''])
   macro(use, [''])
   macro(dnl, [''])
   macro(nothing, [''])
   macro(comment, [''])
   macro(errprint, [''])
   macro(errprint_nl, [''])
   macro(DEBUG, [''])
   macro(sv_get_url, [''])
   macro(output_sv_line, [''])
   macro(unsupported, [''])

   / Verilog files on its include path.
   macro(makerchip_module.v, ['m4_makerchip_module'])
   macro(sqrt32.v, ['function automatic [15:0] sqrt(input [31:0] square); reg [15:0] guess; integer place; begin sqrt = 16'd0; for (place = 15; place >= 0; place = place - 1) begin guess = sqrt | (16'd1 << place); if ({16'd0, guess} * {16'd0, guess} <= square) sqrt = guess; end end endfunction'])

\TLV pythagorean_viz_and_log(_has_valid)
