(** Functions that remember their values.

    Coq's virtual machine unfolds a cofixpoint when it is first inspected, and
    keeps the result. An infinite trie is therefore a table filled on demand. *)

From Coq Require Import List.
Import ListNotations.

Local Set Warnings "-non-recursive".

Section Memo.
  Context {A : Type}.

  CoInductive delayed := Delayed (value : A).
  CoInductive trie := Branch (here : delayed) (if_true if_false : trie).

  CoFixpoint delay (f : list bool -> A) : delayed := Delayed (f []).

  CoFixpoint grow (f : list bool -> A) : trie :=
    Branch (delay f) (grow (fun key => f (true :: key))) (grow (fun key => f (false :: key))).

  Fixpoint look_up (key : list bool) (t : trie) : A :=
    let (here, if_true, if_false) := t in
    match key with
    | [] => let (value) := here in value
    | first :: rest => look_up rest (if first then if_true else if_false)
    end.

  Definition memo_bits (f : list bool -> A) : list bool -> A :=
    let t := grow f in fun key => look_up key t.

  Lemma memo_bits_eq f key : memo_bits f key = f key.
  Proof.
    unfold memo_bits. revert f. induction key as [|[] key IH]; intros f; simpl; now rewrite ?IH.
  Qed.

  Definition memo_nat (f : nat -> A) : nat -> A :=
    let table := memo_bits (fun key => f (length key)) in fun j => table (repeat true j).

  Lemma memo_nat_eq f j : memo_nat f j = f j.
  Proof. unfold memo_nat. now rewrite memo_bits_eq, repeat_length. Qed.
End Memo.
