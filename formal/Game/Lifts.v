(** Lifts: a learner for a harder game can be run inside one for an easier game.

    So lower bounds pass to harder games, and upper bounds to easier ones. A game
    gets harder by hiding the witnesses, cloning the voters, or adding candidates. *)

From Coq Require Import List Arith Bool Lia.
From Checker Require Import Statement Basics.Sets Basics.Lists Game.Plays Game.Shrinking.
Import ListNotations.

Definition no_harder X k F n m F' n' m' : Prop := forall q,
  (lower_bound_at X F n m k q -> lower_bound_at X F' n' m' k q) /\
  (upper_bound_at X F' n' m' k q -> upper_bound_at X F n m k q).

Section Simulation.
  Variables (X : axiom) (k : nat) (F F' : feedback) (n m n' m' : nat).
  Variables (inner_profile : profile -> profile) (inner_response : response -> response).
  Variable outer_proposal : list nat -> list nat.
  Hypothesis outer_committee : forall W, committee m' k W -> committee m k (outer_proposal W).
  Hypothesis inner_available : forall A W r, committee m' k W ->
    available X F n m k A (outer_proposal W) r ->
    available X F' n' m' k (inner_profile A) W (inner_response r).

  Fixpoint inner_history (L : learner) (h : history) : history :=
    match h with
    | [] => []
    | (_, r) :: earlier => let g := inner_history L earlier in (L g, inner_response r) :: g
    end.

  Definition outer (L : learner) : learner := fun h => outer_proposal (L (inner_history L h)).

  Lemma inner_play L A h : feasible m' k L -> play X F n m k A (outer L) h ->
    play X F' n' m' k (inner_profile A) L (inner_history L h) /\
    length (inner_history L h) = length h.
  Proof.
    intros HL. induction h as [|[W r] h IH]; [easy|]. intros (-> & ? & []%IH). simpl. auto 6.
  Qed.

  Lemma simulation : no_harder X k F n m F' n' m'.
  Proof.
    assert (Houter : forall L, feasible m' k L -> feasible m k (outer L)).
    { intros L HL h. apply outer_committee, HL. }
    intros q. rewrite !lower_bound_by_plays, !upper_bound_by_plays. split.
    - intros H L HL. destruct (H _ (Houter L HL)) as (A & h & [Hh <-]%(inner_play _ _ _ HL) & Hq).
      eauto.
    - intros (L & HL & H). exists (outer L). split; [auto|].
      intros A h [Hh <-]%(inner_play _ _ _ HL). eauto.
  Qed.
End Simulation.

Lemma hiding_witnesses X k F n m : no_harder X k Full n m F n m.
Proof.
  apply simulation with (inner_profile := fun A => A) (outer_proposal := fun W => W)
    (inner_response := fun r => match r with Witness level c G => reveal F level c G | _ => r end).
  - easy.
  - intros A W r _ (level & c & G & V & ->). now exists level, c, G.
Qed.

(** Voter i of the larger electorate is a clone of voter i / copies. *)
Definition clones (copies n : nat) (G : list nat) : list nat :=
  filter (fun i => mem (i / copies) G) (seq 0 (n * copies)).

Lemma clones_length copies n G : length (clones copies n G) = length (as_subset n G) * copies.
Proof.
  unfold clones, as_subset. induction n as [|n IH]; [easy|].
  rewrite Nat.mul_succ_l, seq_app, seq_S, !filter_app, !app_length, IH, Nat.mul_add_distr_r.
  f_equal. rewrite (filter_ext_in _ (fun _ => mem n G)).
  - simpl. generalize (n * copies). clear IH.
    destruct (mem n G); induction copies; intros; simpl in *; auto.
  - intros i ?%in_seq. f_equal. symmetry. apply (Nat.div_unique _ _ _ (i - n * copies)); lia.
Qed.

Lemma cloning_voters X k F n m copies : no_harder X k F n m F (n * copies) m.
Proof.
  apply simulation with (inner_profile := fun A i => A (i / copies)) (outer_proposal := fun W => W)
    (inner_response := fun r =>
       match r with Witness level c G => Witness level c (clones copies n G) | _ => r end); [easy|].
  intros A W r [HW _] (level & c & G & [? ? ? HG Hlarge ? Hunder] & ->).
  exists level, c, (clones copies n G). split; [split; try easy|now destruct F].
  - apply subset_filter, subset_seq.
  - rewrite clones_length.
    pose proof (as_subset_length n G (subset_NoDup _ _ HG) (fun i => subset_bound _ _ i HG)).
    assert (level * n <= length (as_subset n G) * k) by nia. nia.
  - intros i [_ ?%mem_true]%filter_In. auto.
  - eapply shrinking; [apply Hunder|eapply subset_NoDup, HW|].
    intros i [_ ?%mem_true]%filter_In. eauto.
Qed.

(** Nobody approves the added candidates, and others take their seats. *)
Lemma adding_candidates X k F n m m' : k <= m -> m <= m' -> no_harder X k F n m F n m'.
Proof.
  intros Hk Hm.
  apply simulation with (inner_profile := fun A i c => (c <? m) && A i c)
    (outer_proposal := fun W => proj1_sig (extend_to_committee m k W Hk))
    (inner_response := fun r => r); [intros W _; now destruct extend_to_committee|].
  intros A W r [HW Hlength]. destruct extend_to_committee as (V & HV & Hkeeps). simpl.
  specialize (Hkeeps (Nat.eq_le_incl _ _ Hlength)).
  intros (level & c & G & [? Hc ? ? ? ? Hunder] & ->). exists level, c, G. split; [split|]; auto.
  - lia.
  - intros i Hi. apply andb_true_intro. rewrite Nat.ltb_lt. auto.
  - eapply shrinking; [apply Hunder|eapply subset_NoDup, HW|].
    intros i Hi. exists i. split; [easy|]. intros d Hd [?%Nat.ltb_lt ?]%andb_prop. auto.
Qed.

Theorem lift X k F n m F' n' m' :
  F = Full \/ F' = F -> Nat.divide n n' -> k <= m <= m' -> no_harder X k F n m F' n' m'.
Proof.
  intros HF [copies ->] [Hk Hm] q. rewrite Nat.mul_comm.
  pose proof (cloning_voters X k F n m copies q).
  pose proof (adding_candidates X k F (n * copies) m m' Hk Hm q).
  pose proof (hiding_witnesses X k F' (n * copies) m' q). destruct HF as [-> | ->]; tauto.
Qed.
