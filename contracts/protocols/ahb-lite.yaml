# A subordinate has the bus's `hready` as an input and its own as an output; a manager has only the one.
version: 1
protocols:
  ahb-lite:
    title: AHB-Lite
    requester: [hwrite, hsel|hselx, htrans, haddr, hsize, hburst, hprot, hwdata, hreadyin|hready]
    responder: [hready|hreadyout|hreadyresp, hrdata, hresp]
    recognise: [[hwrite, htrans, hready]]
    defaults: { hsel: 1, hreadyin: 1, hresp: 0, hsize: 2 }
    assume:
      - condition: hreadyin == hready
        simplification: no other subordinate stalls the bus
      - hready || $past(hsel && htrans >= 2, 1, hreadyin && hready)
      - condition: htrans inside {0, 2}
        simplification: the environment makes only single transfers
      - condition: hresp == 0
        simplification: the environment reports no errors
    channels:
      address:
        valid: hsel && htrans >= 2
        ready: hreadyin && hready
        data: [haddr, hwrite, hsize, hburst, hprot]
        legal:
          - condition: hburst == 0
            simplification: the environment makes only single transfers
          - hsize <= $clog2($bits(hwdata) / 8)
        cancel: hresp
        dependsOnReady: any
      data:
        valid: $past(hsel && htrans >= 2, 1, hreadyin && hready)
        ready: hreadyin && hready
        data: [hwdata]
        # A narrow transfer leaves some lanes open.
        strobes: { hwdata: "$past(hwrite && 8 << hsize == $bits(hwdata), 1, hreadyin && hready)" }
        readyAnswers: true
        dependsOnReady: any
      response:
        valid: hready && $past(hsel && htrans >= 2, 1, hreadyin && hready)
        data: [hrdata]
        strobes: { hrdata: "!hresp && $past(!hwrite, 1, hreadyin && hready)" }
