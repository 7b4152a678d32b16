# The paper's scenario 1. Copy it, change it, and run: blstune reproduce FILE
# docs/reproduction.md lists the keys and the measures.
version: 1
name: scenario1
title: How much SCT fits beside 3% RC
network: a380
grow: sct
sct: 28.7%
rc: 3%
bls: {bw: 0.90, lm: 10240, lr: 0}

# The paper's numbers, for comparison only. Nothing is computed from them.
statements:
  - {text: SCT capacity of legacy AFDX, measure: capacity, of: legacy, published: 28.7}
  - {text: SCT capacity of extended AFDX, measure: capacity, published: 43}
  - {text: Gain over the starting load, measure: gain-over-start, published: 50}
  - {text: Gain over legacy AFDX's own capacity, measure: gain-over-legacy}
