lumr_layer(solvers BELOW coarse)
