% Two vans serve six customers. Nodes 7 and 8 are where the vans start, and 9 and 10 where they end.
include "circuit.mzn";

array[1..10] of int: place = [2, 9, 14, -3, -8, 5, 0, 0, 0, 0];
array[1..10] of int: boxes = [3, 4, 2, 5, 3, 3, 0, 0, 0, 0];
array[1..10] of int: closes = [30, 12, 30, 30, 9, 30, 0, 0, 60, 60];
array[1..10, 1..10] of int: km = array2d(1..10, 1..10, [abs(a - b) | a, b in place]);

array[1..10] of var 1..10: next;
array[1..10] of var 1..2: van;
array[1..10] of var 0..10: load;
array[1..10] of var 0..60: time;

constraint circuit(next) /\ next[9] = 8 /\ next[10] = 7;
constraint van[7] = 1 /\ van[9] = 1 /\ van[8] = 2 /\ van[10] = 2 /\ load[7] = 0 /\ load[8] = 0;
constraint forall(i in 1..10)(time[i] <= closes[i]);
constraint forall(i in 1..8)(
    van[next[i]] = van[i] /\ load[next[i]] = load[i] + boxes[i] /\ time[next[i]] >= time[i] + km[i, next[i]]
);
solve minimize sum(i in 1..8)(km[i, next[i]]);
