(** Conditions on a voter's kind, and their value when it is partly known.

    A voter holds token t if it stood in the witness group of round t. Its kind
    is its set of tokens. *)

From Coq Require Import List Arith Bool Lia.
From Checker Require Import Basics.Sets Basics.Lists.

Definition kind := nat -> bool.

(** A member is given as its list of tokens. A kind has it if it holds one of them. *)
Inductive condition :=
| Holds (token : nat)
| Fewer (bound : nat) (members : list (list nat))
| Not (a : condition)
| Both (a b : condition).

(** False only if no kind between [surely] and [perhaps] meets the condition. *)
Fixpoint may_meet (surely perhaps : kind) (a : condition) : bool :=
  match a with
  | Holds token => perhaps token
  | Fewer bound members => count (existsb surely) members <? bound
  | Not a => negb (may_meet perhaps surely a)
  | Both a b => if may_meet surely perhaps a then may_meet surely perhaps b else false
  end.

Definition meet (x : kind) (a : condition) : bool := may_meet x x a.

Definition within (x y : kind) : Prop := forall token, x token = true -> y token = true.

Lemma may_meet_widen a : forall surely perhaps surely' perhaps',
  within surely' surely -> within perhaps perhaps' ->
  may_meet surely perhaps a = true -> may_meet surely' perhaps' a = true.
Proof.
  induction a as [token|bound members|a IH|a IHa b IHb]; intros s p s' p' Hs Hp; cbn [may_meet].
  - apply Hp.
  - rewrite !Nat.ltb_lt. apply Nat.le_lt_trans, count_mono. intros tokens _.
    rewrite !existsb_exists. firstorder.
  - specialize (IH p' s' p s Hp Hs). destruct (may_meet p' s' a); [now rewrite IH|easy].
  - intros [Ha Hb]%andb_prop. now rewrite (IHa s p), (IHb s p).
Qed.
