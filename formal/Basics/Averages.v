(** Finite averages of real numbers, and expected rejections. *)

From Coq Require Import List Rbase Lra Lia.
From Checker Require Import Statement.
Import ListNotations.
Local Open Scope R_scope.

(** E averages a function over the points that are [possible]. *)
Class Average {A} (E : (A -> R) -> R) (possible : A -> Prop) : Prop := {
  average_le : forall f g, (forall x, possible x -> f x <= g x) -> E f <= E g;
  average_plus : forall f g, E (fun x => f x + g x) = E f + E g;
  average_scale : forall a f, E (fun x => a * f x) = a * E f;
  average_const : forall a, E (fun _ => a) = a
}.

Lemma average_ext {A E possible} `{@Average A E possible} f g :
  (forall x, possible x -> f x = g x) -> E f = E g.
Proof. intros Hfg. apply Rle_antisym; apply average_le; intros x ->%Hfg; lra. Qed.

Lemma average_at_least {A E possible} `{@Average A E possible} a f :
  (forall x, possible x -> a <= f x) -> a <= E f.
Proof. intros Hf. rewrite <- (average_const a). now apply average_le. Qed.

Lemma average_at_most {A E possible} `{@Average A E possible} a f :
  (forall x, possible x -> f x <= a) -> E f <= a.
Proof. intros Hf. rewrite <- (average_const a). now apply average_le. Qed.

(** * The learner's draw *)

Lemma expectation_average m k D :
  distribution m k D -> Average (expectation D) (committee m k).
Proof.
  intros [Hentries Htotal].
  assert (Hscale : forall a f, expectation D (fun W => a * f W) = a * expectation D f).
  { clear. intros a f. induction D as [|[p W] D IH]; simpl; rewrite ?IH; lra. }
  split; [| |easy|].
  - clear - Hentries. intros f g Hfg. induction D as [|[p W] D IH]; simpl; [lra|].
    destruct (Hentries p W (or_introl eq_refl)) as [Hp HW%Hfg].
    apply Rplus_le_compat; [now apply Rmult_le_compat_l|]. apply IH. intros. apply Hentries.
    now right.
  - clear. intros f g. induction D as [|[p W] D IH]; simpl; rewrite ?IH; lra.
  - intros a. transitivity (a * expectation D (fun _ => 1)); [|rewrite Htotal; lra].
    now rewrite <- Hscale, Rmult_1_r.
Qed.

Lemma expectation_swap {A E possible} `{@Average A E possible} D f :
  E (fun x => expectation D (f x)) = expectation D (fun W => E (fun x => f x W)).
Proof.
  induction D as [|[p W] D IH]; simpl; [apply average_const|].
  now rewrite average_plus, average_scale, IH.
Qed.

Lemma expected_rejections_range m k L Or : randomized_feasible m k L ->
  forall rounds h, 0 <= expected_rejections L Or h rounds <= INR rounds.
Proof.
  intros HL. induction rounds as [|rounds IH]; intros h; [simpl; lra|].
  pose proof (expectation_average _ _ _ (HL h)). pose proof (pos_INR rounds).
  rewrite S_INR. cbn [expected_rejections].
  split; [apply average_at_least|apply average_at_most]; intros W _;
    (destruct (Or h W) as [|r]; [|specialize (IH ((W, r) :: h))]; lra).
Qed.

(** * A uniform draw from 0, ..., M - 1 *)

Fixpoint sum_below (M : nat) (f : nat -> R) : R :=
  match M with O => 0 | S j => sum_below j f + f j end.

Definition mean (M : nat) (f : nat -> R) : R := / INR M * sum_below M f.

Lemma sum_below_le M f g :
  (forall j, (j < M)%nat -> f j <= g j) -> sum_below M f <= sum_below M g.
Proof. induction M; intros Hfg; simpl; [lra|]. apply Rplus_le_compat; auto. Qed.

Lemma mean_average M : (0 < M)%nat -> Average (mean M) (fun j => (j < M)%nat).
Proof.
  intros HM%lt_0_INR. unfold mean. split.
  - intros f g Hfg.
    apply Rmult_le_compat_l; [now left; apply Rinv_0_lt_compat|now apply sum_below_le].
  - intros f g. rewrite <- Rmult_plus_distr_l. f_equal. clear. induction M; simpl; lra.
  - intros a f. enough (sum_below M (fun j => a * f j) = a * sum_below M f) as -> by lra.
    clear. induction M; simpl; lra.
  - intros a. enough (sum_below M (fun _ => a) = INR M * a) as -> by (field; lra).
    clear. induction M; rewrite ?S_INR; simpl; lra.
Qed.

Lemma mean_swap {A E possible} `{@Average A E possible} M f :
  E (fun x => mean M (f x)) = mean M (fun j => E (fun x => f x j)).
Proof.
  unfold mean. rewrite average_scale. f_equal.
  induction M as [|M IH]; simpl; [apply average_const|]. now rewrite average_plus, IH.
Qed.

Lemma mean_of_one_point M i : (i < M)%nat ->
  mean M (fun j => if Nat.eqb j i then 1 else 0) = / INR M.
Proof.
  intros Hi. unfold mean.
  assert (Hsum : forall N,
    sum_below N (fun j => if Nat.eqb j i then 1 else 0) = if Nat.ltb i N then 1 else 0).
  { induction N as [|N IH]; [easy|]. cbn [sum_below]. rewrite IH.
    destruct (Nat.ltb_spec i N), (Nat.eqb_spec N i), (Nat.ltb_spec i (S N)); lia || lra. }
  rewrite Hsum, (proj2 (Nat.ltb_lt _ _) Hi). lra.
Qed.

Lemma some_point_reaches_mean M f : (0 < M)%nat -> exists j, mean M f <= f j.
Proof.
  intros HM. pose proof (mean_average M HM).
  assert (Hmax : forall N, exists best, forall j, (j < N)%nat -> f j <= f best).
  { induction N as [|N [best IH]]; [exists O; lia|].
    destruct (Rle_dec (f N) (f best)); [exists best|exists N];
      (intros j Hj; destruct (Nat.eq_dec j N) as [->|]; [|specialize (IH j ltac:(lia))]; lra). }
  destruct (Hmax M) as [best Hbest]. exists best. now apply average_at_most.
Qed.
