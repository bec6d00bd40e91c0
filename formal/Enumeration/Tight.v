(** Tight witnesses: every witness group has a part with no voter to spare. *)

From Coq Require Import List Permutation Arith Bool Lia.
From Checker Require Import Statement Basics.Sets Basics.Lists Game.Shrinking.
From Checker Require Import Learner.Naming Enumeration.Check.
Import ListNotations.

(** G as bits, with the voters listed in the given order. *)
Definition as_bits (G order : list nat) : group := map (fun i => mem i G) order.

Lemma group_size n G order : subset n G -> Permutation (seq 0 n) order ->
  count (fun i => mem i G) order = length G.
Proof.
  intros HG Horder. apply Nat.le_antisymm.
  - apply count_le_length; [rewrite <- Horder; apply seq_NoDup|]. intros i _. apply mem_true.
  - apply NoDup_incl_length; [eapply subset_NoDup, HG|]. intros i Hi. apply filter_In.
    rewrite <- Horder, in_seq, mem_true. pose proof (subset_bound _ _ _ HG Hi). split; [lia|easy].
Qed.

Lemma all_groups_complete g : In g (all_groups (length g)).
Proof.
  induction g as [|first rest IH]; [now left|]. apply in_flat_map. exists rest.
  destruct first; simpl; auto.
Qed.

Section Tight.
  Variables (X : axiom) (n k : nat).
  Hypothesis some_voter : 1 <= n.

  Lemma claimed_spec level size : level <= claimed n k size <-> level * n <= size * k.
  Proof.
    unfold claimed. split; intros H; [|apply Nat.div_le_lower_bound; lia].
    pose proof (Nat.mul_div_le (size * k) n). nia.
  Qed.

  Lemma tight_size level size : 1 <= level <= claimed n k size ->
    exists fewer, fewer <= size /\ tight n k fewer = true /\ level <= claimed n k fewer.
  Proof.
    induction size as [|size IH]; intros H; [rewrite claimed_spec in H; nia|].
    destruct (le_dec level (claimed n k size)).
    - destruct IH as (fewer & ? & ?); [easy|]. exists fewer. auto.
    - exists (S size). unfold tight. rewrite Nat.ltb_lt. replace (S size - 1) with size; lia.
  Qed.

  (** The part depends on the reply alone, so the learner can find it. *)
  Lemma tighten level G : large_group n k level G -> exists part,
    (forall order, Permutation (seq 0 n) order -> In (as_bits part order) (tight_groups n k)) /\
    forall B W c, NoDup W -> witness X n k B W level c G -> witness X n k B W level c part.
  Proof.
    intros (Hlevel & HG & Hlarge%claimed_spec).
    destruct (tight_size level (length G)) as (size & Hsize & Htight & Hclaim%claimed_spec);
      [easy|].
    pose proof (subset_firstn _ size _ HG) as Hpart. pose proof (incl_firstn size G) as Hincl.
    apply firstn_length_le in Hsize. exists (firstn size G). split.
    - intros order Horder. apply filter_In. unfold as_bits. split.
      + replace n with (length (as_bits (firstn size G) order)) at 1; [apply all_groups_complete|].
        unfold as_bits. now rewrite map_length, <- Horder, seq_length.
      + rewrite count_map. unfold id. now rewrite (group_size n), Hsize.
    - intros B W c HW [? ? ? _ _ ? Hunder]. split; auto; [now rewrite Hsize|].
      apply (shrinking _ _ _ _ _ _ _ _ Hunder HW). eauto 6.
  Qed.
End Tight.
