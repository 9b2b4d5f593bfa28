# The default pipeline with least squares in place of the linear program.
extends: default
correction: { use: least-squares }
