"""How good the solutions to real jobs are at a time limit: the group `quality` of the benchmark."""
