(** The oracle cannot foresee the learner's draws. With one voter, two candidates
    and one seat, a fair coin is rejected half a time in expectation, although
    every deterministic learner can be rejected once. *)

From Coq Require Import List Rbase Lra Lia.
From Checker Require Import Statement Basics.Sets Basics.Oracles.
Import ListNotations.

(** Toss a coin, and after a rejection propose the returned candidate. *)
Definition coin : randomized_learner := fun h =>
  match returned h with
  | [] => [(/ 2, [0%nat]); (/ 2, [1%nat])]%R
  | 0 :: _ => [(1%R, [0])]
  | _ => [(1%R, [1])]
  end.

Lemma coin_feasible : randomized_feasible 2 1 coin.
Proof.
  intros h. unfold coin. destruct (returned h) as [|[|c] cs]; (split; [|simpl; lra]);
    intros p W Hin; simpl in Hin; decompose sum Hin;
    match goal with E : _ = (p, W) |- _ => injection E as <- <- end;
    (split; [lra|repeat constructor]).
Qed.

Section Coin.
  Variables (F : feedback) (A : profile) (Or : oracle).
  Hypothesis Or_truthful : truthful EJRplus F 1 2 1 A Or.

  Lemma rejection_names_the_other h w r : w < 2 -> Or h [w] = Reject r ->
    returned_candidate r = 1 - w /\ A 0 (1 - w) = true /\ A 0 w = false.
  Proof.
    intros Hw E. assert (HW : committee 2 1 [w]) by now repeat (apply Hw || constructor).
    apply (Or_truthful h) in HW. rewrite E in HW.
    destruct HW as (level & c & G & [Hlevel Hc Homitted HG Hlarge Happroves Hunder] & ->).
    assert (Hvoter : In 0 G).
    { apply subset_in_sublists in HG as [<-|[<-|[]]]; simpl in *; lia. }
    replace (1 - w) with c by (simpl in Homitted; lia). split; [now destruct F|]. split; [auto|].
    specialize (Hunder 0 Hvoter). unfold satisfaction in Hunder. simpl in Hunder.
    destruct (A 0 w); [simpl in Hunder; lia|easy].
  Qed.

  Lemma second_proposal_accepted w r rounds : w < 2 -> Or [] [w] = Reject r ->
    expected_rejections coin Or [([w], r)] rounds = 0%R.
  Proof.
    intros Hw (Hc & Happroved & _)%rejection_names_the_other; [|easy].
    destruct rounds; [easy|]. cbn [expected_rejections].
    replace (coin [([w], r)]) with [(1%R, [1 - w])]
      by (unfold coin; cbn [returned map snd]; rewrite Hc; now destruct w).
    cbn [expectation fold_right]. destruct (Or _ [1 - w]) eqn:E; [lra|].
    apply rejection_names_the_other in E as (_ & _ & ?); [congruence|lia].
  Qed.

  Lemma coin_cost rounds : (expected_rejections coin Or [] rounds <= / 2)%R.
  Proof.
    destruct rounds; simpl; [lra|].
    destruct (Or [] [0]) eqn:E0, (Or [] [1]) eqn:E1; rewrite ?second_proposal_accepted by auto;
      try lra.
    apply rejection_names_the_other in E0 as (_ & _ & ?), E1 as (_ & ? & _); auto.
    simpl in *. congruence.
  Qed.
End Coin.

Theorem chance_helps F : ~ forces_more_than EJRplus F 1 2 1 (/ 2).
Proof.
  intros Hforces. destruct (Hforces coin coin_feasible) as (A & Or & HOr & rounds & Hmore).
  pose proof (coin_cost F A Or HOr rounds). lra.
Qed.
