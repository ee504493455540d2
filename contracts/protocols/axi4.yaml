version: 1
protocols:
  axi4:
    title: AXI4
    requester:
      [
        awvalid,
        awid,
        awaddr,
        awlen,
        awsize,
        awburst,
        awlock,
        awcache,
        awprot,
        awqos,
        awregion,
        awatop,
        awuser,
        wvalid,
        wdata,
        wstrb,
        wlast,
        wuser,
        bready,
        arvalid,
        arid,
        araddr,
        arlen,
        arsize,
        arburst,
        arlock,
        arcache,
        arprot,
        arqos,
        arregion,
        aruser,
        rready,
      ]
    responder: [awready, wready, bvalid, bid, bresp, buser, arready, rvalid, rid, rdata, rresp, rlast, ruser]
    recognise: [[awvalid, awaddr, awlen], [arvalid, araddr, arlen]]
    channels:
      aw:
        valid: awvalid
        ready: awready
        data: [awid, awaddr, awlen, awsize, awburst, awlock, awcache, awprot, awqos, awregion, awatop, awuser]
        id: awid
        len: awlen
        legal:
          - "awsize <= $clog2($bits(wstrb))"
          - "awburst != 3"
          - "awburst != 2 || awlen inside {1, 3, 7, 15}"
          - "awatop == 0 || (awatop >> 4) != 0"
      # An atomic that loads also gets a response on R.
      atomic: { valid: "awvalid && awatop >> 5", ready: awready, id: awid, len: awlen, hold: false }
      w:
        valid: wvalid
        ready: wready
        data: [wdata, wstrb, wlast, wuser]
        strobes: { wdata: wstrb }
        last: wlast
        burstOf: aw
      b: { valid: bvalid, ready: bready, data: [bid, bresp, buser], id: bid, answers: [aw, w], latency: { min: 1 } }
      ar:
        valid: arvalid
        ready: arready
        data: [arid, araddr, arlen, arsize, arburst, arlock, arcache, arprot, arqos, arregion, aruser]
        id: arid
        len: arlen
        legal:
          - "arsize <= $clog2($bits(rdata) / 8)"
          - "arburst != 3"
          - "arburst != 2 || arlen inside {1, 3, 7, 15}"
      r:
        valid: rvalid
        ready: rready
        data: [rid, rdata, rresp, rlast, ruser]
        id: rid
        last: rlast
        burstOf: ar
        answers: ar
        mayAnswer: atomic
        latency: { min: 1 }
