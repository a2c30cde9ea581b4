include "secateur.mzn";

predicate fzn_table_bool(array[int] of var bool: x, array[int, int] of bool: t) =
    if length(x) = 0 then true else secateur_table([v | v in x], [cell | cell in t]) endif;
