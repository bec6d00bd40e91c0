\ checker export format 1: violation-ilp
\ The model: feasible if the committee has a violation, with weights rounded up.
\ Legend; rounds, voters and candidates count from 0:
\   level: the level, which is minimized
\   returned_c: the candidate in position c, from 0, is returned
\   joins_c_s: class s of c's supporters is in the group (EJR+: those with s members)
\* violation *\
Minimize
OBJ: level
Subject To
approves_3_1: joins_3_1 - returned_3 <= 0
below_level_3_1: 2 joins_3_1 - level <= 0
large_enough: 20000 joins_3_1 - 10000 level >= -0.5
one_candidate: returned_3 = 1
Bounds
 1 <= level <= 2
Generals
level
Binaries
joins_3_1
returned_3
End
