version: 1
input:
  use: released
  hours: 12
phases:
  use: released
power-flow:
  use: native
sensitivity:
  use: released
correction:
  use: released
solver:
  use: highs
  library: null
calibration:
  use: released
screening:
  use: released
stages:
  max: 20
  tolerance-kw: 0.25
  linearise: prior
  recent-steps: 2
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
  pipeline: default
  from: 2025-03-17T00:00:00Z
  to: 2025-03-17T03:00:00Z
  plugins:
    input: { name: released, version: '1.0.0' }
    phases: { name: released, version: '1.0.0' }
    power-flow: { name: native, version: '0.1.0' }
    sensitivity: { name: released, version: '1.0.0' }
    correction: { name: released, version: '1.0.0' }
    solver: { name: highs, version: '0.1.0' }
    calibration: { name: released, version: '1.0.0' }
    screening: { name: released, version: '1.0.0' }
  inputs:
    - { file: '/srv/feeders/street/case.yaml', sha256: '40646f9d79d0632e3152eeef3573148d58082097b9a702c1e0c9c5c2e05b76f1' }
    - { file: '/srv/feeders/street/network/street.dss', sha256: 'b3b3b9391f56aa95332d4d87331097225dd25254cb472ee860588a8cd8b63542' }
    - { file: '/srv/feeders/street/meters.csv', sha256: '11e97fc3af7529d7a2b74ee83e5e4d7bc8d5b1e0fa774c182afcc34c2f60dd37' }
    - { file: '/srv/feeders/street/history.csv', sha256: '2a746782220fef9a91db3230779919f1af38f7c41180bd81e8eb527516fc1272' }
    - { file: '/srv/feeders/street/readings.csv', sha256: '3048c40d3393ed77c78c09e70c18f3e9806bf18134db6cfde4027a4c66e0a929' }
