version: 1
protocols:
  apb:
    title: APB
    requester: [psel|pselx, penable, paddr, pwrite, pwdata, pstrb, pprot]
    responder: [pready, prdata, pslverr]
    recognise: [[psel, penable]]
    defaults: { pready: 1, pslverr: 0, pwrite: 0, pstrb: "1'b1" }
    # `penable` may be shared by several responders, but many rely on having their own.
    assume:
      - condition: "!penable || psel"
        simplification: the environment raises `penable` only with this `psel`
    channels:
      request:
        valid: psel
        ready: penable && pready
        data: [paddr, pwrite, pwdata, pstrb, pprot]
        strobes: { pwdata: "pstrb & {$bits(pstrb){pwrite}}", pstrb: pwrite }
      setup: { valid: psel && !penable }
      access:
        { valid: psel && penable, ready: pready, answers: setup, latency: 1, readyAnswers: true, dependsOnReady: any }
      response:
        valid: psel && penable && pready
        data: [prdata, pslverr]
        strobes: { prdata: "!pwrite && !pslverr" }
