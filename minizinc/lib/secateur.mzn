% What the globals come down to. A list's first node or place has the number `first`.
predicate secateur_circuit(array[int] of var int: x, int: first);
predicate secateur_subcircuit(array[int] of var int: x, int: first);
predicate secateur_inverse(array[int] of var int: f, array[int] of var int: g, int: first_of_f, int: first_of_g);
predicate secateur_table(array[int] of var int: x, array[int] of int: cells);

% Each arc has its ends chosen, and the nodes count from 0.
predicate secateur_connected(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es);
predicate secateur_tree(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es);
predicate secateur_dag(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es);
predicate secateur_dreachable(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es, int: root);
predicate secateur_dtree(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es, int: root);
predicate secateur_path(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es, var int: s, var int: t);
predicate secateur_dpath(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es, var int: s, var int: t);

function int: secateur_first(set of int: places) = if card(places) = 0 then 1 else min(places) endif;

function array[int] of int: secateur_nodes(array[int] of int: ends, array[int] of var bool: ns) =
    let { int: first = secateur_first(index_set(ns)) } in [node - first | node in ends];

% A root that is not fixed hangs from one more node.
predicate secateur_rooted(array[int] of int: from, array[int] of int: to, var int: r, array[int] of var bool: ns, array[int] of var bool: es, bool: is_tree) =
    let {
        int: first = secateur_first(index_set(ns));
        bool: is_known = if is_fixed(r) then fix(r) in index_set(ns) else false endif;
        array[int] of int: roots = if is_known then [] else [node | node in index_set(ns)] endif;
        int: root = if is_known then fix(r) - first else length(ns) endif;
        array[int] of int: tails = secateur_nodes(from, ns) ++ [root | node in roots];
        array[int] of int: heads = secateur_nodes(to, ns) ++ secateur_nodes(roots, ns);
        array[int] of var bool: nodes = [n | n in ns] ++ if is_known then [] else [true] endif;
        array[int] of var bool: arcs = [e | e in es] ++ [r = node | node in roots];
    } in r in index_set(ns) /\ if is_tree then secateur_dtree(tails, heads, nodes, arcs, root)
                                 else secateur_dreachable(tails, heads, nodes, arcs, root) endif;
