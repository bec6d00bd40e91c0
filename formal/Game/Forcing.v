(** Perfect information, for the oracle: it need not fix the profile in advance.

    It is enough to reply so that some profile explains all the replies. Here Q
    is the set of profiles that explain them so far. *)

From Coq Require Import List Lia.
From Checker Require Import Statement Game.Plays.
Import ListNotations.

Section Forcing.
  Variables (X : axiom) (F : feedback) (n m k : nat).

  (** The oracle can reject d more proposals, and then reveal a profile of Q. *)
  Fixpoint forces (d : nat) (Q : profile -> Prop) : Prop :=
    match d with
    | 0 => exists A, Q A
    | S later => forall W, committee m k W ->
        exists r, forces later (fun A => Q A /\ available X F n m k A W r)
    end.

  Lemma forces_weaken d : forall Q Q' : profile -> Prop,
    forces d Q -> (forall A, Q A -> Q' A) -> forces d Q'.
  Proof.
    induction d as [|d IH]; simpl; intros Q Q' H HQ; [firstorder|].
    intros W [r Hr]%H. exists r. apply (IH _ _ Hr). firstorder.
  Qed.

  Lemma forces_play L d : feasible m k L -> forall h, forces d (fun A => play X F n m k A L h) ->
    exists A h', play X F n m k A L h' /\ d + length h <= length h'.
  Proof.
    intros HL. induction d as [|d IH]; intros h H; [destruct H; eauto|].
    destruct (H _ (HL h)) as [r Hr].
    destruct (IH ((L h, r) :: h)) as (A & h' & ? & ?); [now apply (forces_weaken _ _ _ Hr)|].
    exists A, h'. simpl in *. split; [easy|lia].
  Qed.

  Theorem forces_lower_bound d Q : forces d Q -> lower_bound_at X F n m k d.
  Proof.
    intros H. apply lower_bound_by_plays. intros L HL.
    destruct (forces_play L d HL []) as (A & h & ? & ?); [now apply (forces_weaken _ _ _ H)|].
    exists A, h. split; [easy|lia].
  Qed.
End Forcing.
