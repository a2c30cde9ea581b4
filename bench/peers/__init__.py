"""Other solvers, the instances that they read, and the checker of all answers."""
