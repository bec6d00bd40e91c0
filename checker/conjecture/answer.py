"""Our answer to Conjecture 6.1, and what has checked it."""

ANSWER = (
    "Conjecture 6.1 holds: under EJR+, every randomized learner can be forced into more than "
    "linearly many rejections, even with full witnesses. Coq has checked the proof."
)
CHECKED = (
    "Coq has also checked its two parts, the planted-pool theorem and the staircase adversary "
    "(formal/README.md). The constant √2·γ in the lower bound (√2·γ − o(1))·k^(3/2) has a written "
    "proof only (docs/proofs/staircase.md). These results are ours and are not peer-reviewed."
)
FINITE_LIMITS = (
    "No finite computation proves or refutes an ω(k) statement. The conjecture rests on its proof "
    "(docs/proofs/planted-pool.md), and not on these numbers."
)
IN_JSON = {"answer": f"{ANSWER} {CHECKED}", "scope": FINITE_LIMITS}
