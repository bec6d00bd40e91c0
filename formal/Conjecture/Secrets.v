(** Independent uniform secrets, some of which have been revealed.

    A secret gives each of the blocks 0, 1, ... a position below M. The average
    over secrets fixes the known positions, and draws the others uniformly. *)

From Coq Require Import Rbase Lra Lia.
From Checker Require Import Basics.Averages.
Local Open Scope R_scope.

Definition secret := nat -> nat.
Definition knowledge := nat -> option nat.

Definition update {A} (f : nat -> A) (b : nat) (value : A) : nat -> A :=
  fun b' => if Nat.eqb b' b then value else f b'.

Lemma update_same {A} f b (value : A) : update f b value b = value.
Proof. unfold update. now rewrite Nat.eqb_refl. Qed.

Lemma update_other {A} f b b' (value : A) : b' <> b -> update f b value b' = f b'.
Proof. unfold update. now intros ->%Nat.eqb_neq. Qed.

Section Secrets.
  Variable M : nat.
  Hypothesis M_positive : (0 < M)%nat.
  Let uniform := mean_average M M_positive.
  Local Existing Instance uniform.

  Definition known_or (known : knowledge) (b drawn : nat) : nat :=
    match known b with Some j => j | None => drawn end.

  Fixpoint over_secrets (blocks : nat) (known : knowledge) (f : secret -> R) : R :=
    match blocks with
    | O => f (fun _ => O)
    | S b => mean M (fun j => over_secrets b known (fun x => f (update x b (known_or known b j))))
    end.

  Definition consistent (blocks : nat) (known : knowledge) (x : secret) : Prop :=
    forall b, (b < blocks)%nat ->
      match known b with Some j => x b = j | None => (x b < M)%nat end.

  Lemma secrets_average blocks known :
    Average (over_secrets blocks known) (consistent blocks known).
  Proof.
    induction blocks as [|b [Hle Hplus Hscale Hconst]]; split; simpl; try easy.
    - intros f g Hfg. now apply Hfg.
    - intros f g Hfg. apply average_le. intros j Hj. apply Hle. intros x Hx. apply Hfg.
      intros b' Hb'. destruct (Nat.eq_dec b' b) as [->|].
      + rewrite update_same. unfold known_or. now destruct (known b).
      + rewrite update_other by easy. apply Hx. lia.
    - intros f g. rewrite <- average_plus. apply average_ext. intros. apply Hplus.
    - intros a f. rewrite <- average_scale. apply average_ext. intros. apply Hscale.
    - intros a. rewrite <- (average_const a) at 1. apply average_ext. intros. apply Hconst.
  Qed.

  Lemma later_block_irrelevant blocks known b value f : (blocks <= b)%nat ->
    over_secrets blocks (update known b value) f = over_secrets blocks known f.
  Proof.
    revert f. induction blocks as [|last IH]; intros f Hb; [easy|]. simpl.
    apply average_ext. intros j _. unfold known_or. rewrite update_other by lia. apply IH. lia.
  Qed.

  (** An unknown position is uniform, and revealing it leaves the others so. *)
  Lemma reveal_block blocks known b f : (b < blocks)%nat -> known b = None ->
    over_secrets blocks known f = mean M (fun j => over_secrets blocks (update known b (Some j)) f).
  Proof.
    intros Hb Hunknown. revert f. induction blocks as [|last IH]; [lia|]. intros f. simpl.
    unfold known_or. destruct (Nat.eq_dec last b) as [->|Hne].
    - apply average_ext. intros j _.
      now rewrite update_same, Hunknown, average_const, later_block_irrelevant.
    - rewrite mean_swap. apply average_ext. intros j _. rewrite IH by lia.
      apply average_ext. intros i _. now rewrite update_other.
  Qed.

  Lemma some_secret_reaches_average blocks known f :
    exists x, over_secrets blocks known f <= f x.
  Proof.
    revert f. induction blocks as [|b IH]; intros f; simpl; [eexists; apply Rle_refl|].
    set (given := fun j x => f (update x b (known_or known b j))).
    destruct (some_point_reaches_mean M (fun j => over_secrets b known (given j)) M_positive)
      as [j Hj].
    destruct (IH (given j)) as [x Hx]. eexists. exact (Rle_trans _ _ _ Hj Hx).
  Qed.
End Secrets.
