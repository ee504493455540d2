# How port names are read. A name is cut into lower-case words at `_`, `.` and changes of case.
# A repository adds to these under `naming` in its config.

# Words that only give a port's direction.
directionSuffixes: [i, o, io, ni, "no", si, so, di, do, ci, co, ri, rbi, sbi, sbo]
directionPrefixes: [i, o]
# Words that may give a direction, or name a channel: `valid_in` pairs with `ready_out` if there is no `ready_in`.
sideWords: [in, out]
# Words that tell the two struct ports of one bus apart, as in `slv_req_i` and `slv_resp_o`.
structRoles: [req, reqs, rsp, rsps, resp, resps, request, response, h2d, d2h, m2s, s2m, mosi, miso]
# A struct port is taken apart if a one-bit field ends in one of these words, or if it has all the fields of one list.
handshakeWords: [valid, vld, ready, rdy, gnt, v, psel, pready, cyc, hready]
# OBI's request is a lone `req` beside its payload `a`.
handshakeFields: [[req, a]]
# After a protocol's name for a signal, these make it another signal, as in `valid_n`.
invertingWords: ["n", b, l]
# `wvalid` is read as `w` and `valid`.
fusedPrefixes: [a, ar, aw, b, d, i, m, o, r, s, t, w]
fusedWords: [valid, vld, ready, rdy, data, addr, last]

# A port that starts with a channel's prefix is its payload, unless one of these words follows the prefix.
statusWords:
  [
    ack,
    active,
    afull,
    almost,
    aempty,
    avail,
    available,
    busy,
    cfg,
    clk,
    clock,
    cnt,
    conf,
    config,
    count,
    counter,
    credit,
    credits,
    depth,
    done,
    empty,
    en,
    enable,
    fifo,
    fill,
    free,
    full,
    gnt,
    grant,
    hold,
    idle,
    irq,
    level,
    lvl,
    mode,
    occupancy,
    outstanding,
    overflow,
    overrun,
    pause,
    pending,
    ptr,
    qd,
    rdy,
    ready,
    req,
    reset,
    room,
    rst,
    space,
    stall,
    stat,
    state,
    status,
    sync,
    underflow,
    underrun,
    usage,
    used,
    valid,
    vld,
    wait,
    watermark,
    wm,
  ]
# Without a prefix, or without a ready, only a port that ends in one of these words is payload.
payloadWords:
  [addr, address, bits, dat, data, dest, eof, eop, id, keep, last, msg, payload, result, sof, sop, strb, tag, user]
# An output that ends in one of these words, and whose registers all decide valid, is a pointer and no payload.
pointerWords: [id, idx, index]
# A payload's bytes count only where this port of the same channel has their bit set.
strobeWords: [keep, strb, be]

# A channel whose prefix ends in a word on the right responds to the one whose prefix has a word on the left instead.
answers:
  - { requests: [req, request, cmd], responses: [rsp, resp, response] }

# Clocks whose names differ only in these words are one clock, before and after a gate.
gatingWords: [gated, ungated, nogate, free, active, always, "on"]

# Patterns for a whole word. `ack` and `lock` are no clocks, and `first` and `burst` no resets.
clock: "^.*(clk|clock|(?<![aeiou])ck)\\d*$|^(clk|clock).*$"
reset: "^[a-z]{0,4}((?<!fi|bu|wo)rst|reset)[nbl]?\\d*$|^(por|porn|porb)$"
# `clken` and `clk_en` are no clocks, and `rst_done` is no reset.
clockEnable: "^(clk|clock)en"
afterClockOrReset: "^(en|ena|enable|sel|gate|div|done|ack|val|value|valid|ready)$"
enable: "^(en|ena|enable|ce|cke)$"
highWhenIdle: "^[a-z]{0,2}empty$"
# An input that lets a module go on while it is high.
goesAhead: "^(en|ena|enable|ce|cke|done|ack|acknowledge|release|finish|finished)$"
# A flag in a payload that ends a packet, and one that says that more is to come.
endsPacket: "^([twr]?last|eop|eof|eot|end|endofpacket|tail)$"
continuesPacket: "^(more|lock|locked)$"
# A condition that only resets or clears, and is not blamed for a choice.
# `rst` may be fused with more, as in `sysrstn`, but it is also a part of `first`, `burst`, `rstate` and `wrstrb`.
resetCondition: "(?<!fi|bu|wo)rst(?!a|ep|op|or|r|b\\w)|reset|clear|clr|flush"
# Patterns for a whole name, with its direction suffix.
# The data of a TileLink channel that stands alone. It ends in `data`, and has the channel's letter as a word.
tileLinkData: "_[a-d]_bits_data$"
# A module that is only ever simulated.
bench: "^tb_|_(tb|testbench|bfm)$"
# A register that lets software reset the module.
softReset: "(^|[_.])(sw|soft|software)_?(rst|reset)_?[nb]?(_q|_r|_reg)?$"
# In the middle of a name other than a reset's, `b` is a side or a channel, as in `port_b_ptr`.
activeLow: "(_(n|l|ni|nb|rbi|sbi)|(rst|reset|por)_?(n|b|l|ni|nb|rbi|sbi))\\d*(_|$)|_b\\d*(_(i|o|in|q|r|reg|sync))?$|(^|_)n_?a?(rst|reset)"

