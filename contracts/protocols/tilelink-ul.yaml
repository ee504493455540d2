version: 1
protocols:
  tilelink-ul:
    title: TileLink-UL
    requester:
      [
        avalid,
        aopcode|abitsopcode,
        aparam|abitsparam,
        asize|abitssize,
        asource|abitssource,
        aaddress|abitsaddress,
        amask|abitsmask,
        adata|abitsdata,
        dready,
      ]
    responder: [aready, dvalid, dopcode|dbitsopcode, dsize|dbitssize, dsource|dbitssource, ddata|dbitsdata]
    recognise: [[avalid, aopcode, asource]]
    assume:
      # A message begins no sooner than the edge after reset.
      - "!avalid || $past(1'b1)"
      # Beats are not counted, so a partner answers nothing once it has been sent a message of several.
      - "!dvalid || !(avalid && asize > $clog2($bits(amask)) || $past(1'b1, 1, avalid && asize > $clog2($bits(amask))))"
    channels:
      a:
        valid: avalid
        ready: aready
        data: [aopcode, aparam, asize, asource, aaddress, amask, adata]
        strobes: { adata: "aopcode < 2" }
        id: asource
        # Puts and gets of one beat. Counting the sources up keeps those in flight apart.
        legal:
          - "aopcode inside {0, 1, 4}"
          - "asize <= $clog2($bits(amask))"
          - "asource == $past(asource + 1'b1, 1, avalid && aready)"
        hold: false
        dependsOnReady: earlier
      d:
        valid: dvalid
        ready: dready
        data: [dopcode, dsize, dsource, ddata]
        strobes: { ddata: "dopcode == 1" }
        id: dsource
        legal: ["dsize <= $clog2($bits(ddata) / 8)"]
        answers: a
        hold: false
        dependsOnReady: earlier
