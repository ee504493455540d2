\m5_TLV_version 1d: tl-x.org
\m5
   / The pipelined RISC-V core and the calculator of the MYTH workshop and the courses that follow it.
   describes(risc-v_shell_lib.tlv, riscv_shell_lib.tlv, calculator_shell_lib.tlv, risc-v_defs.tlv)
   macro(NUM_INSTRS, ['0'])
   macro(WORD_CNT, ['32'])
   macro(WORD_HIGH, ['32'])
   macro(WORD_MAX, ['31'])
   macro(WORD_RANGE, ['31:0'])
   macro(assemble_imem, ['m5_assemble(['$1'])m5_define_hier(IMEM, m5_NUM_INSTRS)'])
   macro(shell_registers, ['xreg[31:0]'])
   macro(shell_memory, ['dmem[15:0]'])
   macro(shell_register_mask, [''])
   macro(shell_memory_mask, [''])

   / The edition for Tiny Tapeout is smaller, and ignores the upper bits of an index.
   on_include(mest, [
      default_var(num_regs, 16, dmem_size, 8)
      define_hier(XREG, m5_num_regs)
      define_hier(DMEM, m5_dmem_size)
      var(shell_registers, m5_XREG_HIER, shell_register_mask, & m5_calc(2 ** m5_XREG_INDEX_CNT - 1))
      var(shell_memory, m5_DMEM_HIER, shell_memory_mask, & m5_calc(2 ** m5_DMEM_INDEX_CNT - 1))
   ])

\TLV imem(@_read)
   @_read
      /imem[m5_if(m5_NUM_INSTRS > 0, ['m5_calc(m5_NUM_INSTRS - 1)'], 0):0]
         $instr[31:0] = \$hdltiming_unknown("the program is not assembled");
      ?$imem_rd_en
         $imem_rd_data[31:0] = /imem[$imem_rd_addr]$instr;

// A read sees what the transaction before the one in the write stage has left.
\TLV rf(@_read, @_write)
   @_write
      /m5_shell_registers
         $wr = |cpu$rf_wr_en && |cpu$rf_wr_index == #xreg && #xreg != 0;
         $value[31:0] = |cpu$reset ? #xreg : $wr ? |cpu$rf_wr_data : $RETAIN;
   @_read
      ?$rf_rd_en1
         $rf_rd_data1[31:0] = /xreg[$rf_rd_index1 m5_shell_register_mask]>>m4_align(@_write + 1, @_read)$value;
      ?$rf_rd_en2
         $rf_rd_data2[31:0] = /xreg[$rf_rd_index2 m5_shell_register_mask]>>m4_align(@_write + 1, @_read)$value;

\TLV dmem(@_access)
   @_access
      /m5_shell_memory
         $wr = |cpu$dmem_wr_en && (|cpu$dmem_addr m5_shell_memory_mask) == #dmem;
         $value[31:0] = |cpu$reset ? #dmem : $wr ? |cpu$dmem_wr_data : $RETAIN;
      ?$dmem_rd_en
         $dmem_rd_data[31:0] = /dmem[$dmem_addr m5_shell_memory_mask]>>1$value;

// The display lets an unfinished core compile, by giving a constant to what it does not assign yet.
\TLV cpu_viz(@_last)
   |cpu
      @0
         \default
            $valid = 1;
            $is_add = 0;
            $is_addi = 0;
            $is_and = 0;
            $is_andi = 0;
            $is_auipc = 0;
            $is_beq = 0;
            $is_bge = 0;
            $is_bgeu = 0;
            $is_blt = 0;
            $is_bltu = 0;
            $is_bne = 0;
            $is_csrrc = 0;
            $is_csrrci = 0;
            $is_csrrs = 0;
            $is_csrrsi = 0;
            $is_csrrw = 0;
            $is_csrrwi = 0;
            $is_jal = 0;
            $is_jalr = 0;
            $is_lb = 0;
            $is_lbu = 0;
            $is_lh = 0;
            $is_lhu = 0;
            $is_load = 0;
            $is_lui = 0;
            $is_lw = 0;
            $is_or = 0;
            $is_ori = 0;
            $is_s_instr = 0;
            $is_sb = 0;
            $is_sh = 0;
            $is_sll = 0;
            $is_slli = 0;
            $is_slt = 0;
            $is_slti = 0;
            $is_sltiu = 0;
            $is_sltu = 0;
            $is_sra = 0;
            $is_srai = 0;
            $is_srl = 0;
            $is_srli = 0;
            $is_store = 0;
            $is_sub = 0;
            $is_sw = 0;
            $is_xor = 0;
            $is_xori = 0;
            $rd_valid = 0;
            $rs1_valid = 0;
            $rs2_valid = 0;
            $rf_wr_en = 0;
            $rf_rd_en1 = 0;
            $rf_rd_en2 = 0;
            $imem_rd_en = 0;
            $rd[4:0] = 0;
            $rs1[4:0] = 0;
            $rs2[4:0] = 0;
            $rf_wr_index[4:0] = 0;
            $rf_rd_index1[4:0] = 0;
            $rf_rd_index2[4:0] = 0;
            $pc[31:0] = 0;
            $imm[31:0] = 0;
            $src1_value[31:0] = 0;
            $src2_value[31:0] = 0;
            $result[31:0] = 0;
            $ld_data[31:0] = 0;
            $rf_wr_data[31:0] = 0;
            $imem_rd_addr[31:0] = 0;
            /m5_shell_registers
               $value[31:0] = 0;
               $wr = 0;
            /m5_shell_memory
               $value[31:0] = 0;
               $wr = 0;

\TLV cal_viz(@_last, /_top?)
   |calc
      @0
         \default
            $op[2:0] = \$hdltiming_free();
            $rand1[3:0] = \$hdltiming_free();
            $rand2[3:0] = \$hdltiming_free();
            $reset = *reset;
            $equals_in = \$hdltiming_free();
            $valid = 1;
            $val1[31:0] = 0;
            $val2[31:0] = 0;
            $out[31:0] = 0;
            $mem[31:0] = 0;

\TLV calc_viz(_first?, _second?)

\TLV myth_fpga(@_stage?)

\TLV riscv_gen()

\TLV riscv_sum_prog()
   m5_set(NUM_INSTRS, 10)
