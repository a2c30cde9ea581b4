"""The instances that the search was tuned on, and the value that each gap is taken against."""

from quality import families
from quality.families import Case, best_known, optima


def pace(track: int, values: str) -> list[Case]:
    """Every tenth file of a track. The tracks use the same names, so the folder tells them apart."""
    files = (f"*{track}/instance{number:03}.gr" for number in range(5, 200, 10))
    return optima(families.STEINER[track], dict(zip(files, map(float, values.split()), strict=True)))


CASES = [
    *optima(
        families.CVRP_SMALL,
        {
            "P-n16-k8.vrp": 450,
            "E-n22-k4.vrp": 375,
            "B-n31-k5.vrp": 672,
            "A-n32-k5.vrp": 784,
            "A-n37-k5.vrp": 669,
            "P-n40-k5.vrp": 458,
            "B-n45-k5.vrp": 751,
            "E-n51-k5.vrp": 521,
        },
    ),
    *optima(families.CVRP, {"A-n80-k10.vrp": 1763, "M-n101-k10.vrp": 820}),
    *best_known(
        families.CVRP,
        {
            "X-n101-k25.vrp": 27591,
            "X-n200-k36.vrp": 58578,
            "X-n303-k21.vrp": 21736,
            "X-n502-k39.vrp": 69226,
            "X-n1001-k43.vrp": 72355,
        },
    ),
    *best_known(
        families.VRPTW,
        {"C104.txt": 822.9, "R102.txt": 1466.6, "R201.txt": 1143.2, "RC101.txt": 1619.8, "RC204.txt": 783.5},
    ),
    *best_known(
        families.TSPTW,
        {"rc_203.2.txt": 784.1583, "rc_204.1.txt": 878.6402, "rc_208.1.txt": 789.2479},
    ),
    *best_known(
        families.ORIENTEERING,
        {
            "eil101-gen2-50.oplib": 3655,
            "kroA150-gen3-50.oplib": 5019,
            "pr299-gen2-50.oplib": 9112,
            "rd400-gen2-50.oplib": 13442,
        },
    ),
    *optima(
        families.PRICING,
        {"RC101.txt": -727, "R105.txt": -1222, "RC105.txt": -904, "C105.txt": -1371},
    ),
    *optima(
        families.TSP,
        {
            "kroA200.tsp": 29368,
            "ts225.tsp": 126643,
            "lin318.tsp": 42029,
            "rd400.tsp": 15281,
            "pcb442.tsp": 50778,
            "att532.tsp": 27686,
            "u574.tsp": 36905,
            "rat783.tsp": 8806,
            "pr1002.tsp": 259045,
            "pr2392.tsp": 378032,
        },
    ),
    *optima(
        families.TSP_LARGE,
        {"fnl4461.tsp": 182566, "rl5915.tsp": 565530, "rl11849.tsp": 923288},
    ),
    *best_known(
        families.SOP,
        {"ft53.2.sop": 8026, "ry48p.3.sop": 19894, "kro124p.3.sop": 49499},
    ),
    *optima(
        families.PRIZE_TREE,
        {
            "K400.1.stp": 490771,
            "P400.1.stp": 2808440,
            "C13-A.stp": 236,
            "C18-B.stp": 113,
            "D15-A.stp": 1042,
            "D15-B.stp": 1108,
        },
    ),
    *optima(
        families.HEAVIEST_PIECE,
        {
            "lymphoma.stp": 70.16631,
            "metabol_expr_mice_1.stp": 544.948148,
            "MWCS-I-D-n-1000-a-0.6-d-0.25-e-0.25.stp": 931.538552,
            "MWCS-I-D-n-750-a-1-d-0.5-e-0.25.stp": 403.177763,
        },
    ),
    *pace(
        1,
        "15 3438 1754 581 823 311 508 5250 20 399 847 210 1801464 9143 2300245 13655 5218 2800379 3300513 54",
    ),
    *pace(
        2,
        "764269099 1341 22481625 114650399 25700 2200557 3194670 4901968 161674316 164685074 "
        "160756854 2700441 6923 228031092 3300513 750 2500828 8883 230639115 1244",
    ),
]
