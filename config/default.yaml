# The most accurate multi-stage linear program.
input:       { use: profile }
phases:      { use: equal }
power-flow:  { use: native }
sensitivity: { use: analytic }
correction:  { use: weighted-lp }
solver:      { use: highs }
calibration: { use: regression }
screening:   { use: residuals }
audit:       { use: physics }
topology:    { use: hypotheses }
stages:      { max: 20, tolerance-kw: 0.25, linearise: prior, recent-steps: 2 }
