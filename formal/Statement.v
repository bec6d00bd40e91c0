(** The definitions of F. Connor, "Learning Proportional Committees from
    Violation Feedback", Section 2, and its Conjecture 6.1.

    This file is all that a reader must trust. It contains no proof.
    There are n voters, m candidates and k seats. Voters and candidates are
    numbered from 0. *)

From Coq Require Import List Sorted Rdefinitions Raxioms.
Import ListNotations.

(** * Elections (Section 2.1) *)

(** A subset of {0, ..., size - 1} is the list of its members in increasing
    order, so each set is written in exactly one way. *)
Definition subset (size : nat) (members : list nat) : Prop :=
  StronglySorted lt members /\ Forall (fun x => x < size) members.

Definition committee (m k : nat) (W : list nat) : Prop :=
  subset m W /\ length W = k.

(** [A i c] says whether voter i approves candidate c. No definition below
    reads it unless i < n and c < m. *)
Definition profile := nat -> nat -> bool.

(** How many members of W voter i approves. *)
Definition satisfaction (A : profile) (W : list nat) (i : nat) : nat :=
  length (filter (A i) W).

(** How many members of W some voter of the group G approves. *)
Definition joint_satisfaction (A : profile) (W G : list nat) : nat :=
  length (filter (fun c => existsb (fun i => A i c) G) W).

Inductive axiom := PJRplus | EJRplus.

Definition underrepresented (X : axiom) (A : profile) (W : list nat)
    (level : nat) (G : list nat) : Prop :=
  match X with
  | PJRplus => joint_satisfaction A W G < level
  | EJRplus => forall i, In i G -> satisfaction A W i < level
  end.

(** Definitions 2.1 (PJR+) and 2.2 (EJR+): (level, c, G) is a violation of W.
    The paper calls the group S, and writes its size as |S| >= level * n / k. *)
Record violation (X : axiom) (n m k : nat) (A : profile) (W : list nat)
    (level c : nat) (G : list nat) : Prop := {
  level_in_range : 1 <= level <= k;
  candidate_in_range : c < m;
  candidate_omitted : ~ In c W;
  group_of_voters : subset n G;
  group_large : level * n <= length G * k;
  group_approves : forall i, In i G -> A i c = true;
  group_underrepresented : underrepresented X A W level G
}.

Definition satisfies (X : axiom) (n m k : nat) (A : profile) (W : list nat) : Prop :=
  forall level c G, ~ violation X n m k A W level c G.

(** * Learners and oracles (Section 2.2) *)

Inductive feedback := Full | Cand.

Inductive response :=
| Witness (level c : nat) (G : list nat)
| Candidate (c : nat).

(** What the learner sees of a violation. *)
Definition reveal (F : feedback) (level c : nat) (G : list nat) : response :=
  match F with
  | Full => Witness level c G
  | Cand => Candidate c
  end.

(** The rejected proposals with their responses, the latest first. *)
Definition history := list (list nat * response).

(** A deterministic learner is any map from histories to committees. *)
Definition learner := history -> list nat.

Definition feasible (m k : nat) (L : learner) : Prop :=
  forall h, committee m k (L h).

Inductive verdict := Accept | Reject (r : response).

(** An oracle sees the history and the current proposal. *)
Definition oracle := history -> list nat -> verdict.

Definition truthful (X : axiom) (F : feedback) (n m k : nat) (A : profile)
    (Or : oracle) : Prop :=
  forall h W, committee m k W ->
    match Or h W with
    | Accept => satisfies X n m k A W
    | Reject r => exists level c G,
        violation X n m k A W level c G /\ r = reveal F level c G
    end.

(** The number of rejections in the next [rounds] rounds after the history h.
    The paper's tau, which may be infinite, is the supremum over [rounds] of
    [rejections L Or [] rounds]. *)
Fixpoint rejections (L : learner) (Or : oracle) (h : history) (rounds : nat) : nat :=
  match rounds with
  | 0 => 0
  | S later =>
      match Or h (L h) with
      | Accept => 0
      | Reject r => 1 + rejections L Or ((L h, r) :: h) later
      end
  end.

