# What the paper compares itself with: one linear program, whose step limit never binds.
extends: paper
correction: { step-limit-kw: 1000000000 }
stages:     { max: 1 }
