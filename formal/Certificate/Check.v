(** The certificate checker, and the theorem that it is sound for Statement.v. *)

From Coq Require Import List Arith Bool Lia.
From Checker Require Import Statement Certificate.Claim.
From Checker Require Oracle.Sound Learner.Sound Enumeration.Sound.

Inductive proof :=
| ByOracle (fresh : bool) (nodes : list Oracle.Check.node)
| ByLearner (height : nat) (p : Learner.Check.plan)
| ByEnumeration (t : Enumeration.Check.tree)
| ByLift (base : game) (p : proof).

Section Check.
  Variables (X : axiom) (k q : nat).

  Definition fixed (size : option nat) : bool := if size then true else false.

  (** If m is unbounded, an oracle takes enough candidates to keep its replies fresh. *)
  Definition size_of (size : option nat) : nat :=
    match size with Some m => m | None => k + S k * q end.

  Fixpoint establishes (b : bound) (g : game) (p : proof) : bool :=
    let (F, n, m) := g in
    if is_game k g then
      match p, b, n with
      | ByOracle fresh nodes, Lower, Some n =>
        Oracle.Check.check_oracle X F n (size_of m) k q fresh nodes
      | ByLearner height p, Upper, _ =>
        Learner.Check.check_learner X F k (fixed m) (size_of m) q height p
      | ByEnumeration t, Upper, Some n =>
        Enumeration.Check.check_enumeration X F n k (fixed m) (size_of m) q t
      | ByLift base p, Lower, _ => lifts base g && establishes b base p
      | ByLift base p, Upper, _ => lifts g base && establishes b base p
      | _, _, _ => false
      end
    else false.

  Definition check (b : bound) (g : game) (p : proof) : bool :=
    (1 <=? k) && is_game k g && establishes b g p.

  Lemma establishes_sound b p : 1 <= k -> forall g, establishes b g p = true -> holds X k q b g.
  Proof.
    intros Hk. induction p as [fresh nodes|height p|t|base p IH]; intros [F n m]; cbn [establishes];
      (destruct (is_game k _) eqn:Hgame; [|easy]); destruct b; try easy.
    - destruct n as [n|]; [|easy]. intros H%Oracle.Sound.check_oracle_sound.
      apply andb_prop in Hgame as [Hn%Nat.leb_le Hm]. exists n, (size_of m).
      split; [easy|]. split; [|easy].
      destruct m; [now apply Nat.leb_le in Hm|split; simpl; lia].
    - intros H n' m' [Hn _] [Hm E].
      eapply (Learner.Sound.check_learner_sound X F n' m' k (fixed m)); try easy.
      destruct m; simpl in E; subst; apply H.
    - destruct n as [n|]; [|easy]. intros H n' m' [Hn En] [Hm E]. simpl in En. subst n'.
      eapply (Enumeration.Sound.check_enumeration_sound X F n m' k (fixed m)); try easy.
      destruct m; simpl in E; subst; apply H.
    - intros [H ?%IH]%andb_prop. now apply (lift_lower _ _ _ _ _ H).
    - intros [H ?%IH]%andb_prop. now apply (lift_upper _ _ _ _ _ H).
  Qed.

  Theorem check_sound b g p : check b g p = true -> statement X k q b g.
  Proof.
    intros [[Hk%Nat.leb_le Hg]%andb_prop H]%andb_prop.
    now eapply holds_statement, establishes_sound, H.
  Qed.
End Check.
