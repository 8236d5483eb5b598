"""Bits a CPU second of other simulators on an uncoded link: source, mapper, noise, decisions and counting."""
import os
import time
from typing import Optional

import timing


def gnuradio_qam16(bits: int = 80_000_000) -> Optional[float]:
    """None if GNU Radio is not installed."""
    try:
        from gnuradio import analog, blocks, digital, fec, gr
    except ImportError:
        return None

    def rate() -> float:
        qam = digital.constellation_16qam().base()
        source, head = analog.random_uniform_source_b(0, 16, 1), blocks.head(gr.sizeof_char, bits // 4)
        add, count = blocks.add_cc(), fec.ber_bf(False)
        flowgraph = gr.top_block()
        flowgraph.connect(source, head, digital.chunks_to_symbols_bc(qam.points()), add,
                          digital.constellation_decoder_cb(qam), (count, 0), blocks.null_sink(gr.sizeof_float))
        flowgraph.connect(analog.noise_source_c(analog.GR_GAUSSIAN, 0.2), (add, 1))
        flowgraph.connect(head, (count, 1))
        began = time.process_time()
        flowgraph.run()
        return bits / (time.process_time() - began)
    return max(rate() for _ in range(timing.REPEATS))


def aff3ct(binary: str, modulation: str, rayleigh: bool) -> float:
    """With its FAST source, channel and modem, at the best of some frame sizes."""
    modem = ["--mdm-type", "BPSK"] if modulation == "bpsk" else ["--mdm-type", "QAM", "--mdm-bps", "4"]
    channel = ["--chn-type", "RAYLEIGH" if rayleigh else "AWGN"]
    bits = 1 << (29 if modulation == "bpsk" else 27)

    def rate(frame: int) -> float:
        command = [os.path.abspath(binary), "-C", "UNCODED", "-K", str(frame), "-m", "4", "-M", "4", "-t", "1",
                   "--src-implem", "FAST", "--chn-implem", "FAST", "--mdm-implem", "FAST", *modem, *channel,
                   "--mnt-max-fe", str(bits), "--sim-max-fra", str(bits // frame), "--ter-freq", "0"]
        return bits / timing.once(command, folder=os.path.dirname(command[0])).cpu
    return max(rate(frame) for frame in (1024, 4096, 16384) for _ in range(2))
