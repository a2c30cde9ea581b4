include "secateur.mzn";

predicate fzn_table_int(array[int] of var int: x, array[int, int] of int: t) =
    if length(x) = 0 then true else secateur_table([v | v in x], [cell | cell in t]) endif;
