"""Times GNU Radio on a recording of sdr-tx in QPSK, as the peer of BenchmarkReceiver.

    receiver.py FILE filter|receiver

prints the CPU seconds of all threads. "filter" is the matched filter alone. "receiver" adds gain control, symbol
timing, a Costas loop and decisions; it neither finds bursts nor counts errors.
"""
import sys
import time

from gnuradio import analog, blocks, digital, filter, gr


def main(path: str, kind: str) -> None:
    pulse = filter.firdes.root_raised_cosine(1, 4, 1, 0.35, 49)
    chain = [blocks.file_source(gr.sizeof_gr_complex, path), filter.fir_filter_ccf(1, pulse)]
    size = gr.sizeof_gr_complex
    if kind == "receiver":
        qpsk = digital.constellation_qpsk().base()
        chain += [
            analog.agc_cc(1e-4, 1, 1),
            digital.symbol_sync_cc(digital.TED_GARDNER, 4, 0.01, 1, 1, 0.01, 1, qpsk),
            digital.costas_loop_cc(0.02, 4),
            digital.constellation_decoder_cb(qpsk),
        ]
        size = gr.sizeof_char
    chain.append(blocks.null_sink(size))
    flowgraph = gr.top_block()
    flowgraph.connect(*chain)
    began = time.process_time()
    flowgraph.run()
    print(time.process_time() - began)


if __name__ == "__main__":
    main(*sys.argv[1:])
