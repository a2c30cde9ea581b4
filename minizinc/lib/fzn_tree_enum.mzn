include "secateur.mzn";

predicate fzn_tree(array[int] of int: from, array[int] of int: to, var int: r,
        array[int] of var bool: ns, array[int] of var bool: es) =
    ns[r] /\ secateur_tree(secateur_nodes(from, ns), secateur_nodes(to, ns), ns, es);
