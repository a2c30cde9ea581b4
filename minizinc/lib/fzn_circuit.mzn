include "secateur.mzn";

predicate fzn_circuit(array[int] of var int: x) = secateur_circuit(x, secateur_first(index_set(x)));
