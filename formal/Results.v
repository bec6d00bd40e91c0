(** The results, in the terms of Statement.v. [value X F k q] says that Q(k) = q.

    Each file of Generated/ runs the proved checker on the certificate of the
    same name in reports/certificates. *)

From Checker Require Import Statement.
From Checker Require PJR.Value Conjecture.Superlinear.
From Checker.Generated Require
  ejr_full_k1_lower_1 ejr_full_k1_upper_1
  ejr_full_k2_lower_3 ejr_full_k2_upper_3
  ejr_full_k3_lower_6 ejr_full_k3_upper_6
  ejr_cand_k1_lower_1 ejr_cand_k1_upper_1
  ejr_cand_k2_lower_3 ejr_cand_k2_upper_3
  ejr_cand_k3_lower_7 ejr_cand_k3_upper_7.

Theorem ejr_full_1 : value EJRplus Full 1 1.
Proof. exact (conj ejr_full_k1_lower_1.claim ejr_full_k1_upper_1.claim). Qed.

Theorem ejr_full_2 : value EJRplus Full 2 3.
Proof. exact (conj ejr_full_k2_lower_3.claim ejr_full_k2_upper_3.claim). Qed.

Theorem ejr_full_3 : value EJRplus Full 3 6.
Proof. exact (conj ejr_full_k3_lower_6.claim ejr_full_k3_upper_6.claim). Qed.

Theorem ejr_cand_1 : value EJRplus Cand 1 1.
Proof. exact (conj ejr_cand_k1_lower_1.claim ejr_cand_k1_upper_1.claim). Qed.

Theorem ejr_cand_2 : value EJRplus Cand 2 3.
Proof. exact (conj ejr_cand_k2_lower_3.claim ejr_cand_k2_upper_3.claim). Qed.

Theorem ejr_cand_3 : value EJRplus Cand 3 7.
Proof. exact (conj ejr_cand_k3_lower_7.claim ejr_cand_k3_upper_7.claim). Qed.

(** The paper's Theorems 3.2 and 3.3. *)
Theorem pjr_every_k : forall F k, value PJRplus F k k.
Proof. exact PJR.Value.pjr_every_k. Qed.

Theorem conjecture_6_1 : randomized_ejr_is_superlinear.
Proof. exact Conjecture.Superlinear.conjecture_6_1. Qed.
