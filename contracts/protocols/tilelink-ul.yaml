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
      # Beats are not counted.
      - condition: "!dvalid || !(avalid && asize > $clog2($bits(amask)) || $past(1'b1, 1, avalid && asize > $clog2($bits(amask))))"
        simplification: the environment stops responding once it is sent a message of several beats
    channels:
      a:
        valid: avalid
        ready: aready
        data: [aopcode, aparam, asize, asource, aaddress, amask, adata]
        strobes: { adata: "aopcode < 2" }
        id: asource
        # Counting the sources up keeps those in flight apart.
        legal:
          - condition: "aopcode inside {0, 1, 4}"
            simplification: the environment sends only puts and gets
          - condition: "asize <= $clog2($bits(amask))"
            simplification: the environment sends only messages of one beat
          - condition: "asource == $past(asource + 1'b1, 1, avalid && aready)"
            simplification: the environment counts its source ids up
        hold: false
        dependsOnReady: earlier
      d:
        valid: dvalid
        ready: dready
        data: [dopcode, dsize, dsource, ddata]
        strobes: { ddata: "dopcode == 1" }
        id: dsource
        legal:
          - condition: "dsize <= $clog2($bits(ddata) / 8)"
            simplification: the environment sends only messages of one beat
        answers: a
        hold: false
        dependsOnReady: earlier
