(** Conjecture 6.1: the planted pool lifts the staircase to randomized learners. *)

From Coq Require Import List Rbase Lra Lia.
From Checker Require Import Statement Conjecture.PlantedPool Conjecture.Staircase.
From Checker Require Import Conjecture.Sequences.
Import ListNotations.

(** Q~(k) is at least the length of any staircase sequence. *)
Theorem staircase_bound F k T ceiling : 1 <= T -> staircase_sequence k T ceiling ->
  randomized_lower_bound EJRplus F k (INR T).
Proof.
  intros HT Hstaircase. apply (fresh_only_lower_bound _ _ k _ _ (staircase k ceiling)); [|easy|].
  - destruct (Hstaircase 0 HT) as [Hceiling Hbelow]. unfold below_staircase in Hbelow. nia.
  - now apply staircase_lasts.
Qed.

(** Q~(k) grows at least like k^(3/2) / 2. *)
Theorem three_halves_bound F k : 2 <= k ->
  randomized_lower_bound EJRplus F k (INR (Nat.sqrt k * (k / 2))).
Proof.
  intros Hk. pose proof (Nat.sqrt_spec' k).
  pose proof (Nat.div_mod_eq k 2). pose proof (Nat.mod_upper_bound k 2).
  apply (staircase_bound _ _ _ (evenly (k / 2))); [nia|]. apply evenly_is_staircase; lia.
Qed.

Theorem conjecture_6_1 : randomized_ejr_is_superlinear.
Proof.
  intros slope. destruct (nat_above slope) as [N HN].
  exists (3 * N * (3 * N) + 2). intros k Hk bound Hbound. apply three_halves_bound; [lia|].
  assert (Hroot : 3 * N <= Nat.sqrt k) by (apply Nat.sqrt_le_square; lia).
  assert (Hhalf : k <= 3 * (k / 2)).
  { pose proof (Nat.div_mod_eq k 2). pose proof (Nat.mod_upper_bound k 2). lia. }
  assert (Hlong : N * k <= Nat.sqrt k * (k / 2)) by nia.
  apply le_INR in Hlong. rewrite (mult_INR N k) in Hlong. pose proof (pos_INR k). nra.
Qed.

(** The lengths of the greedy staircase sequences, as pairs (k, length). *)
Theorem small_staircases F k T :
  In (k, T) [(1, 1); (2, 3); (3, 6); (4, 9); (5, 13); (6, 17); (7, 21); (8, 27)] ->
  randomized_lower_bound EJRplus F k (INR T).
Proof.
  intros Hin.
  enough (H : 1 <= T /\ is_staircase_sequence k T (entry (greedy k T)) = true).
  { destruct H as [HT H%is_staircase_sequence_sound]. exact (staircase_bound _ _ _ _ HT H). }
  repeat (destruct Hin as [[= <- <-]|Hin]; [split; [lia|now vm_compute]|]). destruct Hin.
Qed.
