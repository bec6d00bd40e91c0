(** From arrays of machine words to a proof. checker/coq/words.py writes them.

    Coq reads such arrays far faster than terms. Nothing here needs to be right:
    whatever it returns, the checker judges.

    A word has 12 digits of 5 bits, the lowest first. A digit holds 4 bits of a
    number, the lowest first, and is 16 more if the number goes on. A list starts
    with its length, and a choice with the number of its constructor. *)

From Coq Require Import List NArith ZArith Uint63 PArray.
From Checker Require Import Statement Basics.Memo Certificate.Claim Certificate.Check.
From Checker Require Import Oracle.Check Learner.Covering Learner.Check Enumeration.Check.
Import ListNotations.

(** The array being read, the number of its digits already read, and the arrays after it. *)
Record input := Input { current : array int; offset : int; waiting : list (array int) }.

Definition reader (A : Type) := input -> A * input.

Definition done {A} (a : A) : reader A := fun s => (a, s).

Local Notation "x <- first ;; rest" := (fun s => let (x, s') := first s in rest s')
  (at level 61, first at next level, right associativity, only parsing).

Definition digit : reader int := fun s =>
  let (words, place, later) := s in
  (((words.[place / 12] >> (5 * (place mod 12))) land 31)%uint63,
   match later, (place + 1 =? 12 * PArray.length words)%uint63 with
   | following :: later, true => Input following 0 later
   | _, _ => Input words (place + 1) later
   end).

(** Looking small numbers up lets all their occurrences share one copy. *)
Definition table_of {A} (f : nat -> A) : array A :=
  fold_left (fun t j => PArray.set t (of_Z (Z.of_nat j)) (f j)) (seq 0 16) (make 16 (f 0)).
Definition small_nats : array nat := table_of id.
Definition small_Ns : array N := table_of N.of_nat.

Fixpoint number {A} (small : array A) (combine : A -> A -> A) (digits : nat) : reader A :=
  d <- digit ;;
  match digits, (d <? 16)%uint63 with
  | S more, false => high <- number small combine more ;; done (combine high small.[d - 16])
  | _, _ => done small.[d]
  end.

Definition a_nat : reader nat := number small_nats (fun high low => low + high * 16) 8.
Definition an_N : reader N := number small_Ns (fun high low => 16 * high + low)%N 32.
Definition a_bool : reader bool := d <- digit ;; done (d =? 1)%uint63.

Fixpoint times {A} (item : reader A) (count : nat) : reader (list A) :=
  match count with
  | 0 => done []
  | S fewer => first <- item ;; rest <- times item fewer ;; done (first :: rest)
  end.

Definition list_of {A} (item : reader A) : reader (list A) := count <- a_nat ;; times item count.
Definition nats : reader (list nat) := list_of a_nat.
Definition bits : reader (list bool) := list_of a_bool.

Definition a_move : reader move :=
  c <- a_nat ;; level <- a_nat ;; group <- bits ;; index <- an_N ;;
  candidate_names <- nats ;; voter_names <- nats ;;
  done (Move c level group (N.succ_pos index) candidate_names voter_names).

Definition a_node : reader node :=
  inner <- a_bool ;; size <- a_nat ;;
  if inner then moves <- list_of a_move ;; done (Inner size moves)
  else p <- list_of bits ;; done (Leaf size p).

(** In the readers of trees, [depth] only makes the recursion structural. *)
Fixpoint some_cases (depth : nat) : reader cases :=
  split <- a_bool ;;
  match depth, split with
  | S less, true =>
      index <- a_nat ;; cut <- bits ;; marked <- some_cases less ;; others <- some_cases less ;;
      done (Split index cut marked others)
  | _, _ => multipliers <- list_of an_N ;; tokens <- nats ;; done (Farkas multipliers tokens)
  end.

Definition a_source : reader source :=
  choice <- a_nat ;; index <- a_nat ;;
  done (match choice with 0 => Rejection index | 1 => Holders index | _ => Reading index end).

Definition max_depth : nat := 1000.

Definition a_refutation : reader refutation :=
  from <- list_of a_source ;; argument <- some_cases max_depth ;; done (Refutation from argument).

Definition a_reply (a_plan : reader plan) : reader reply :=
  possible <- a_bool ;;
  if possible then plans <- list_of a_plan ;; done (ByCandidate plans)
  else why <- a_refutation ;; done (Impossible why).

Fixpoint a_plan (depth : nat) : reader plan :=
  choice <- a_nat ;;
  match depth, choice with
  | S less, 1 =>
      W <- nats ;; bound <- a_nat ;; share <- a_nat ;; if_so <- a_plan less ;;
      if_not <- a_plan less ;;
      done (Test W bound share if_so if_not)
  | S less, 2 =>
      W <- nats ;; guard <- a_nat ;; if_open <- a_plan less ;;
      replies <- list_of (a_reply (a_plan less)) ;;
      done (Propose W guard if_open replies)
  | _, _ => why <- a_refutation ;; done (Refuted why)
  end.

Fixpoint a_tree (depth : nat) : reader tree :=
  match depth with
  | 0 => done (Tree [] [])
  | S less =>
      W <- nats ;;
      replies <- list_of (c <- a_nat ;; g <- bits ;; t <- a_tree less ;; done (c, g, t)) ;;
      done (Tree W replies)
  end.

(** The supremum is written as 0. *)
Definition a_size : reader (option nat) := x <- a_nat ;; done (if x then None else Some x).

Fixpoint a_proof (depth : nat) : reader proof :=
  choice <- a_nat ;;
  match depth, choice with
  | _, 0 => fresh <- a_bool ;; nodes <- list_of a_node ;; done (ByOracle fresh nodes)
  | _, 1 => p <- a_plan max_depth ;; done (ByLearner max_depth p)
  | S less, 3 =>
      full <- a_bool ;; n <- a_size ;; m <- a_size ;; p <- a_proof less ;;
      done (ByLift (Game (if full then Full else Cand) n m) p)
  | _, _ => t <- a_tree max_depth ;; done (ByEnumeration t)
  end.

Definition decode (first : array int) (later : list (array int)) : proof :=
  fst (a_proof max_depth (Input first 0 later)).
