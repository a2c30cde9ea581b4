include "circuit.mzn";

array[1..5, 1..5] of int: km = [| 0, 4, 9, 3, 7
                                | 4, 0, 5, 8, 6
                                | 9, 5, 0, 2, 1
                                | 3, 8, 2, 0, 9
                                | 7, 6, 1, 9, 0 |];
array[1..5] of var 1..5: next;

constraint circuit(next);
solve minimize sum(town in 1..5)(km[town, next[town]]);
