(** Profiles as data: a ballot is a list of bits, and a table is a list of ballots.

    Tables are sorted only to find repeats, so the order needs no properties. *)

From Coq Require Import List Permutation.
Import ListNotations.

Definition ballot := list bool.
Definition table := list ballot.

Definition approves (c : nat) (b : ballot) : bool := nth c b false.

Fixpoint set_bit (c : nat) (b : list bool) : list bool :=
  match c with
  | 0 => true :: tl b
  | S c => hd false b :: set_bit c (tl b)
  end.

Lemma nth_set_bit c : forall d b, nth d (set_bit c b) false = (Nat.eqb d c || nth d b false)%bool.
Proof. induction c as [|c IH]; intros [|d] [|x b]; simpl; rewrite ?IH; now try destruct d. Qed.

Section Lexicographic.
  Context {A : Type} (compare : A -> A -> comparison).

  Fixpoint lexicographic (xs ys : list A) : comparison :=
    match xs, ys with
    | [], [] => Eq
    | [], _ => Lt
    | _, [] => Gt
    | x :: xs, y :: ys => match compare x y with Eq => lexicographic xs ys | other => other end
    end.

  Lemma lexicographic_eq : (forall x y, compare x y = Eq -> x = y) ->
    forall xs ys, lexicographic xs ys = Eq -> xs = ys.
  Proof.
    intros H. induction xs as [|x xs IH]; intros [|y ys]; simpl; try easy.
    destruct (compare x y) eqn:E; try easy. intros ?. f_equal; auto.
  Qed.
End Lexicographic.

Definition compare_ballots : ballot -> ballot -> comparison := lexicographic Bool.compare.
Definition compare_tables : table -> table -> comparison := lexicographic compare_ballots.

Lemma compare_tables_eq p q : compare_tables p q = Eq -> p = q.
Proof. apply lexicographic_eq, lexicographic_eq. now intros [] []. Qed.

Fixpoint insert_ballot (b : ballot) (p : table) : table :=
  match p with
  | [] => [b]
  | first :: rest =>
      match compare_ballots b first with Gt => first :: insert_ballot b rest | _ => b :: p end
  end.

Definition sort_ballots (p : table) : table := fold_right insert_ballot [] p.

Lemma sort_ballots_permutation p : Permutation (sort_ballots p) p.
Proof.
  induction p as [|b p IH]; [easy|]. simpl. rewrite <- IH at 2. clear IH.
  induction (sort_ballots p) as [|first rest IH]; simpl; [easy|].
  destruct (compare_ballots b first); try easy. rewrite IH. apply perm_swap.
Qed.

Fixpoint insert_table (p : table) (pool : list table) : list table :=
  match pool with
  | [] => [p]
  | first :: rest =>
      match compare_tables p first with
      | Eq => pool
      | Lt => p :: pool
      | Gt => first :: insert_table p rest
      end
  end.

Definition without_repeats (pool : list table) : list table := fold_right insert_table [] pool.

Lemma without_repeats_keeps pool p : In p pool -> In p (without_repeats pool).
Proof.
  assert (Hinsert : forall q rest, In p (q :: rest) -> In p (insert_table q rest)).
  { intros q. induction rest as [|first rest IH]; simpl in *; [easy|].
    destruct (compare_tables q first) eqn:E; [apply compare_tables_eq in E; subst|..];
      simpl; tauto. }
  induction pool; [easy|]. intros H. apply Hinsert. simpl in *. tauto.
Qed.
