# The most accurate multi-stage linear program.
extends: paper
