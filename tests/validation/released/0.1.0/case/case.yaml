# Simulated by MSLP: nothing here was measured. Seed 1, solar share 0, demand scaled by 1.
# True line lengths differ from the network's by 8%; meter errors are 1 times the usual.
network: 'network/street.dss'
meters: meters.csv
history: history.csv
readings: readings.csv
time-zone: UTC
from: 2025-03-17T00:00:00Z
to: 2025-03-17T03:00:00Z
step: 15min
