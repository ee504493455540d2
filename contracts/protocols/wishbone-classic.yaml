version: 1
protocols:
  wishbone-classic:
    title: Wishbone classic
    requester: [cyc, stb, cti, cab, we, adr|addr, sel, wdata|dat|data|datw|wdat|datwr|datmosi|datm2s]
    responder: [ack, err, rty, rdata|dat|data|datr|rdat|datrd|datmiso|dats2m]
    recognise: [[cyc, stb, ack]]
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
      # A responder may tie `ack` high, but a requester is not asked to cope with that.
      - condition: "!(ack || err || rty) || stb && cyc"
        simplification: the environment responds only while `cyc` and `stb` are high
      - "!err || !ack"
      - "!rty || !(ack || err)"
    channels:
      request:
        valid: cyc && stb
        ready: ack || err || rty
        data: [adr, we, sel, wdata]
        strobes: { wdata: "sel & {$bits(sel){we}}" }
        cancel: "!cyc"
        readyAnswers: true
        dependsOnReady: any
      response:
        valid: cyc && stb && (ack || err || rty)
        data: [rdata]
        strobes: { rdata: "sel & {$bits(sel){ack && !we}}" }
