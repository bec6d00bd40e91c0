(** Staircase sequences: a long one for every k, and the greedy ones for small k. *)

From Coq Require Import List Arith Lia.
From Checker Require Import Conjecture.Staircase.
Import ListNotations.

(** * Equally many copies of each level *)

Definition evenly (copies t : nat) : nat := S (t / copies).

(** Only the entries from [l * copies] on exceed l. *)
Lemma window_evenly copies l t width : t <= S l * copies ->
  window (evenly copies) t width <= width * l + (t - l * copies).
Proof.
  revert width. induction t as [|t IH]; intros [|width] Ht; try (simpl; lia).
  specialize (IH width ltac:(lia)). cbn [window]. unfold evenly at 1.
  destruct (le_lt_dec (l * copies) t).
  - assert (t / copies < S l) by (apply Nat.div_lt_upper_bound; lia). lia.
  - assert (t / copies < l) by (apply Nat.div_lt_upper_bound; lia). lia.
Qed.

Theorem evenly_is_staircase k levels copies : levels * levels <= k -> 2 * copies <= k ->
  staircase_sequence k (levels * copies) (evenly copies).
Proof.
  intros Hlevels Hcopies t Ht. assert (Hpositive : copies <> 0) by nia.
  assert (Hlevel : t / copies < levels) by (apply Nat.div_lt_upper_bound; lia).
  pose proof (Nat.div_le_mono (t - 1) t copies Hpositive ltac:(lia)).
  pose proof (Nat.div_mod_eq t copies). pose proof (Nat.mod_upper_bound t copies Hpositive).
  pose proof (window_evenly copies (t / copies) t k ltac:(lia)).
  assert (S (t / copies) * S (t / copies) <= levels * levels) by now apply Nat.mul_le_mono.
  unfold below_staircase. change (evenly copies ?s) with (S (s / copies)). lia.
Qed.

(** * Always the lowest level allowed *)

Definition entry (sequence : list nat) (t : nat) : nat := nth t sequence 0.

Definition allowed (k : nat) (ceiling : nat -> nat) (t l : nat) : bool :=
  (ceiling (t - 1) <=? l) && (l <=? k) && (2 * window ceiling t k + l * l <? 2 * k * l + l).

(** Entries past the end of a longest sequence are 0, which is never allowed. *)
Fixpoint greedy (k T : nat) : list nat :=
  match T with
  | 0 => []
  | S t => let earlier := greedy k t in
           earlier ++ [hd 0 (filter (allowed k (entry earlier) t) (seq 1 k))]
  end.

Definition is_staircase_sequence (k T : nat) (ceiling : nat -> nat) : bool :=
  forallb (fun t => allowed k ceiling t (ceiling t)) (seq 0 T).

Lemma is_staircase_sequence_sound k T ceiling :
  is_staircase_sequence k T ceiling = true -> staircase_sequence k T ceiling.
Proof.
  unfold is_staircase_sequence, allowed. rewrite forallb_forall. intros H t Ht.
  specialize (H t ltac:(apply in_seq; lia)).
  now rewrite !Bool.andb_true_iff, !Nat.leb_le, Nat.ltb_lt in H.
Qed.
