include "secateur.mzn";

% As in MiniZinc's own definition, the tail of a chosen arc need not be chosen.
predicate fzn_dag(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es) =
    forall(e in index_set(es))(es[e] -> ns[to[e]]) /\
    secateur_dag(secateur_nodes(from, ns), secateur_nodes(to, ns), [true | n in ns], es);
