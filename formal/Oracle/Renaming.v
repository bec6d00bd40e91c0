(** Renamings: entry i of [names] is what the next node calls our i. The empty
    list changes nothing. *)

From Coq Require Import List Permutation Arith Bool Lia.
From Checker Require Import Basics.Sets Basics.Lists.
Import ListNotations.

(** A list indexed by the next node's names, indexed by ours instead. *)
Definition rename {A} (default : A) (names : list nat) (xs : list A) : list A :=
  match names with
  | [] => xs
  | _ => map (fun name => nth name xs default) names
  end.

Definition is_renaming (size : nat) (names : list nat) : bool :=
  match names with
  | [] => true
  | _ => (length names =? size) && forallb (fun i => mem i names) (seq 0 size)
  end.

Lemma renaming_cases size names : is_renaming size names = true ->
  names = [] \/ Permutation (seq 0 size) names /\
    forall A (a : A) xs, rename a names xs = map (fun name => nth name xs a) names.
Proof.
  destruct names as [|first rest]; [now left|]. intros [Hlength%Nat.eqb_eq H]%andb_prop.
  right. split; [|easy]. apply NoDup_Permutation_bis; [apply seq_NoDup|rewrite seq_length; lia|].
  rewrite forallb_forall in H. now intros i ?%H%mem_true.
Qed.

Lemma rename_permutation {A} (a : A) names xs :
  is_renaming (length xs) names = true -> Permutation xs (rename a names xs).
Proof.
  intros [->|[H E]]%renaming_cases; [easy|]. now rewrite E, <- H, tabulate_nth.
Qed.

Lemma rename_map {A B} (f : A -> B) a b names xs :
  is_renaming (length xs) names = true -> rename b names (map f xs) = map f (rename a names xs).
Proof.
  intros [->|[H E]]%renaming_cases; [easy|]. rewrite !E, map_map. apply map_ext_in.
  intros name. rewrite <- H, in_seq. intros ?. now apply nth_map_in.
Qed.

Lemma rename_onto names (ys : list nat) : is_renaming (length ys) names = true ->
  exists xs, Permutation xs ys /\ rename 0 names xs = ys.
Proof.
  intros [->|[H E]]%renaming_cases; [now exists ys|].
  destruct (assign 0 names) with (values := ys) as [f Hf].
  - rewrite <- H. apply seq_NoDup.
  - now rewrite <- H, seq_length.
  - exists (map f (seq 0 (length ys))). split; [now rewrite H, Hf|].
    rewrite E. etransitivity; [|apply Hf]. apply map_ext_in.
    intros name. rewrite <- H, in_seq. intros ?. now apply nth_tabulated.
Qed.
