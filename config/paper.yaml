# The estimator as published, on the native power flow.
input:       { use: hourly-average, weeks: 8 }
phases:      { use: impedance-clusters }
power-flow:  { use: native }
# The paper perturbs each power in turn. `analytic` gives the same derivatives at a small part of the cost;
# `use: perturbation` does it the paper's way.
sensitivity: { use: analytic }
correction:  { use: paper-lp, step-limit-kw: 1 }
solver:      { use: highs }
calibration: { use: none }
screening:   { use: none }
audit:       { use: none }
topology:    { use: none }
stages:      { max: 20, tolerance-kw: 0.01 }
