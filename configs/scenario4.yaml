# The paper's scenario 4. Copy it, change it, and run: blstune reproduce FILE
# docs/reproduction.md lists the keys and the measures.
version: 1
name: scenario4
title: Delays against RC load, beside 20% SCT
network: a380
grow: rc
sct: 47
rc: 1:2:39 # flows per end system, as start:step:stop
bls: {bw: 0.46, lm: 22118, lr: 0}

# The paper's numbers, for comparison only. Nothing is computed from them.
statements:
  - {text: Load of 1 RC flow per end system, measure: rc-load, at: 1, published: 2}
  - {text: Load of 39 RC flows per end system, measure: rc-load, at: 39, published: 80}
  - {text: Load of 47 SCT flows per end system, measure: sct-load, published: 20}
  - {text: RC load at which the SCT bound levels off, measure: sct-knee, published: 20}
  - {text: SCT bound once it has levelled off, measure: sct-delay, at: 39, published: 2}
  - {text: RC bound of legacy AFDX at 10% RC, measure: rc-delay, of: legacy, at: 5, published: 1.5}
  - {text: RC bound of extended AFDX at 10% RC, measure: rc-delay, at: 5, published: 0.9}
  - {text: Fall in the RC bound at 10% RC, measure: rc-gain, at: 5, published: 40}
  - {text: Fall in the RC bound at 2% RC, measure: rc-gain, at: 1, published: 74}
  - {text: RC capacity of extended AFDX, measure: capacity, published: 22.5}
  - {text: RC capacity of legacy AFDX, measure: capacity, of: legacy, published: 18.5}
