\m5_TLV_version 1d: tl-x.org
\m5
   / The single-cycle core of the course "Building a RISC-V CPU Core".
   describes(risc-v_shell_lib.tlv, risc-v_defs.tlv)
   macro(asm_end, [''])
   macro(asm_end_tlv, [''])
   macro(test_prog, ['m4_define(['M4_MAX_CYC'], 70)'])

// Called as the Verilog macro `READONLY_MEM.
\TLV READONLY_MEM(_address, _data)
   _data = \$hdltiming_unknown("the program is not assembled");
   `BOGUS_USE(_address)

\TLV rf(_count, _bits, _reset, _write, _write_index, _write_data, _read1, _index1, _data1, _read2, _index2, _data2)
   $rf1_reset = _reset;
   $rf1_wr_en = _write;
   $rf1_wr_index[\$clog2(_count)-1:0] = _write_index;
   $rf1_wr_data[_bits-1:0] = _write_data;
   /xreg[m5_calc(_count - 1):0]
      <<1$value[_bits-1:0] = /top$rf1_reset ? #xreg : /top$rf1_wr_en && /top$rf1_wr_index == #xreg ? /top$rf1_wr_data : $RETAIN;
   _data1[_bits-1:0] = (_read1) ? /xreg[_index1]$value : 'x;
   _data2[_bits-1:0] = (_read2) ? /xreg[_index2]$value : 'x;

\TLV dmem(_count, _bits, _reset, _address, _write, _write_data, _read, _data)
   m5+dmem(_count, _bits, _reset, _write, _address, _write_data, _read, _address, _data)

\TLV dmem(_count, _bits, _reset, _write, _write_address, _write_data, _read, _read_address, _data)
   $dmem1_reset = _reset;
   $dmem1_wr_en = _write;
   $dmem1_addr[\$clog2(_count)-1:0] = _write_address;
   $dmem1_wr_data[_bits-1:0] = _write_data;
   $dmem1_rd_addr[\$clog2(_count)-1:0] = _read_address;
   /dmem[m5_calc(_count - 1):0]
      <<1$value[_bits-1:0] = /top$dmem1_reset ? 0 : /top$dmem1_wr_en && /top$dmem1_addr == #dmem ? /top$dmem1_wr_data : $RETAIN;
   _data[_bits-1:0] = (_read) ? /dmem[$dmem1_rd_addr]$value : 'x;

// The test passes once the program has set x30 and loops on the spot.
\TLV tb()
   \default
      /xreg[31:0]
         $value[31:0] = 0;
   $passed_cond = !$reset && $pc == $next_pc && /xreg[30]$value == 1;
   *passed = >>2$passed_cond;

\TLV cpu_viz()

\TLV test_prog()
   m4_test_prog()

\TLV sum_prog()
   m4_define(['M4_MAX_CYC'], 40)
