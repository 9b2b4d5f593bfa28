version: 1
input:
  use: hourly-average
  weeks: 8
phases:
  use: impedance-clusters
power-flow:
  use: native
sensitivity:
  use: analytic
correction:
  use: paper-lp
  step-limit-kw: 1
  weight-a: 0.001
  weight-b: 0.001
  balance-cost: 10
  free-source: false
solver:
  use: highs
  library: null
calibration:
  use: none
screening:
  use: none
stages:
  max: 20
  tolerance-kw: 0.01
  linearise: each-stage
  recent-steps: 0
limits:
  nominal-volts: 0
  over-percent: 10
  under-percent: 10
  within-percent: 95
  max-over-percent: 10
  max-under-percent: 15
  unbalance-percent: 2
  loading-percent: 100
algebra: auto
run:
  format-version: 1
  mslp: '0.1.0'
  pipeline: paper
  from: 2025-03-17T00:00:00Z
  to: 2025-03-17T03:00:00Z
  plugins:
    input: { name: hourly-average, version: '0.1.0' }
    phases: { name: impedance-clusters, version: '0.1.0' }
    power-flow: { name: native, version: '0.1.0' }
    sensitivity: { name: analytic, version: '0.1.0' }
    correction: { name: paper-lp, version: '0.1.0' }
    solver: { name: highs, version: '0.1.0' }
    calibration: { name: none, version: '0.1.0' }
    screening: { name: none, version: '0.1.0' }
  inputs:
    - { file: '/srv/feeders/street/case.yaml', sha256: '40646f9d79d0632e3152eeef3573148d58082097b9a702c1e0c9c5c2e05b76f1' }
    - { file: '/srv/feeders/street/network/street.dss', sha256: 'b3b3b9391f56aa95332d4d87331097225dd25254cb472ee860588a8cd8b63542' }
    - { file: '/srv/feeders/street/meters.csv', sha256: '11e97fc3af7529d7a2b74ee83e5e4d7bc8d5b1e0fa774c182afcc34c2f60dd37' }
    - { file: '/srv/feeders/street/history.csv', sha256: '2a746782220fef9a91db3230779919f1af38f7c41180bd81e8eb527516fc1272' }
    - { file: '/srv/feeders/street/readings.csv', sha256: '3048c40d3393ed77c78c09e70c18f3e9806bf18134db6cfde4027a4c66e0a929' }
