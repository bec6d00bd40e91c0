(** The deterministic definitions are not vacuous: both players exist, and a
    value is unique. *)

From Coq Require Import List Arith Lia.
From Checker Require Import Statement Basics.Sets Basics.Oracles.
Import ListNotations.

(** Otherwise an upper bound could hold for want of an opponent. *)
Theorem truthful_oracle_exists X F n m k A : exists Or, truthful X F n m k A Or.
Proof. exists (follow X F n m k A (fun _ _ => Answer 0 0 [])). apply follow_truthful. Qed.

(** Otherwise a lower bound could. *)
Theorem feasible_learner_exists m k : k <= m -> exists L, feasible m k L.
Proof.
  intros Hkm. destruct (extend_to_committee m k [] Hkm) as (W & HW & _). now exists (fun _ => W).
Qed.

Theorem bounds_ordered_at X F n m k lower upper :
  lower_bound_at X F n m k lower -> upper_bound_at X F n m k upper -> lower <= upper.
Proof.
  intros Hlower (L & HL & Hupper). destruct (Hlower L HL) as (A & Or & HOr & rounds & Hrounds).
  specialize (Hupper A Or HOr rounds). lia.
Qed.

Theorem bounds_ordered X F k lower upper :
  lower_bound X F k lower -> upper_bound X F k upper -> lower <= upper.
Proof. intros (n & m & Hn & Hm & Hlower) Hupper. eauto using bounds_ordered_at. Qed.

Theorem value_at_unique X F n m k q q' : value_at X F n m k q -> value_at X F n m k q' -> q = q'.
Proof. intros [] []. apply Nat.le_antisymm; eauto using bounds_ordered_at. Qed.

Theorem value_unique X F k q q' : value X F k q -> value X F k q' -> q = q'.
Proof. intros [] []. apply Nat.le_antisymm; eauto using bounds_ordered. Qed.
