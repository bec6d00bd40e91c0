(** What a certificate claims, and the lifts between claims. *)

From Coq Require Import Arith Bool Lia.
From Checker Require Import Statement Game.Lifts.

Inductive bound := Lower | Upper.

(** A size of [None] is the supremum over it. *)
Record game := Game { shows : feedback; voters : option nat; candidates : option nat }.

Definition allows (least : nat) (size : option nat) (x : nat) : Prop :=
  least <= x /\ match size with Some fixed => x = fixed | None => True end.

Definition is_size (least : nat) (size : option nat) : bool :=
  match size with Some fixed => least <=? fixed | None => true end.

Section Claim.
  Variables (X : axiom) (k q : nat).

  (** The claim as a reader would write it. *)
  Definition statement (b : bound) (g : game) : Prop :=
    let F := shows g in
    match b, voters g, candidates g with
    | Lower, None, None => lower_bound X F k q
    | Lower, Some n, None => exists m, k <= m /\ lower_bound_at X F n m k q
    | Lower, None, Some m => exists n, 1 <= n /\ lower_bound_at X F n m k q
    | Lower, Some n, Some m => lower_bound_at X F n m k q
    | Upper, None, None => upper_bound X F k q
    | Upper, Some n, None => forall m, k <= m -> upper_bound_at X F n m k q
    | Upper, None, Some m => forall n, 1 <= n -> upper_bound_at X F n m k q
    | Upper, Some n, Some m => upper_bound_at X F n m k q
    end.

  (** The same, in one shape for all sizes. *)
  Definition holds (b : bound) (g : game) : Prop :=
    match b with
    | Lower => exists n m, allows 1 (voters g) n /\ allows k (candidates g) m /\
                 lower_bound_at X (shows g) n m k q
    | Upper => forall n m, allows 1 (voters g) n -> allows k (candidates g) m ->
                 upper_bound_at X (shows g) n m k q
    end.

  Definition is_game (g : game) : bool := is_size 1 (voters g) && is_size k (candidates g).

  Lemma holds_statement b g : is_game g = true -> holds b g -> statement b g.
  Proof.
    unfold is_game, is_size, holds, statement, allows, lower_bound, upper_bound.
    intros Hg%andb_prop.
    destruct b, (voters g), (candidates g); rewrite ?Nat.leb_le in Hg; destruct Hg; auto;
      intros (? & ? & [] & [] & ?); subst; eauto.
  Qed.

  Definition size_lifts (step : nat -> nat -> bool) (easier harder : option nat) : bool :=
    match easier, harder with
    | _, None => true
    | Some x, Some y => step x y
    | None, Some _ => false
    end.

  Definition lifts (easier harder : game) : bool :=
    match shows easier, shows harder with Cand, Full => false | _, _ => true end
    && size_lifts (fun n n' => (n <=? n') && (n' mod n =? 0)) (voters easier) (voters harder)
    && size_lifts Nat.leb (candidates easier) (candidates harder).

  Lemma lifts_sizes easier harder n m :
    lifts easier harder = true -> allows 1 (voters easier) n -> allows k (candidates easier) m ->
    exists n' m', allows 1 (voters harder) n' /\ allows k (candidates harder) m' /\
      no_harder X k (shows easier) n m (shows harder) n' m'.
  Proof.
    unfold lifts, allows. intros [[HF Hn]%andb_prop Hm]%andb_prop [? En] [? Em].
    assert (exists n', allows 1 (voters harder) n' /\ Nat.divide n n') as (n' & ? & ?).
    { destruct (voters harder) as [n'|]; [|now exists n]. destruct (voters easier); [subst|easy].
      apply andb_prop in Hn as [?%Nat.leb_le ?%Nat.eqb_eq].
      exists n'. split; [split; lia|apply Nat.mod_divide; lia]. }
    assert (exists m', allows k (candidates harder) m' /\ m <= m') as (m' & ? & ?).
    { destruct (candidates harder) as [m'|]; [|now exists m].
      destruct (candidates easier); [subst|easy].
      apply Nat.leb_le in Hm. exists m'. split; [split|]; lia. }
    exists n', m'. do 2 (split; [easy|]). apply lift; try easy.
    destruct (shows easier), (shows harder); now auto.
  Qed.

  Lemma lift_lower easier harder :
    lifts easier harder = true -> holds Lower easier -> holds Lower harder.
  Proof.
    intros H (n & m & Hn & Hm & ?).
    destruct (lifts_sizes _ _ n m H Hn Hm) as (n' & m' & ? & ? & Hlift).
    exists n', m'. do 2 (split; [easy|]). now apply Hlift.
  Qed.

  Lemma lift_upper easier harder :
    lifts easier harder = true -> holds Upper harder -> holds Upper easier.
  Proof.
    intros H ? n m Hn Hm. destruct (lifts_sizes _ _ n m H Hn Hm) as (n' & m' & ? & ? & Hlift).
    apply Hlift. auto.
  Qed.
End Claim.
