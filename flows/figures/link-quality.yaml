title: BER against the quality of the control link
description: The papers assume an ideal link. With lost updates or flipped bits, it soon sets the BER.
set: {phase_bits: 2, uses: 16}
stop: {errors: 1000, max_trials: 2e6}
curves:
  - {name: "Beamforming, -26 dB", flow: beamforming, set: {snr_db: -26}}
  - {name: "RGNIM, 26 dBm", flow: rgnim, set: {power_dbm: 26}}
  - {name: "RIS-Alamouti, 86 dB", flow: alamouti, set: {snr_db: 86}}
  - {name: "K-means, 10 dB", flow: kmeans, set: {snr_db: 10}}
panels:
  - title: Lost updates
    sweep: {ris.update_loss: [1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 3e-3, 1e-2, 3e-2, 0.1, 0.3]}
    plot: {xlabel: Share of updates lost, xscale: log}
  - title: Bit errors in a pattern
    set: {uses: 4}
    sweep: {ris.pattern_ber: [1e-5, 1e-4, 1e-3, 3e-3, 1e-2, 3e-2, 0.1, 0.3]}
    plot: {xlabel: BER of the control link, xscale: log}
