\ checker export format 1: sequence-form
\ The model: its minimum is the randomized rejection complexity at this size.
\ Legend; rounds, voters and candidates count from 0:
\   value: the worst expected number of rejections
\   propose*: the probability of the proposals of history h and then of W
\   cost*: that probability, times the expected rejections from W on under profile A
\* sequence_form *\
Minimize
OBJ: value
Subject To
_C1: - propose_h1_W2 + propose_h2_W1 = 0
_C10: cost_h0_W0_A6 - propose_h0_W0 >= 0
_C11: - propose_h5_W2 + propose_h6_W0 = 0
_C12: cost_h5_W2_A1 - propose_h5_W2 >= 0
_C13: - propose_h0_W1 + propose_h5_W0 + propose_h5_W2 = 0
_C14: cost_h0_W1_A1 - cost_h5_W2_A1 - propose_h0_W1 >= 0
_C15: cost_h0_W1_A5 - propose_h0_W1 >= 0
_C16: - propose_h7_W0 + propose_h8_W2 = 0
_C17: cost_h7_W0_A3 - propose_h7_W0 >= 0
_C18: - propose_h0_W1 + propose_h7_W0 + propose_h7_W2 = 0
_C19: cost_h0_W1_A3 - cost_h7_W0_A3 - propose_h0_W1 >= 0
_C2: cost_h1_W2_A2 - propose_h1_W2 >= 0
_C20: cost_h0_W1_A5 - propose_h0_W1 >= 0
_C21: propose_h10_W0 - propose_h9_W1 = 0
_C22: cost_h9_W1_A1 - propose_h9_W1 >= 0
_C23: - propose_h0_W2 + propose_h9_W0 + propose_h9_W1 = 0
_C24: cost_h0_W2_A1 - cost_h9_W1_A1 - propose_h0_W2 >= 0
_C25: cost_h0_W2_A4 - propose_h0_W2 >= 0
_C26: - propose_h11_W0 + propose_h12_W1 = 0
_C27: cost_h11_W0_A2 - propose_h11_W0 >= 0
_C28: - propose_h0_W2 + propose_h11_W0 + propose_h11_W1 = 0
_C29: cost_h0_W2_A2 - cost_h11_W0_A2 - propose_h0_W2 >= 0
_C3: - propose_h0_W0 + propose_h1_W1 + propose_h1_W2 = 0
_C30: cost_h0_W2_A4 - propose_h0_W2 >= 0
_C31: propose_h0_W0 + propose_h0_W1 + propose_h0_W2 = 1
_C32: value >= 0
_C33: - cost_h0_W1_A1 - cost_h0_W2_A1 + value >= 0
_C34: - cost_h0_W0_A2 - cost_h0_W2_A2 + value >= 0
_C35: - cost_h0_W0_A3 - cost_h0_W1_A3 + value >= 0
_C36: - cost_h0_W2_A4 + value >= 0
_C37: - cost_h0_W1_A5 + value >= 0
_C38: - cost_h0_W0_A6 + value >= 0
_C39: value >= 0
_C4: cost_h0_W0_A2 - cost_h1_W2_A2 - propose_h0_W0 >= 0
_C5: cost_h0_W0_A6 - propose_h0_W0 >= 0
_C6: - propose_h3_W1 + propose_h4_W2 = 0
_C7: cost_h3_W1_A3 - propose_h3_W1 >= 0
_C8: - propose_h0_W0 + propose_h3_W1 + propose_h3_W2 = 0
_C9: cost_h0_W0_A3 - cost_h3_W1_A3 - propose_h0_W0 >= 0
End
