# The paper's own tool chain: forecasts for the prior, OpenDSS for the power flow, and sensitivities by perturbation.
# It needs the DSS C-API library, named by DSS_CAPI_LIBRARY or by `library:` below; docs/networks.md says how to get it.
extends: paper
input:       { use: forecast }
power-flow:  { use: opendss }
sensitivity: { use: perturbation }
