(** Perfect information, for the learner: a win move by move gives a learner.

    Here Q is the set of profiles that explain the replies so far. *)

From Coq Require Import List Arith Lia.
From Checker Require Import Statement Basics.Sets Game.Plays.
Import ListNotations.

Lemma response_eq_dec (r r' : response) : {r = r'} + {r <> r'}.
Proof. repeat decide equality. Qed.

(** There are finitely many responses, so no axiom of choice is needed. *)
Lemma choose_for_each {T} (P : response -> T -> Prop) (good : T -> Prop) default responses :
  good default -> (forall r, exists t, good t /\ P r t) ->
  exists f, (forall r, good (f r)) /\ forall r, In r responses -> P r (f r).
Proof.
  intros Hdefault H. induction responses as [|r rest (f & Hgood & Hf)].
  - now exists (fun _ => default).
  - destruct (H r) as (t & ? & ?). exists (fun r' => if response_eq_dec r r' then t else f r').
    split; intros r'; destruct (response_eq_dec r r') as [<-|]; simpl; intuition.
Qed.

Section Winning.
  Variables (X : axiom) (F : feedback) (n m k : nat).
  Hypothesis enough_candidates : k <= m.

  (** The learner can keep to fewer than d rejections on the profiles of Q. *)
  Fixpoint wins (d : nat) (Q : profile -> Prop) : Prop :=
    match d with
    | 0 => forall A, ~ Q A
    | S later => exists W, committee m k W /\
        forall r, wins later (fun A => Q A /\ available X F n m k A W r)
    end.

  Lemma wins_weaken d : forall Q Q' : profile -> Prop,
    wins d Q -> (forall A, Q' A -> Q A) -> wins d Q'.
  Proof.
    induction d as [|d IH]; simpl; intros Q Q' H HQ; [firstorder|].
    destruct H as (W & HW & H). exists W. split; [easy|]. intros r. apply (IH _ _ (H r)).
    firstorder.
  Qed.

  Lemma wins_empty d : forall Q : profile -> Prop, (forall A, ~ Q A) -> wins d Q.
  Proof.
    induction d as [|d IH]; intros Q H; [easy|].
    destruct (extend_to_committee m k [] enough_candidates) as (W & HW & _).
    exists W. split; [easy|]. intros r. apply IH. firstorder.
  Qed.

  Definition responses : list response :=
    flat_map (fun level => flat_map (fun c =>
      map (reveal F level c) (sublists (seq 0 n))) (seq 0 m)) (seq 1 k).

  Lemma available_listed A W r : available X F n m k A W r -> In r responses.
  Proof.
    intros (level & c & G & [] & ->). apply in_flat_map. exists level. split; [apply in_seq; lia|].
    apply in_flat_map. exists c. split; [apply in_seq; lia|]. now apply in_map, subset_in_sublists.
  Qed.

  (** Propose W, and go on with the learner for the first response. *)
  Definition start_with (W : list nat) (next : response -> learner) : learner := fun h =>
    match rev h with
    | [] => W
    | (_, r) :: later => next r (rev later)
    end.

  Lemma start_with_play A W next W' r h : play X F n m k A (start_with W next) (h ++ [(W', r)]) ->
    available X F n m k A W r /\ play X F n m k A (next r) h.
  Proof.
    induction h as [|[V s] h IH]; simpl; [now intros (-> & ? & _)|].
    intros (E & ? & []%IH). unfold start_with in E. now rewrite rev_unit, rev_involutive in E.
  Qed.

  Lemma wins_learner d : forall Q, wins d Q ->
    exists L, feasible m k L /\ forall A h, Q A -> play X F n m k A L h -> length h < d.
  Proof.
    induction d as [|d IH]; intros Q H.
    - destruct (extend_to_committee m k [] enough_candidates) as (W & HW & _).
      exists (fun _ => W). split; [easy|]. now intros A h ?%H.
    - destruct H as (W & HW & H).
      destruct (choose_for_each _ (feasible m k) (fun _ => W) responses (fun _ => HW)
                  (fun r => IH _ (H r))) as (next & Hfeasible & Hnext).
      exists (start_with W next). split.
      + intros h. unfold start_with. destruct (rev h) as [|[]]; [easy|apply Hfeasible].
      + intros A h HA. destruct h as [|[W' r] h _] using rev_ind; [simpl; lia|].
        intros [Hr Hh]%start_with_play. rewrite last_length. apply -> Nat.succ_lt_mono.
        now apply (Hnext r (available_listed _ _ _ Hr) A).
  Qed.

  Theorem wins_upper_bound q : wins (S q) (fun _ => True) -> upper_bound_at X F n m k q.
  Proof.
    intros (L & HL & H)%wins_learner. apply upper_bound_by_plays. exists L. split; [easy|].
    intros A h Hh. now apply Nat.lt_succ_r, (H A).
  Qed.
End Winning.
