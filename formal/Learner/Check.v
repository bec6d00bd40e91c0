(** The checker for learner strategies that work for every n. Learner/Sound.v
    proves it sound. *)

From Coq Require Import List Arith Bool.
From Checker Require Import Statement Basics.Sets.
From Checker Require Import Learner.Naming Learner.Conditions Learner.Covering Learner.Facts.
Import ListNotations.

(** A reading is what a guard or a test found in the revealed profile. *)
Inductive source := Rejection (t : nat) | Holders (t : nat) | Reading (index : nat).

Record refutation := Refutation { sources : list source; argument : cases }.

(** [Test W bound share]: do at least [share] parts have fewer than [bound]
    members of W? [Propose W guard]: propose W, unless a level up to [guard] is
    open at it. There is one entry in [replies] for each class of levels. *)
Inductive plan :=
| Refuted (why : refutation)
| Test (W : list nat) (bound share : nat) (if_so if_not : plan)
| Propose (W : list nat) (guard : nat) (if_open : plan) (replies : list reply)
with reply :=
| Impossible (why : refutation)
| ByCandidate (plans : list plan).

Record state := State { known : nat; rounds : list round; readings : list fact }.

Definition after_round (s : state) (known' : nat) (r : round) : state :=
  State known' (rounds s ++ [r]) (readings s).

Definition after_reading (s : state) (f : fact) : state :=
  State (known s) (rounds s) (readings s ++ [f]).

(** Both lists have the same length, and [test] holds of each pair. *)
Fixpoint pairwise {A B} (test : A -> B -> bool) (xs : list A) (ys : list B) : bool :=
  match xs, ys with
  | [], [] => true
  | x :: xs, y :: ys => if test x y then pairwise test xs ys else false
  | _, _ => false
  end.

Section Check.
  Variables (X : axiom) (F : feedback) (k : nat) (closed : bool).

  Definition fact_of (s : state) (from : source) : fact :=
    let trivial := [Demand (seats k) (Fewer 1 [])] in
    match from with
    | Rejection t => match nth_error (rounds s) t with
                     | Some r => rejection_fact X (rounds s) t r | None => trivial end
    | Holders t => match nth_error (rounds s) t with
                   | Some r => holders_fact k (rounds s) t r | None => trivial end
    | Reading index => nth index (readings s) trivial
    end.

  Definition refuted (s : state) (why : refutation) : bool :=
    refutes (seats k) (argument why) (map (fact_of s) (sources why)).

  Definition sees_groups : bool := match F with Full => true | Cand => false end.

  (** The sets of levels that the learner can tell apart. *)
  Definition level_classes (guard : nat) : list (list nat) :=
    match F with Full => map (fun level => [level]) (seq (S guard) (k - guard)) | Cand =>
      [seq 1 k] end.

  Definition outside (s : state) (W : list nat) : list nat :=
    filter (fun c => negb (mem c W)) (seq 0 (possible_replies closed (known s))).

  Definition check_reply (check : state -> plan -> bool) (s : state) (W class : list nat)
      (answer : reply) : bool :=
    match answer with
    | Impossible why => refuted (after_round s (known s) (Round W None class)) why
    | ByCandidate plans =>
        pairwise (fun c => check (after_round s (Nat.max (known s) (S c)) (Round W (Some c) class)))
                 (outside s W) plans
    end.

  (** The plan is rejected fewer than d times. [height] bounds its depth. *)
  Fixpoint check_plan (height d : nat) (s : state) (p : plan) : bool :=
    match height, p, d with
    | 0, _, _ => false
    | _, Refuted why, _ => refuted s why
    | S lower, Test W bound share if_so if_not, _ =>
        let few := has_fewer (rounds s) bound W in
        sees_groups && (0 <? share) && (share <? seats k)
        && check_plan lower d (after_reading s [Demand share few]) if_so
        && check_plan lower d (after_reading s [Demand (seats k - share) (Not few)]) if_not
    | S lower, Propose W guard if_open replies, S later =>
        is_proposal k (known s) W
        && (if guard =? 0 then true
            else sees_groups
                 && check_plan lower d (after_reading s (open_fact (rounds s) guard W)) if_open)
        && pairwise (check_reply (check_plan lower later) s W) (level_classes guard) replies
    | _, Propose _ _ _ _, 0 => false
    end.

  Definition check_learner (m q height : nat) (p : plan) : bool :=
    check_plan height (S q) (State (if closed then m else 0) [] []) p.
End Check.
