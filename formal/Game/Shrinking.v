(** A group stays underrepresented when it loses approvals of members, and when
    the candidates get other names. *)

From Coq Require Import List Arith Lia.
From Checker Require Import Statement Basics.Sets Basics.Lists.

(** Each voter of G' has, in W', no more than some voter of G has in W. *)
Lemma shrinking X A A' W W' level G G' :
  underrepresented X A W level G -> NoDup W' ->
  (forall i', In i' G' -> exists i, In i G /\
     forall c, In c W' -> A' i' c = true -> In c W /\ A i c = true) ->
  underrepresented X A' W' level G'.
Proof.
  intros H HW' Hless. destruct X; simpl in *.
  - eapply Nat.le_lt_trans, H. apply count_le_count; [easy|].
    intros c Hc (i' & (i & Hi & Hless')%Hless & Hi')%existsb_exists.
    destruct (Hless' c Hc Hi'). rewrite existsb_exists. eauto.
  - intros i' (i & Hi & ?)%Hless. eapply Nat.le_lt_trans, (H i Hi). now apply count_le_count.
Qed.

Lemma underrepresented_renamed X A (name : nat -> nat) W level G :
  underrepresented X A (map name W) level G <->
  underrepresented X (fun i c => A i (name c)) W level G.
Proof.
  destruct X; simpl; unfold joint_satisfaction, satisfaction.
  - now rewrite filter_map_swap, map_length.
  - split; intros H i Hi; specialize (H i Hi); now rewrite filter_map_swap, map_length in *.
Qed.

(** Under either axiom, each witness has fewer members than the level. *)
Lemma underrepresented_each X A W level G i :
  underrepresented X A W level G -> In i G -> satisfaction A W i < level.
Proof.
  destruct X; simpl; [|auto]. intros H Hi. eapply Nat.le_lt_trans, H.
  apply count_mono. intros c _ ?. apply existsb_exists. eauto.
Qed.
