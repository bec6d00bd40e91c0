(** The checker for oracle strategies. Oracle/Sound.v proves it sound.

    Nodes are checked from the leaves up. Each gets a pool, the profiles that the
    oracle may still reveal, and the number of rejections that it forces. A move
    answers the proposals that it rejects in every profile of the next pool. *)

From Coq Require Import List NArith Arith Bool FMapPositive.
From Checker Require Import Statement Basics.Sets Basics.Lists Basics.Ballots.
From Checker Require Import Oracle.Proposals Oracle.Renaming.
Import ListNotations.

(** The level and the group, one bit for each voter, count under full feedback only. *)
Record move := Move {
  candidate : nat; shown_level : nat; shown_group : list bool;
  next : positive; candidate_names : list nat; voter_names : list nat
}.

Inductive node := Leaf (known : nat) (p : table) | Inner (known : nat) (moves : list move).

Record position := Position { known : nat; forced : nat; pool : list table }.

Section Check.
  Variables (X : axiom) (F : feedback) (n k : nat) (fresh : bool).

  (** This is [below k], passed in so that all nodes share its memory. *)
  Variable fewer : nat -> nat -> ballot -> N.

  Definition joint_ballot (size : nat) (group : list ballot) : ballot :=
    map (fun c => existsb (approves c) group) (seq 0 size).

  (** The proposals against which these voters are a witness group for c. *)
  Definition witnessed (size c level : nat) (group : list ballot) : N :=
    if (1 <=? level) && (level <=? k) && (level * n <=? length group * k)
       && forallb (approves c) group
    then match X with
         | PJRplus => fewer size level (joint_ballot size group)
         | EJRplus => intersection (map (fewer size level) group)
         end
    else 0%N.

  Definition rejected (size : nat) (mv : move) (p : table) : N :=
    let c := candidate mv in
    match F with
    | Full => witnessed size c (shown_level mv) (pick (shown_group mv) p)
    | Cand => union (map (fun group => witnessed size c (length group * k / n) group)
                         (sublists (filter (approves c) p)))
    end.

  Definition named_as_here (mv : move) (p : table) : table :=
    map (rename false (candidate_names mv)) (rename [] (voter_names mv) p).

  Definition cut_down (size : nat) (p : table) : table :=
    match F with Full => map (firstn size) p | Cand => sort_ballots (map (firstn size) p) end.

  Definition fits (size : nat) (mv : move) (after : position) : bool :=
    (candidate mv <? if fresh then S size else size)
    && (known after =? Nat.max size (S (candidate mv)))
    && is_renaming (known after) (candidate_names mv) && is_renaming n (voter_names mv).

  Record outcome := Outcome { answered : N; kept : list table; then_forced : nat }.

  (** A move that does not fit answers nothing. *)
  Definition try_move (done : PositiveMap.t position) (size : nat) (mv : move) : outcome :=
    match PositiveMap.find (next mv) done with
    | Some after =>
        if fits size mv after then
          let profiles := map (named_as_here mv) (pool after) in
          let omitting := fewer size 1 (repeat false (candidate mv) ++ [true]) in
          Outcome (N.land omitting (intersection (map (rejected size mv) profiles)))
                  (map (cut_down size) profiles) (forced after)
        else Outcome 0 [] 0
    | None => Outcome 0 [] 0
    end.

  Definition least (xs : list nat) : nat := fold_right Nat.min (hd 0 xs) xs.

  Definition well_shaped (size : nat) (p : table) : bool :=
    (length p =? n) && forallb (fun b => length b =? size) p.

  Definition check_node (done : PositiveMap.t position) (v : node) : option position :=
    match v with
    | Leaf size p => if well_shaped size p then Some (Position size 0 [p]) else None
    | Inner size moves =>
        let outcomes := map (try_move done size) moves in
        let profiles := without_repeats (flat_map kept outcomes) in
        let everything := fewer size 1 [] in
        if N.eqb (union (map answered outcomes)) everything && existsb (well_shaped size) profiles
        then Some (Position size (S (least (map then_forced outcomes))) profiles)
        else None
    end.

  (** The position at the last node. Nodes are numbered from [index]. *)
  Fixpoint check_nodes (done : PositiveMap.t position) (index : positive) (nodes : list node)
      : option position :=
    match nodes with
    | [] => None
    | v :: later =>
        match check_node done v, later with
        | Some here, _ :: _ => check_nodes (PositiveMap.add index here done) (Pos.succ index) later
        | result, _ => result
        end
    end.
End Check.

(** Each round uses up the k candidates proposed, and a fresh one. *)
Definition candidates_needed (k : nat) (fresh : bool) (rounds : nat) : nat :=
  if fresh then S k * rounds else 0.

Definition check_oracle X F (n m k q : nat) (fresh : bool) (nodes : list node) : bool :=
  match check_nodes X F n k fresh (below k) (PositiveMap.empty _) 1 nodes with
  | Some root => (q =? forced root) && (known root + candidates_needed k fresh q <=? m)
  | None => false
  end.
