\m5_TLV_version 1d: tl-x.org
\m5
   / The Virtual FPGA Lab, and the Tiny Tapeout templates that build on it.
   describes(fpga_includes.tlv, tiny_tapeout_lib.tlv)
   macro(lab, ['m4_makerchip_module logic [15:0] led; logic [15:0] slideswitch; logic [4:0] push; logic [7:0] sseg_digit_n, out; logic [6:0] sseg_segment_n; logic [3:0] vga_r, vga_g, vga_b; logic sseg_decimal_point_n, lcd_enable, lcd_reset, vga_hsync, vga_vsync;'])
   macro(tt_top, [''])
   on_include(tiny_tapeout_lib, [
      default_var(target, FPGA)
   ])
   macro(if_fpga, ['m5_if_eq(m5_target, FPGA, ['$1'], ['$2'])'])
   macro(FIRST_CLAAS_ID, ['0'])
   macro(ZEDBOARD_ID, ['1'])
   macro(ARTIX7_ID, ['2'])
   macro(BASYS3_ID, ['3'])
   macro(ICEBREAKER_ID, ['4'])
   macro(NEXYS_ID, ['5'])
   macro(CLEAR_ID, ['6'])
   macro(TINY_TAPEOUT_ID, ['7'])

\TLV board(/_board, /_fpga, _number, _prefix?, _where?, _design?)
   /fpga_pins
      /_fpga
         m5+_design(/_fpga)

\TLV tt_connections()
   $slideswitch[7:0] = *ui_in;
   {$sseg_decimal_point_n, $sseg_segment_n[6:0]} = ~ *uo_out;
   $sseg_digit_n[7:0] = 8'hfe;

\TLV tt_input_labels_viz(_labels?)

// Active low, with segment a in bit 0.
\TLV sseg_decoder(_segments, _digit)
   _segments[6:0] = ~ (112'he3e6f39f9df7ff0ff76e69f6c33f >> 7 * (_digit));

\TLV fpga_refresh($_pulse, _period)
   $ticks['']m4_plus_inst_id[31:0] = *reset || >>1$_pulse ? 0 : $RETAIN + 1;
   $_pulse = $ticks['']m4_plus_inst_id == (_period) - 1;

\TLV fpga_heartbeat($_pulse, _simulated_period, _period)
   m5+fpga_refresh($_pulse, _period)

// These only draw the board.
\TLV fpga_init(_first?, _second?)

\TLV fpga_leds(_board?, _number?, _prefix?)

\TLV fpga_led(_first?, _second?, _third?)

\TLV fpga_sseg(_first?, _second?, _third?, _fourth?, _fifth?)

\TLV fpga_switch(_board?, _number?, _prefix?)

\TLV fpga_push(_board?, _number?, _prefix?)

\TLV fpga_lcd(_board?, _number?, _prefix?)

\TLV fpga_vga(_board?, _step?)
