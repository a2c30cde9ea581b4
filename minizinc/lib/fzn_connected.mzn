include "secateur.mzn";

predicate fzn_connected(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es) =
    exists(ns) /\ secateur_connected(secateur_nodes(from, ns), secateur_nodes(to, ns), ns, es);
