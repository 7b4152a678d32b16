# The case study of Finzi, Mifdaoui, Frances and Lochin, "Incorporating TSN/BLS
# in AFDX for Mixed-Criticality Avionics Applications": a ring of four switches
# with 16 end systems each. Every switch port carries 16 x count flows of a class.
version: 1
name: a380
afdx: true
load_by: count

link_rate: 1Gbps
switch_latency: 1us
overhead: 0B

end_systems: [A0..15, B0..15, C0..15, D0..15]
switches: [SWA, SWB, SWC, SWD]
links:
  - {from: SWA, to: [A0..15, SWB]}
  - {from: SWB, to: [B0..15, SWC]}
  - {from: SWC, to: [C0..15, SWD]}
  - {from: SWD, to: [D0..15, SWA]}

classes:
  SCT: {count: 47, mfs: 64B, bag: 2ms}
  RC: {count: 10, mfs: 320B, bag: 2ms}
  BE: {count: 1, mfs: 1024B, bag: 8ms, jitter: 0.5ms}

# Each end system sends every class to eight end systems on each neighbouring switch.
flows:
  - {class: [SCT, RC, BE], from: [A0..7, C0..7], to: [B0..7, D0..7]}
  - {class: [SCT, RC, BE], from: [A8..15, C8..15], to: [B8..15, D8..15]}
  - {class: [SCT, RC, BE], from: [B0..7, D0..7], to: [A0..7, C0..7]}
  - {class: [SCT, RC, BE], from: [B8..15, D8..15], to: [A8..15, C8..15]}
