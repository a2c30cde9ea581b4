include "secateur.mzn";

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: invf) =
    secateur_inverse(f, invf, secateur_first(index_set(f)), secateur_first(index_set(invf)));
