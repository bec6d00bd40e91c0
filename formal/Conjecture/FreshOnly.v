(** Fresh-only strategies: oracles that return a new candidate in every round.

    Such a strategy never sees a candidate's name. It sees the supporters of the
    candidates returned so far, and of those among them that are now seated. It
    names a level and a group, who become the new candidate's supporters. *)

From Coq Require Import List Arith Lia.
From Checker Require Import Statement Basics.Sets.
Import ListNotations.

Definition groups := list (list nat).

(** From the past groups, the latest first, and the seated ones. *)
Definition strategy := groups -> groups -> nat * list nat.

Section FreshOnly.
  Variables (X : axiom) (n k : nat).

  Record has_claim (seated : groups) (level : nat) (G : list nat) : Prop := {
    claim_level : 1 <= level <= k;
    claim_group : subset n G;
    claim_size : level * n <= length G * k;
    claim_unmet :
      match X with
      | PJRplus => count (meets G) seated < level
      | EJRplus => forall i, In i G -> count (mem i) seated < level
      end
  }.

  (** Whatever is seated, the strategy has an answer for this many more rounds. *)
  Fixpoint lasts (play : strategy) (past : groups) (rounds : nat) : Prop :=
    match rounds with
    | 0 => True
    | S later =>
        forall seated, In seated (sublists past) -> length seated <= k ->
          has_claim seated (fst (play past seated)) (snd (play past seated)) /\
          lasts play (snd (play past seated) :: past) later
    end.
End FreshOnly.