# A one-bit input with one of these words may be a flush. It is held inactive only if it also clears the module.
inactiveWords:
  [
    abort,
    branch,
    jump,
    redirect,
    mispredict,
    invalidate,
    inval,
    restart,
    cancel,
    clear,
    clr,
    flush,
    kill,
    squash,
    scan,
    scanmode,
    scanen,
    test,
    testmode,
    testen,
    dft,
    bist,
    mbist,
  ]

# So are these, though in a channel they are payload: an error from elsewhere may call a request off.
errorWords: [err, error, fault]

# For `infer`: one-bit inputs that may start a static schedule, likeliest first, and outputs that may mark its result.
startWords: [go, start, valid, vld, launch, trigger, strobe, stb, load, en, enable, we]
doneWords: [done, valid, vld, finish, finished, complete, strobe, stb]

# In TL-Verilog, a one-bit output with one of these words tells when the plain outputs beside it mean something.
flagWords:
  [
    valid,
    vld,
    val,
    v,
    done,
    finish,
    finished,
    complete,
    ready,
    rdy,
    ok,
    ack,
    req,
    strobe,
    stb,
    en,
    enable,
    we,
    wen,
    wr,
    write,
    push,
    load,
    start,
    go,
  ]

# Patterns for a word in the name of a state, for FSMs that no contract lists.
# A state that is meant to last until reset.
finalStates: "^(err|fail|fault|fatal|halt|hlt|done|finish|final|complet|lock|dead|die|termin|invalid|illegal|scrap|escalat|alert|alarm|trap|panic|crash|abort|stopped|tripped|triggered|fired|seen|shutdown|disabled|hang|hung|stuck|park|frozen|freeze|kill|broken|bad|success|timeout|tamper|sink|exit)|(error|halt|done|locked)$|^(end|ended|fin|pass|passed|off|over|post)$"
# So is one that stops, unless another starts: then the two are parts of a frame.
stopStates: "^stop$"
startStates: "^start$"
# A pattern for the whole name of a state that is final whatever its other words.
foreverStates: "for_?ever"
# A state that waits for something, such as `WAIT_LOCK`, is not final whatever its other words.
waitingStates: "^(wait|waiting|await|check|poll|send|clear)$"
# An FSM that starts in such a state may run only once.
bootStates: "^(init|reset|rst|por|power|pwr|boot|start|wait|cold|off)"
# An FSM that starts in such a state is meant to come back to it.
idleStates: "idle$"
# Where an FSM that never comes back may stay.
workingStates: "^(run|running|active|ready|normal|operational|operate|up|on|enabled|live|steady|stable|idle|ok|good|valid|configured|initiali[sz]ed|booted|started|synced|aligned|stream|streaming|passthrough|work|working)$"

# The files in `protocols/`, in the order in which they may claim ports.
protocols:
  [
    axi4,
    axi4-lite,
    axi-stream,
    apb,
    ahb-lite,
    wishbone-pipelined,
    wishbone-classic,
    tilelink-ul,
    obi,
    avalon-mm,
    avalon-st,
    decoupled,
    valid-yumi,
  ]

# For a pattern of module names, the file in `vendor/` that describes those modules when they have no source.
vendors: { "^xpm_(memory|fifo)_": xilinx, "^(altsyncram|[sd]cfifo)$": intel }

# Handshakes that only a naming convention identifies, tried in order on the ports that no protocol claims.
handshakes:
  - { title: ready-and-valid, valid: [v, valid], ready: [readyand], hold: false, dependsOnReady: never }
  # With `ready_param`, a parameter chooses between this and ready-and-valid, so the weaker rule holds.
  - { title: ready-then-valid, valid: [v, valid], ready: [readythen, readyparam], hold: false, readyLatency: 0 }
  - { title: ready-then-valid, valid: [v], ready: [ready], hold: false, readyLatency: 0 }
  # Arbiters share these names with memory buses, and their requests may be withdrawn.
  - { title: request/grant, valid: [req], ready: [gnt], hold: false, carriesData: false, answeredBy: r }
  - { title: valid/ready, valid: [valid, vld], ready: [ready, rdy], readyOptional: true }
  - { title: valid/ready, valid: [val], ready: [rdy] }
