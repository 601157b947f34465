"""Dense code for flow analysis, the optimiser and the analysis of a whole program."""
