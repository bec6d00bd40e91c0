(** PJR+ has the value k, for every k and under both feedback models. *)

From Checker Require Import Statement PJR.Adversary PJR.Retention.

Theorem pjr_every_k : forall F k, value PJRplus F k k.
Proof. split; [apply linear_lower_bound|apply pjr_upper_bound]. Qed.
