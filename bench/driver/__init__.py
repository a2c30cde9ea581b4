"""Runs secateur and its peers on the same instances, compares their answers and reports the times."""
