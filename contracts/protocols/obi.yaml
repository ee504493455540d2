# The second spellings are those of PULP's structs.
version: 1
protocols:
  obi:
    title: OBI
    requester: [req, addr|aaddr, we|awe, be|abe, wdata|awdata, aid|aaid, rready]
    responder: [gnt, rvalid, rdata|rrdata, err|rerr, rid|rrid]
    recognise: [[req, gnt, rvalid, addr]]
    # A bit mask in place of byte enables marks an SRAM port, which need not hold its requests.
    unless: [wmask]
    defaults: { rready: 1, we: 0, be: "1'b1", err: 0 }
    optionalFields: [rready]
    channels:
      a:
        valid: req
        ready: gnt
        data: [addr, we, be, wdata, aid]
        strobes: { wdata: "be & {$bits(be){we}}" }
        id: aid
      r:
        valid: rvalid
        ready: rready
        data: [rdata, err, rid]
        # A response does not show whether it is to a read, so `rdata` counts only while there has been no write.
        strobes: { rdata: "!err && !$past(1'b1, 1, req && gnt && we)" }
        id: rid
        inOrder: true
        answers: a
        latency: { min: 1 }
