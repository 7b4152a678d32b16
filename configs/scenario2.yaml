# The paper's scenario 2. Copy it, change it, and run: blstune reproduce FILE
# docs/reproduction.md lists the keys and the measures.
version: 1
name: scenario2
title: How much RC fits beside 28.7% SCT
network: a380
grow: rc
sct: 28.7%
rc: 3%
bls: {bw: 0.65, lm: 35840, lr: 0}

# The paper's numbers, for comparison only. Nothing is computed from them.
statements:
  - {text: RC capacity of extended AFDX, measure: capacity, published: 13}
  - {text: Gain over the starting load, measure: gain-over-start, published: 333}
  - {text: Gain over legacy AFDX's own capacity, measure: gain-over-legacy}
