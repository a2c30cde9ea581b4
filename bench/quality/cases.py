"""All instances of the group `quality`."""

from quality import held_out, tuned

CASES = [*held_out.CASES, *tuned.CASES]
