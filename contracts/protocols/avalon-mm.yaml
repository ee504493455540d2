version: 1
protocols:
  avalon-mm:
    title: Avalon-MM
    requester: [read, write, chipselect, address|addr, byteenable, writedata, burstcount]
    responder: [waitrequest, readdatavalid, readdata, writeresponsevalid]
    recognise: [[read, waitrequest], [write, waitrequest], [read, readdatavalid]]
    defaults: { read: 0, write: 0, chipselect: 1, waitrequest: 0, byteenable: "1'b1" }
    assume:
      - "!read || !write"
      - condition: chipselect || !(read || write)
        simplification: the environment reads and writes only with `chipselect`
    channels:
      reading:
        valid: chipselect && read
        ready: "!waitrequest"
        len: burstcount - 1'b1
        legal: ["burstcount > 0 && burstcount <= 1 << $bits(burstcount) - 1"]
        dependsOnReady: any
      writing:
        valid: chipselect && write
        ready: "!waitrequest"
        legal:
          - condition: burstcount == 1
            simplification: the environment makes no write bursts
        dependsOnReady: any
      command:
        valid: chipselect && (read || write)
        ready: "!waitrequest"
        data: [address, byteenable, writedata, burstcount]
        # The later beats of a write burst need neither address nor count.
        strobes:
          address: read || $bits(burstcount) == 1
          burstcount: read
          writedata: byteenable & {$bits(byteenable){write}}
        dependsOnReady: any
      response: { valid: readdatavalid, data: [readdata], answers: reading, burstOf: reading, latency: { min: 1 } }
      written: { valid: writeresponsevalid, answers: writing, latency: { min: 1 }, unconfirmed: true }
