\ checker export format 1: covering-lp
\ The model: feasible exactly if an electorate of some size explains the history.
\ Legend; rounds, voters and candidates count from 0:
\   share*: the share of voters who approve exactly these of the returned candidates, which are numbered from 0 in increasing order
\   demand_t_j: round t meets its demand j: a level, and for PJR+ a set of members
\* covering *\
Minimize
OBJ: __dummy
Subject To
met_0_0: - demand_0_0 + 2 share_1 + 2 share_1_2 >= 0
met_0_1: - 2 demand_0_1 + 2 share_0_1 + 2 share_0_1_2 + 2 share_1
 + 2 share_1_2 >= 0
met_1_0: - demand_1_0 + 2 share_0 + 2 share_0_2 >= 0
met_1_1: - 2 demand_1_1 + 2 share_0 + 2 share_0_1 + 2 share_0_1_2
 + 2 share_0_2 >= 0
met_2_0: - demand_2_0 + 2 share_2 >= 0
met_2_1: - 2 demand_2_1 + 2 share_0_2 + 2 share_1_2 + 2 share_2 >= 0
truthful_0: demand_0_0 + demand_0_1 = 1
truthful_1: demand_1_0 + demand_1_1 = 1
truthful_2: demand_2_0 + demand_2_1 = 1
whole_electorate: share + share_0 + share_0_1 + share_0_1_2 + share_0_2
 + share_1 + share_1_2 + share_2 = 1
Bounds
 __dummy = 0
Binaries
demand_0_0
demand_0_1
demand_1_0
demand_1_1
demand_2_0
demand_2_1
End
