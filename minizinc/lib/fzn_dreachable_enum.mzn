include "secateur.mzn";

predicate fzn_dreachable(array[int] of int: from, array[int] of int: to, var int: r,
        array[int] of var bool: ns, array[int] of var bool: es) =
    secateur_rooted(from, to, r, ns, es, false);
