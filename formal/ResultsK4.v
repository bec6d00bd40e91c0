(** EJR+ with four seats. These take minutes, so only [make k4] builds them. *)

From Checker Require Import Statement.
From Checker.Generated Require
  ejr_full_k4_lower_9 ejr_full_k4_upper_9
  ejr_cand_k4_lower_14 ejr_cand_k4_upper_14.

Theorem ejr_full_4 : value EJRplus Full 4 9.
Proof. exact (conj ejr_full_k4_lower_9.claim ejr_full_k4_upper_9.claim). Qed.

Theorem ejr_cand_4 : value EJRplus Cand 4 14.
Proof. exact (conj ejr_cand_k4_lower_14.claim ejr_cand_k4_upper_14.claim). Qed.
