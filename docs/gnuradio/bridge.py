#!/usr/bin/env python3
"""A GNU Radio 3.10 flowgraph between risflow's ZeroMQ streams and a radio.

    sdr-tx -> --send address -> transmitter ... receiver -> --receive address -> sdr-rx

The radio "model" is GNU Radio's channel model, for trying the link with no hardware. It is the only one
that has been run. See docs/radio.md.
"""
import argparse
import signal
import threading
from typing import Any

from gnuradio import gr, zeromq

SOCKETS = {
    "push-pull": (zeromq.pull_source, zeromq.push_sink),
    "pub-sub": (zeromq.sub_source, zeromq.pub_sink),
    "req-rep": (zeromq.req_source, zeromq.rep_sink),
}
PLUTO_BUFFER = 8192


def transmitter(args: argparse.Namespace) -> Any:
    if args.radio == "usrp":
        from gnuradio import uhd
        usrp = uhd.usrp_sink(args.device, uhd.stream_args(cpu_format="fc32", channels=[0]), "")
        return tune_usrp(usrp, args, args.tx_gain_db)
    from gnuradio import iio
    pluto = iio.fmcomms2_sink_fc32(args.device or iio.get_pluto_uri(), [True, True], PLUTO_BUFFER, False)
    pluto.set_attenuation(0, 89.75 - args.tx_gain_db)  # so that 0 dB is the weakest, as on a USRP
    return tune_pluto(pluto, args)


def receiver(args: argparse.Namespace) -> Any:
    if args.radio == "usrp":
        from gnuradio import uhd
        usrp = uhd.usrp_source(args.device, uhd.stream_args(cpu_format="fc32", channels=[0]))
        return tune_usrp(usrp, args, args.rx_gain_db)
    from gnuradio import iio
    pluto = iio.fmcomms2_source_fc32(args.device or iio.get_pluto_uri(), [True, True], PLUTO_BUFFER)
    pluto.set_gain_mode(0, "manual")  # automatic gain would undo what the surface does
    pluto.set_gain(0, args.rx_gain_db)
    pluto.set_quadrature(True)
    pluto.set_rfdc(True)
    pluto.set_bbdc(True)
    return tune_pluto(pluto, args)


def tune_usrp(usrp: Any, args: argparse.Namespace, gain_db: float) -> Any:
    usrp.set_samp_rate(args.sample_rate_hz)
    usrp.set_center_freq(args.frequency_hz, 0)
    usrp.set_gain(gain_db, 0)
    return usrp


def tune_pluto(pluto: Any, args: argparse.Namespace) -> Any:
    pluto.set_len_tag_key("")
    pluto.set_frequency(int(args.frequency_hz))
    pluto.set_samplerate(int(args.sample_rate_hz))
    pluto.set_filter_params("Auto", "", 0, 0)
    return pluto


def channel_model(args: argparse.Namespace) -> Any:
    from gnuradio import channels
    # Symbols and pulses have unit energy, so Es/N0 is one over the variance of a sample's noise.
    return channels.channel_model(
        noise_voltage=10 ** (-args.snr_db / 20), frequency_offset=args.carrier_offset,
        epsilon=1 / (1 + args.clock_ppm * 1e-6), taps=[0.6 + 0.8j], noise_seed=1)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("radio", choices=["usrp", "pluto", "model"])
    parser.add_argument("--send", metavar="ADDRESS", help="the address that sdr-tx binds, such as tcp://127.0.0.1:5555")
    parser.add_argument("--receive", metavar="ADDRESS", help="the address to bind for sdr-rx or a radio meter")
    parser.add_argument("--sockets", choices=SOCKETS, default="push-pull")
    real = parser.add_argument_group("usrp and pluto")
    real.add_argument("--device", default="", help="UHD's device arguments, or the Pluto's URI")
    real.add_argument("--frequency-hz", type=float, help="required: a frequency on which you may transmit")
    real.add_argument("--sample-rate-hz", type=float, default=2.5e6)
    real.add_argument("--tx-gain-db", type=float, default=0)
    real.add_argument("--rx-gain-db", type=float, default=30)
    model = parser.add_argument_group("model")
    model.add_argument("--snr-db", type=float, default=10, help="Es/N0")
    model.add_argument("--carrier-offset", type=float, default=1e-3, help="cycles a sample")
    model.add_argument("--clock-ppm", type=float, default=20)
    args = parser.parse_args()
    if args.radio == "model" and not (args.send and args.receive):
        parser.error("the model needs both --send and --receive")
    if not (args.send or args.receive):
        parser.error("give --send, --receive or both")
    if args.radio != "model" and args.frequency_hz is None:
        parser.error("give --frequency-hz")
    return args


def main() -> None:
    args = parse_arguments()
    source, sink = SOCKETS[args.sockets]
    model = channel_model(args) if args.radio == "model" else None
    chains = []
    if args.send:
        chains.append((source(gr.sizeof_gr_complex, 1, args.send), model or transmitter(args)))
    if args.receive:
        chains.append((model or receiver(args), sink(gr.sizeof_gr_complex, 1, args.receive)))
    flowgraph = gr.top_block("risflow bridge")
    for chain in chains:
        flowgraph.connect(*chain)

    stop = threading.Event()
    for number in signal.SIGINT, signal.SIGTERM:
        signal.signal(number, lambda *_: stop.set())
    flowgraph.start()
    print("running; Ctrl-C stops", flush=True)
    while not stop.wait(0.2):
        pass
    flowgraph.stop()
    flowgraph.wait()


if __name__ == "__main__":
    main()
