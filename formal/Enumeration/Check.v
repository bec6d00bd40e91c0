(** The checker for learner strategies at a fixed n. Enumeration/Sound.v proves
    it sound.

    It keeps a pool of the profiles that are unions of tight witness groups and
    explain the history. A reply that empties the pool is illegal. *)

From Coq Require Import List Arith Bool.
From Checker Require Import Statement Basics.Sets Basics.Lists Basics.Ballots Learner.Naming.
Import ListNotations.

(** A group has one bit for each voter. A hidden group is the empty list. *)
Definition group := list bool.

Inductive tree := Tree (W : list nat) (replies : list (nat * group * tree)).

Record entry := Entry { proposed : list nat; given : nat; shown : group }.

Fixpoint all_groups (n : nat) : list group :=
  match n with
  | 0 => [[]]
  | S n => flat_map (fun rest => [true :: rest; false :: rest]) (all_groups n)
  end.

Definition add_approvals (c : nat) (g : group) (p : table) : table :=
  map (fun pair : bool * ballot => if fst pair then set_bit c (snd pair) else snd pair)
      (combine g p).

Definition subtree (replies : list (nat * group * tree)) (c : nat) (g : group) : tree :=
  let matches '(d, h, _) := match compare_ballots g h with Eq => d =? c | _ => false end in
  match find matches replies with Some (_, t) => t | None => Tree [] [] end.

Section Check.
  Variables (X : axiom) (F : feedback) (n k : nat) (closed : bool).

  (** The highest level that so many voters can claim. *)
  Definition claimed (size : nat) : nat := size * k / n.

  Definition tight (size : nat) : bool := claimed (size - 1) <? claimed size.

  Definition tight_groups : list group := filter (fun g => tight (count id g)) (all_groups n).

  Definition deprived (W : list nat) (voters : list ballot) : bool :=
    let level := claimed (length voters) in
    if level =? 0 then false
    else match X with
         | PJRplus => count (fun c => existsb (approves c) voters) W <? level
         | EJRplus => forallb (fun b => count (fun c => approves c b) W <? level) voters
         end.

  Definition explains (p : table) (e : entry) : bool :=
    match F with
    | Full => deprived (proposed e) (pick (shown e) p)
    | Cand => existsb (deprived (proposed e)) (sublists (filter (approves (given e)) p))
    end.

  Definition standard (p : table) : table := match F with Full => p | Cand => sort_ballots p end.

  (** New approvals of c can spoil only the rounds whose proposal held c. *)
  Definition next_pool (past : list entry) (pool : list table) (W : list nat) (c : nat)
      (groups : list group) : list table :=
    let grow p := map (fun g => standard (add_approvals c g p))
                      (filter (fun g => deprived W (pick g p)) groups) in
    let exposed := filter (fun e => mem c (proposed e)) past in
    filter (fun p => forallb (explains p) exposed) (without_repeats (flat_map grow pool)).

  (** What the learner may be shown, with the groups that this leaves possible. *)
  Definition sightings : list (group * list group) :=
    match F with Full => map (fun g => (g, [g])) tight_groups | Cand => [([], tight_groups)] end.

  (** The tree is rejected fewer than d times. [seen] is [sightings], computed once. *)
  Fixpoint check_tree (seen : list (group * list group)) (d known : nat) (past : list entry)
      (pool : list table) (t : tree) : bool :=
    match pool, d, t with
    | [], _, _ => true
    | _, 0, _ => false
    | _, S later, Tree W replies =>
        is_proposal k known W &&
        forallb (fun c => if mem c W then true else
          forallb (fun '(g, groups) =>
            check_tree seen later (Nat.max known (S c)) (Entry W c g :: past)
                       (next_pool past pool W c groups) (subtree replies c g)) seen)
          (seq 0 (possible_replies closed known))
    end.

  Definition check_enumeration (m q : nat) (t : tree) : bool :=
    check_tree sightings (S q) (if closed then m else 0) [] [repeat [] n] t.
End Check.
