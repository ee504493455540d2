version: 1
protocols:
  wishbone-pipelined:
    title: Wishbone pipelined
    requester: [cyc, stb, cti, cab, we, adr|addr, sel, wdata|dat|data|datw|wdat|datwr|datmosi|datm2s]
    responder: [stall, ack, err, rty, rdata|dat|data|datr|rdat|datrd|datmiso|dats2m]
    recognise: [[cyc, stb, stall, ack]]
    defaults: { err: 0, rty: 0, we: 0, sel: "1'b1" }
    assume:
      - "!stb || cyc"
      # A burst announces further transfers at certain addresses.
      - condition: "cti == 0 || &cti"
        simplification: the environment makes only single transfers
      - condition: "!cab"
        simplification: the environment makes only single transfers
      # A bus cycle begins no sooner than the edge after reset.
      - "!cyc || $past(1'b1)"
      - "!(ack || err || rty) || cyc"
      - "!err || !ack"
      - "!rty || !(ack || err)"
      # Many responders count on an error ending the bus cycle.
      - condition: "!(cyc && $past(err))"
        simplification: the environment ends the bus cycle after an error
    channels:
      request:
        valid: cyc && stb
        ready: "!stall"
        data: [adr, we, sel, wdata]
        strobes: { wdata: "sel & {$bits(sel){we}}" }
        cancel: "!cyc"
        dependsOnReady: any
      response:
        valid: cyc && (ack || err || rty)
        data: [rdata]
        # A response does not show whether it is to a read, so `rdata` counts only while there has been no write.
        strobes: { rdata: "ack && !(stb && we) && !$past(cyc, 1, !cyc || stb && we)" }
        answers: request
        latency: { min: 0 }
        cancel: "!cyc"
