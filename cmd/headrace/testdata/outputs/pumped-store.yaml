pumped_store: {volume_m3: 100000, head_m: 200, capacity_kw: 5000, generating_efficiency: 0.9, pumping_efficiency: 0.88}
