# The default pipeline with Gaussian costs in place of the linear program.
input:       { use: hourly-average }
phases:      { use: equal }
power-flow:  { use: native }
sensitivity: { use: analytic }
correction:  { use: least-squares }
solver:      { use: highs }
stages:      { max: 20, tolerance-kw: 0.05, linearise: prior }
