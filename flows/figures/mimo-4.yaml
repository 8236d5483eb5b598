title: "Khaleel and Basar, Fig. 4: RIS-Alamouti"
description: "Against classical Alamouti and the blind access point. With BPSK the symbol error rate is the BER."
flow: alamouti
set: {theory: true, uses: 8}
sweep: {snr_db: "60:2.5:105"}
stop: {precision: 0.02, max_trials: 2e7}
plot: {show: [ser], ymin: 1e-6}
curves:
  - {name: "RIS-Alamouti, N = 16", set: {elements: 16}}
  - {name: "RIS-Alamouti, N = 32", set: {elements: 32}}
  - {name: "RIS-Alamouti, N = 64", set: {elements: 64}}
  - {name: "RIS-Alamouti, N = 128", set: {elements: 128}}
  - {name: Classical Alamouti, flow: alamouti-classical}
  - {name: "Blind access point, N = 64", flow: blind-ap}
