\m4_TLV_version 1d: tl-x.org
\SV
   // An RV32I core in five stages, with a register bypass and redirects for branches, jumps and loads.
   // It has the size and the library macros of the cores that workshops build. `npm run bench -- --tlv` times it.
   m4_makerchip_module

// Counts the cycles in which something happens.
\TLV counter($_count, $_event)
   $_count[31:0] = $reset ? 32'd0 :
                   $_event ? >>1$_count + 32'd1 :
                   $RETAIN;

\TLV
   // The tenth Fibonacci number, by way of the data memory.
   m4_asm(ADDI, r5, r0, 0)
   m4_asm(ADDI, r6, r0, 1)
   m4_asm(ADDI, r7, r0, 1010)
   m4_asm(ADD, r8, r5, r6)
   m4_asm(ADD, r5, r6, r0)
   m4_asm(ADD, r6, r8, r0)
   m4_asm(ADDI, r7, r7, 111111111111)
   m4_asm(BNE, r7, r0, 1111111110000)
   m4_asm(SW, r0, r5, 1000)
   m4_asm(LW, r9, r0, 1000)
   m4_asm(JAL, r0, 0)
   m4_define_hier(['M4_IMEM'], M4_NUM_INSTRS)

   |cpu
      // Fetch
      @0
         $reset = *reset;
         $pc[31:0] = >>1$reset ? 32'd0 :
                     >>3$redirects ? >>3$target :
                     >>3$valid_load ? >>3$inc_pc :
                     >>1$inc_pc;
         $imem_rd_en = !$reset;
         $imem_rd_addr[M4_IMEM_INDEX_CNT-1:0] = $pc[M4_IMEM_INDEX_CNT+1:2];

      // Decode
      @1
         $inc_pc[31:0] = $pc + 32'd4;
         $instr[31:0] = $imem_rd_data;
         $opcode[6:0] = $instr[6:0];

         $is_r_instr = $opcode == 7'b0110011;
         $is_i_instr = $opcode ==? 7'b00x0011 ||
                       $opcode == 7'b1100111;
         $is_s_instr = $opcode == 7'b0100011;
         $is_b_instr = $opcode == 7'b1100011;
         $is_u_instr = $opcode ==? 7'b0x10111;
         $is_j_instr = $opcode == 7'b1101111;

         $imm[31:0] = $is_i_instr ? {{20{$instr[31]}}, $instr[31:20]} :
                      $is_s_instr ? {{20{$instr[31]}}, $instr[31:25], $instr[11:7]} :
                      $is_b_instr ? {{20{$instr[31]}}, $instr[7], $instr[30:25], $instr[11:8], 1'b0} :
                      $is_u_instr ? {$instr[31:12], 12'd0} :
                      $is_j_instr ? {{12{$instr[31]}}, $instr[19:12], $instr[20], $instr[30:21], 1'b0} :
                      32'd0;

         $rs1_valid = !$is_u_instr && !$is_j_instr;
         $rs2_valid = $is_r_instr || $is_s_instr || $is_b_instr;
         $rd_valid = !$is_s_instr && !$is_b_instr;
         ?$rs1_valid
            $rs1[4:0] = $instr[19:15];
            $funct3[2:0] = $instr[14:12];
         ?$rs2_valid
            $rs2[4:0] = $instr[24:20];
         ?$rd_valid
            $rd[4:0] = $instr[11:7];

         $dec_bits[10:0] = {$instr[30], $funct3, $opcode};
         $is_lui = $dec_bits ==? 11'bx_xxx_0110111;
         $is_auipc = $dec_bits ==? 11'bx_xxx_0010111;
         $is_jal = $dec_bits ==? 11'bx_xxx_1101111;
         $is_jalr = $dec_bits ==? 11'bx_000_1100111;
         $is_beq = $dec_bits ==? 11'bx_000_1100011;
         $is_bne = $dec_bits ==? 11'bx_001_1100011;
         $is_blt = $dec_bits ==? 11'bx_100_1100011;
         $is_bge = $dec_bits ==? 11'bx_101_1100011;
         $is_bltu = $dec_bits ==? 11'bx_110_1100011;
         $is_bgeu = $dec_bits ==? 11'bx_111_1100011;
         $is_lb = $dec_bits ==? 11'bx_000_0000011;
         $is_lh = $dec_bits ==? 11'bx_001_0000011;
         $is_lw = $dec_bits ==? 11'bx_010_0000011;
         $is_lbu = $dec_bits ==? 11'bx_100_0000011;
         $is_lhu = $dec_bits ==? 11'bx_101_0000011;
         $is_sb = $dec_bits ==? 11'bx_000_0100011;
         $is_sh = $dec_bits ==? 11'bx_001_0100011;
         $is_sw = $dec_bits ==? 11'bx_010_0100011;
         $is_addi = $dec_bits ==? 11'bx_000_0010011;
         $is_slti = $dec_bits ==? 11'bx_010_0010011;
         $is_sltiu = $dec_bits ==? 11'bx_011_0010011;
         $is_xori = $dec_bits ==? 11'bx_100_0010011;
         $is_ori = $dec_bits ==? 11'bx_110_0010011;
         $is_andi = $dec_bits ==? 11'bx_111_0010011;
         $is_slli = $dec_bits ==? 11'b0_001_0010011;
         $is_srli = $dec_bits ==? 11'b0_101_0010011;
         $is_srai = $dec_bits ==? 11'b1_101_0010011;
         $is_add = $dec_bits ==? 11'b0_000_0110011;
         $is_sub = $dec_bits ==? 11'b1_000_0110011;
         $is_sll = $dec_bits ==? 11'b0_001_0110011;
         $is_slt = $dec_bits ==? 11'b0_010_0110011;
         $is_sltu = $dec_bits ==? 11'b0_011_0110011;
         $is_xor = $dec_bits ==? 11'b0_100_0110011;
         $is_srl = $dec_bits ==? 11'b0_101_0110011;
         $is_sra = $dec_bits ==? 11'b1_101_0110011;
         $is_or = $dec_bits ==? 11'b0_110_0110011;
         $is_and = $dec_bits ==? 11'b0_111_0110011;

         $is_load = $is_lb || $is_lh || $is_lw || $is_lbu || $is_lhu;
         $is_store = $is_sb || $is_sh || $is_sw;
         $is_jump = $is_jal || $is_jalr;

      // Register read
      @2
         $rf_rd_en1 = $rs1_valid;
         $rf_rd_en2 = $rs2_valid;
         $rf_rd_index1[4:0] = $rs1;
         $rf_rd_index2[4:0] = $rs2;

         $bypass1 = >>1$rf_wr_en && >>1$rd == $rs1;
         $bypass2 = >>1$rf_wr_en && >>1$rd == $rs2;
         $src1_value[31:0] = $bypass1 && >>1$valid ? >>1$result : $rf_rd_data1;
         $src2_value[31:0] = $bypass2 && >>1$valid ? >>1$result : $rf_rd_data2;

         $operand[31:0] = $is_r_instr || $is_b_instr ? $src2_value : $imm;
         $relative[31:0] = $pc + $imm;

      // Execute
      @3
         $valid = !$reset &&
                  !>>1$redirects && !>>2$redirects &&
                  !>>1$valid_load && !>>2$valid_load;

         $sum[31:0] = $src1_value + $operand;
         $difference[32:0] = {1'b0, $src1_value} - {1'b0, $operand};
         $equal = $src1_value == $operand;
         $below = $difference[32];
         $less = $src1_value[31] == $operand[31] ? $below : $src1_value[31];

         $shift[4:0] = $operand[4:0];
         $fill = ($is_sra || $is_srai) && $src1_value[31];
         $shifted[63:0] = {{32{$fill}}, $src1_value} >> $shift;

         $result[31:0] = $is_lui ? $imm :
                         $is_auipc ? $relative :
                         $is_jump ? $inc_pc :
                         $is_sub ? $difference[31:0] :
                         $is_slt || $is_slti ? {31'd0, $less} :
                         $is_sltu || $is_sltiu ? {31'd0, $below} :
                         $is_xor || $is_xori ? $src1_value ^ $operand :
                         $is_or || $is_ori ? $src1_value | $operand :
                         $is_and || $is_andi ? $src1_value & $operand :
                         $is_sll || $is_slli ? $src1_value << $shift :
                         $is_srl || $is_srli ? $shifted[31:0] :
                         $is_sra || $is_srai ? $shifted[31:0] :
                         $is_add || $is_addi || $is_load || $is_store ? $sum :
                         32'd0;

         $taken = $is_beq ? $equal :
                  $is_bne ? !$equal :
                  $is_blt ? $less :
                  $is_bge ? !$less :
                  $is_bltu ? $below :
                  $is_bgeu ? !$below :
                  1'b0;
         $redirects = $valid && ($taken || $is_jump);
         $target[31:0] = $is_jalr ? {$sum[31:1], 1'b0} : $relative;

         $valid_load = $valid && $is_load;
         $valid_store = $valid && $is_store;

         // A load writes its register in the slot of the second instruction after it, which is never valid.
         $rf_wr_en = >>2$valid_load ? >>2$rd != 5'd0 :
                     $valid && $rd_valid && !$is_load && $rd != 5'd0;
         $rf_wr_index[4:0] = >>2$valid_load ? >>2$rd : $rd;
         $rf_wr_data[31:0] = >>2$valid_load ? >>2$ld_data : $result;

      // Memory
      @4
         $dmem_addr[3:0] = $result[5:2];
         $dmem_rd_en = $valid_load || $valid_store;
         $dmem_wr_en = $valid_store;

         /lane[3:0]
            $enabled = |cpu$is_sw ||
                       (|cpu$is_sh && |cpu$result[1] == #lane / 2) ||
                       (|cpu$is_sb && |cpu$result[1:0] == #lane);
            $given[7:0] = |cpu$is_sb ? |cpu$src2_value[7:0] :
                          |cpu$is_sh ? |cpu$src2_value[8 * (#lane % 2) +: 8] :
                          |cpu$src2_value[8 * #lane +: 8];
            $merged[7:0] = $enabled ? $given : |cpu$dmem_rd_data[8 * #lane +: 8];
         $dmem_wr_data[31:0] = /lane[*]$merged;

      // Load alignment
      ?$valid_load
         @5
            $half[15:0] = $result[1] ? $dmem_rd_data[31:16] : $dmem_rd_data[15:0];
            $octet[7:0] = $result[0] ? $half[15:8] : $half[7:0];
            $ld_data[31:0] = $is_lb ? {{24{$octet[7]}}, $octet} :
                             $is_lbu ? {24'd0, $octet} :
                             $is_lh ? {{16{$half[15]}}, $half} :
                             $is_lhu ? {16'd0, $half} :
                             $dmem_rd_data;

      // Statistics
      @5
         m4+counter($retired, $valid)
         m4+counter($loads, $valid_load)
         m4+counter($stores, $valid_store)
         m4+counter($jumps, $redirects)
         $Halted <= !$reset && ($Halted || ($redirects && $target == $pc));

   *passed = |cpu>>5$Halted && |cpu/xreg[9]>>5$value == 32'd55;
   *failed = *cyc_cnt > 200;

   |cpu
      m4+imem(@1)
      m4+rf(@2, @3)
      m4+dmem(@4)

   m4+cpu_viz(@4)
\SV
   endmodule
