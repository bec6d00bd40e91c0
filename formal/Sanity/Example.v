(** The paper's example of retention failing under EJR+ (Example 3.4, which the
    command line calls example-4.1). It would fail if the definitions allowed too
    few violations, or too many, or confused the two axioms. *)

From Coq Require Import List Arith Bool Lia.
From Checker Require Import Statement Basics.Sets Basics.Oracles.
Import ListNotations.

Definition p1 := 0.
Definition p2 := 1.
Definition c := 2.
Definition z := 3.

Definition ballots : profile := fun i candidate =>
  mem candidate (nth i [[p1; c]; [p2; c]] []).

Ltac check_violation :=
  split; [lia|cbv; lia|cbv; lia|repeat constructor|simpl; lia|..];
  intros i Hi; simpl in Hi; intuition (subst; cbv; auto).

Theorem example_4_1 :
  violation EJRplus 2 4 2 ballots [p1; z] 1 p2 [1] /\
  violation EJRplus 2 4 2 ballots [p2; z] 1 p1 [0] /\
  violation EJRplus 2 4 2 ballots [p1; p2] 2 c [0; 1].
Proof. split; [|split]; check_violation. Qed.

(** Together the two voters have both seats, which is all that PJR+ asks. *)
Theorem example_satisfies_pjr : satisfies PJRplus 2 4 2 ballots [p1; p2].
Proof.
  intros level d G [Hlevel _ _ HG%subset_in_sublists Hlarge _ Hunder].
  simpl in HG. intuition (subst; cbn in *; lia).
Qed.

(** Once c is seated, a claim to two seats needs the voter who has both. *)
Theorem example_satisfies_ejr : satisfies EJRplus 2 4 2 ballots [p1; c].
Proof.
  intros level d G [Hlevel _ _ HG%subset_in_sublists Hlarge _ Hunder].
  pose proof (Hunder 0). pose proof (Hunder 1). clear Hunder.
  simpl in HG. intuition (subst; cbn in *; lia).
Qed.

(** A learner that makes the example's three proposals, and then seats c. *)
Definition example_learner : learner := fun h =>
  nth (length h) [[p1; z]; [p2; z]; [p1; p2]] [p1; c].

(** Every truthful oracle rejects it exactly three times. *)
Theorem example_has_three_rejections F Or rounds :
  truthful EJRplus F 2 4 2 ballots Or -> rejections example_learner Or [] (4 + rounds) = 3.
Proof.
  intros Htruthful. destruct example_4_1 as (V1 & V2 & V3).
  assert (Hrejected : forall h level d G later, committee 4 2 (example_learner h) ->
            violation EJRplus 2 4 2 ballots (example_learner h) level d G ->
            exists round, rejections example_learner Or h (S later)
                          = S (rejections example_learner Or (round :: h) later)).
  { intros h level d G later HW V. specialize (Htruthful h _ HW). cbn [rejections].
    destruct (Or h _); [now apply Htruthful in V|now eexists]. }
  change (4 + rounds) with (S (S (S (S rounds)))).
  edestruct (Hrejected []) as [r1 ->]; [repeat constructor|exact V1|].
  edestruct (Hrejected [r1]) as [r2 ->]; [repeat constructor|exact V2|].
  edestruct (Hrejected [r2; r1]) as [r3 ->]; [repeat constructor|exact V3|].
  specialize (Htruthful [r3; r2; r1] [p1; c] ltac:(repeat constructor)).
  cbn [rejections example_learner nth length]. destruct (Or _ _); [easy|].
  now destruct Htruthful as (level & d & G & []%example_satisfies_ejr & _).
Qed.
