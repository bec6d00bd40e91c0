(** Bounds on the rejection complexity, restated without oracles.

    A play is a history that a learner and some truthful oracle can produce. So
    the worst case of a learner is its longest play. *)

From Coq Require Import List Arith Lia.
From Checker Require Import Statement Basics.Oracles.
Import ListNotations.

Section Plays.
  Variables (X : axiom) (F : feedback) (n m k : nat).

  Definition available (A : profile) (W : list nat) (r : response) : Prop :=
    exists level c G, violation X n m k A W level c G /\ r = reveal F level c G.

  Fixpoint play (A : profile) (L : learner) (h : history) : Prop :=
    match h with
    | [] => True
    | (W, r) :: earlier => W = L earlier /\ available A W r /\ play A L earlier
    end.

  Lemma play_of_oracle A L Or : feasible m k L -> truthful X F n m k A Or ->
    forall rounds h, play A L h ->
      exists h', play A L h' /\ length h' = length h + rejections L Or h rounds.
  Proof.
    intros HL HOr. induction rounds as [|rounds IH]; intros h Hh; simpl; [eauto|].
    specialize (HOr h _ (HL h)). destruct (Or h (L h)) as [|r]; [eauto|].
    destruct (IH ((L h, r) :: h)) as (h' & ? & E); [easy|]. exists h'. simpl in E.
    split; [easy|lia].
  Qed.

  (** Any script that starts like s leads L through h. *)
  Lemma script_of_play A L h : play A L h ->
    exists s : script, forall s', (forall g W, length g < length h -> s' g W = s g W) ->
      forall rounds, let Or := follow X F n m k A s' in
        rejections L Or [] (length h + rounds) = length h + rejections L Or h rounds.
  Proof.
    induction h as [|[W r] h IH]; [now exists (fun _ _ => Answer 0 0 [])|].
    intros (-> & (level & c & G & V & ->) & [s Hs]%IH).
    exists (fun g W => if length g <? length h then s g W else Answer level c G).
    intros s' Hs' rounds. cbn [length]. rewrite Nat.add_succ_comm. cbv zeta in *. rewrite Hs.
    - assert (E : s' h (L h) = Answer level c G) by (rewrite Hs', Nat.ltb_irrefl; simpl; auto).
      cbn [rejections]. rewrite follow_true; rewrite E; [unfold revealed; simpl; lia|easy].
    - intros g W Hg. rewrite Hs' by (simpl; lia). now rewrite (proj2 (Nat.ltb_lt _ _) Hg).
  Qed.

  Lemma oracle_of_play A L h : play A L h ->
    exists Or, truthful X F n m k A Or /\ rejections L Or [] (length h) = length h.
  Proof.
    intros [s Hs]%script_of_play. exists (follow X F n m k A s). split; [apply follow_truthful|].
    specialize (Hs s (fun _ _ _ => eq_refl) 0). simpl in Hs. now rewrite Nat.add_0_r in Hs.
  Qed.

  Theorem lower_bound_by_plays q : lower_bound_at X F n m k q <->
    forall L, feasible m k L -> exists A h, play A L h /\ q <= length h.
  Proof.
    split; intros H L HL.
    - destruct (H L HL) as (A & Or & HOr & rounds & Hq).
      destruct (play_of_oracle A L Or HL HOr rounds [] I) as (h & ? & E).
      exists A, h. now rewrite E.
    - destruct (H L HL) as (A & h & (Or & ? & E)%oracle_of_play & Hq).
      exists A, Or. split; [easy|]. exists (length h). now rewrite E.
  Qed.

  Theorem upper_bound_by_plays q : upper_bound_at X F n m k q <->
    exists L, feasible m k L /\ forall A h, play A L h -> length h <= q.
  Proof.
    split; intros (L & HL & H); exists L; (split; [easy|]).
    - intros A h (Or & HOr & <-)%oracle_of_play. now apply (H A).
    - intros A Or HOr rounds.
      destruct (play_of_oracle A L Or HL HOr rounds [] I) as (h & ?%H & E). simpl in E. lia.
  Qed.
End Plays.
