# The paper's scenario 3. Copy it, change it, and run: blstune reproduce FILE
# docs/reproduction.md lists the keys and the measures.
version: 1
name: scenario3
title: Delays against SCT load, beside 20% RC
network: a380
grow: sct
sct: 1:4:110 # flows per end system, as start:step:stop
rc: 10
bls: {bw: 0.46, lm: 22118, lr: 0}

# The paper's numbers, for comparison only. Nothing is computed from them.
statements:
  - {text: Load of 1 SCT flow per end system, measure: sct-load, at: 1, published: 0.4}
  - {text: Load of 110 SCT flows per end system, measure: sct-load, at: 110, published: 45}
  - {text: Load of 10 RC flows per end system, measure: rc-load, published: 20}
  - {text: SCT frames in the shortest sending window, measure: window-frames, published: 80}
  - {text: SCT load at which the RC bound levels off, measure: rc-knee, published: 14}
  - {text: SCT capacity of extended AFDX, measure: capacity, published: 19.5}
  - {text: SCT capacity of legacy AFDX, measure: capacity, of: legacy, published: 18.5}
