(** A third voter makes two seats easier to learn: Q(2, 5, 2) = 3, but Q(3, 5, 2) = 2.

    So the definitions do depend on n. The certificates for fixed sizes are the
    JSON files beside this one. *)

From Coq Require Import Arith Lia.
From Checker Require Import Statement Game.Lifts.
From Checker.Generated Require
  ejr_full_k2_n2_m5_lower_3 ejr_cand_k2_upper_3 ejr_full_k2_n1_m3_lower_2 ejr_cand_k2_n3_upper_2.

Lemma for_either_feedback X n m k q :
  lower_bound_at X Full n m k q -> upper_bound_at X Cand n m k q -> forall F, value_at X F n m k q.
Proof.
  intros Hlower Hupper F. split; [now apply (hiding_witnesses X k F n m q)|].
  destruct F; [now apply (hiding_witnesses X k Cand n m q)|easy].
Qed.

Theorem two_voters : forall F, value_at EJRplus F 2 5 2 3.
Proof.
  apply for_either_feedback.
  - exact ejr_full_k2_n2_m5_lower_3.claim.
  - apply ejr_cand_k2_upper_3.claim; lia.
Qed.

Theorem three_voters : forall F, value_at EJRplus F 3 5 2 2.
Proof.
  apply for_either_feedback.
  - apply (lift EJRplus 2 Full 1 3 Full 3 5); [now left|apply Nat.divide_1_l|lia|].
    exact ejr_full_k2_n1_m3_lower_2.claim.
  - apply ejr_cand_k2_n3_upper_2.claim. lia.
Qed.