(** * Deterministic rejection complexity (Definition 2.3)

    Q(n, m, k) is the infimum over learners of the supremum of tau over
    profiles and truthful oracles. Q(k) is its supremum over n >= 1, m >= k. *)

(** Q(n, m, k) <= q. The learner is chosen before the profile. *)
Definition upper_bound_at (X : axiom) (F : feedback) (n m k q : nat) : Prop :=
  exists L, feasible m k L /\
    forall A Or, truthful X F n m k A Or ->
      forall rounds, rejections L Or [] rounds <= q.

(** Q(n, m, k) >= q. *)
Definition lower_bound_at (X : axiom) (F : feedback) (n m k q : nat) : Prop :=
  forall L, feasible m k L ->
    exists A Or, truthful X F n m k A Or /\
      exists rounds, q <= rejections L Or [] rounds.

(** Q(n, m, k) = q. *)
Definition value_at (X : axiom) (F : feedback) (n m k q : nat) : Prop :=
  lower_bound_at X F n m k q /\ upper_bound_at X F n m k q.

(** Q(k) <= q. *)
Definition upper_bound (X : axiom) (F : feedback) (k q : nat) : Prop :=
  forall n m, 1 <= n -> k <= m -> upper_bound_at X F n m k q.

(** Q(k) >= q. *)
Definition lower_bound (X : axiom) (F : feedback) (k q : nat) : Prop :=
  exists n m, 1 <= n /\ k <= m /\ lower_bound_at X F n m k q.

(** Q(k) = q. *)
Definition value (X : axiom) (F : feedback) (k q : nat) : Prop :=
  lower_bound X F k q /\ upper_bound X F k q.

(** * Randomized rejection complexity (Definition 2.4)

    Q~ is Q with randomized learners, and with E[tau] in place of tau. *)

(** A distribution over committees, as pairs (probability, committee). *)
Definition lottery := list (R * list nat).

Definition expectation (D : lottery) (f : list nat -> R) : R :=
  fold_right (fun '(p, W) rest => p * f W + rest)%R 0%R D.

Definition distribution (m k : nat) (D : lottery) : Prop :=
  (forall p W, In (p, W) D -> (0 <= p)%R /\ committee m k W) /\
  expectation D (fun _ => 1%R) = 1%R.

(** A randomized learner is any map from histories to distributions. *)
Definition randomized_learner := history -> lottery.

Definition randomized_feasible (m k : nat) (L : randomized_learner) : Prop :=
  forall h, distribution m k (L h).

(** The expected number of rejections in the next [rounds] rounds. The oracle
    sees each proposal once it is drawn. By monotone convergence, E[tau] is the
    supremum over [rounds] of [expected_rejections L Or [] rounds]. *)
Fixpoint expected_rejections (L : randomized_learner) (Or : oracle) (h : history)
    (rounds : nat) : R :=
  match rounds with
  | 0 => 0%R
  | S later =>
      expectation (L h) (fun W =>
        match Or h W with
        | Accept => 0
        | Reject r => 1 + expected_rejections L Or ((W, r) :: h) later
        end)%R
  end.

(** Every randomized learner has E[tau] > b against some profile and truthful
    oracle. These may depend on the learner, but not on its draws. *)
Definition forces_more_than (X : axiom) (F : feedback) (n m k : nat) (b : R) : Prop :=
  forall L, randomized_feasible m k L ->
    exists A Or, truthful X F n m k A Or /\
      exists rounds, (b < expected_rejections L Or [] rounds)%R.

(** Q~(k) >= q. The supremum over n and m need not be attained. *)
Definition randomized_lower_bound (X : axiom) (F : feedback) (k : nat) (q : R) : Prop :=
  forall b, (b < q)%R -> exists n m, 1 <= n /\ k <= m /\ forces_more_than X F n m k b.

(** Conjecture 6.1: for EJR+ with full witnesses, Q~(k) = omega(k). *)
Definition randomized_ejr_is_superlinear : Prop :=
  forall slope : R, exists k0, forall k, k0 <= k ->
    randomized_lower_bound EJRplus Full k (slope * INR k).
