(** The staircase adversary for EJR+, with as many voters as seats.

    If no group has a claim at a level up to l, the sorted satisfactions lie above
    the staircase 1, 2, ..., l, l, ..., l. So some group has a claim as long as
    the seated candidates have too few supporters in all to build it. *)

From Coq Require Import List Arith Lia.
From Checker Require Import Statement Basics.Sets Conjecture.FreshOnly.
Import ListNotations.

(** [total] is less than k l - l (l - 1) / 2, the area of the staircase. *)
Definition below_staircase (k l total : nat) : Prop := 2 * total + l * l < 2 * k * l + l.

(** The sum of the last [width] entries before entry t. *)
Fixpoint window (ceiling : nat -> nat) (t width : nat) : nat :=
  match t, width with
  | S s, S rest => ceiling s + window ceiling s rest
  | _, _ => 0
  end.

(** [ceiling 0], ..., [ceiling (T - 1)] is a staircase sequence. *)
Definition staircase_sequence (k T : nat) (ceiling : nat -> nat) : Prop :=
  forall t, t < T ->
    ceiling (t - 1) <= ceiling t <= k /\ below_staircase k (ceiling t) (window ceiling t k).

Definition total (d : nat -> nat) (voters : list nat) : nat := list_sum (map d voters).

Lemma total_le d e voters : (forall i, d i <= e i) -> total d voters <= total e voters.
Proof. intros H. unfold total. induction voters as [|i]; simpl; [|specialize (H i)]; lia. Qed.

(** Count the satisfactions layer by layer. *)
Lemma above_staircase d voters l :
  (forall j, 1 <= j <= l -> count (fun i => d i <? j) voters < j) ->
  ~ below_staircase (length voters) l (total d voters).
Proof.
  intros Hfew. unfold below_staircase.
  pose proof (total_le (fun i => min (d i) l) d voters (fun i => Nat.le_min_l _ _)) as Hcapped.
  enough (2 * length voters * l + l <= 2 * total (fun i => min (d i) l) voters + l * l) by lia.
  clear Hcapped. induction l as [|l IH]; [lia|].
  assert (Hlayer : total (fun i => min (d i) (S l)) voters + count (fun i => d i <? S l) voters
                   = total (fun i => min (d i) l) voters + length voters).
  { clear. unfold total. induction voters as [|i voters]; [easy|]. rewrite count_cons. simpl.
    destruct (Nat.ltb_spec (d i) (S l)); lia. }
  pose proof (Hfew (S l) ltac:(lia)). specialize (IH (fun j Hj => Hfew j ltac:(lia))). lia.
Qed.

Lemma double_counting voters seated : NoDup voters ->
  total (fun i => count (mem i) seated) voters <= list_sum (map (@length nat) seated).
Proof.
  intros Hvoters. unfold total. induction seated as [|G seated IH].
  - clear. now induction voters.
  - assert (HG : count (fun i => mem i G) voters <= length G).
    { apply count_le_length; [easy|]. intros i _. apply mem_true. }
    eapply Nat.le_trans; [|exact (Nat.add_le_mono _ _ _ _ HG IH)].
    clear. induction voters; [easy|]. simpl. rewrite !count_cons. lia.
Qed.

Section Staircase.
  Variables (k T : nat) (ceiling : nat -> nat).
  Hypothesis is_staircase : staircase_sequence k T ceiling.

  Definition short_of (seated : groups) (j : nat) : list nat :=
    filter (fun i => count (mem i) seated <? j) (seq 0 k).

  (** The lowest level j at which j voters have fewer than j seated candidates. *)
  Definition staircase : strategy := fun past seated =>
    match find (fun j => j <=? length (short_of seated j)) (seq 1 (ceiling (length past))) with
    | Some j => (j, firstn j (short_of seated j))
    | None => (0, [])
    end.

  Fixpoint under_ceilings (past : groups) : Prop :=
    match past with
    | [] => True
    | G :: earlier => length G <= ceiling (length earlier) /\ under_ceilings earlier
    end.

  Lemma window_grows t width : t < T -> window ceiling t width <= window ceiling (S t) width.
  Proof.
    revert width. induction t as [|t IH]; intros [|width] Ht; try (simpl; lia).
    destruct (is_staircase _ Ht) as [Hstep _]. replace (S t - 1) with t in Hstep by lia.
    apply Nat.add_le_mono; [easy|]. apply IH. lia.
  Qed.

  (** The latest candidates have the highest ceilings. *)
  Lemma seated_support past : under_ceilings past -> length past <= T ->
    forall seated width, In seated (sublists past) -> length seated <= width ->
      list_sum (map (@length nat) seated) <= window ceiling (length past) width.
  Proof.
    induction past as [|G earlier IH]; [now intros _ _ seated width [<-|[]]|].
    intros [HG Hearlier] HT seated width Hin Hwidth. cbn [length] in *.
    specialize (IH Hearlier ltac:(lia)). apply in_sublists_cons in Hin as [(rest & <- & Hin)|Hin].
    - destruct width as [|width]; [easy|]. apply Nat.add_le_mono; [easy|].
      apply IH; [easy|simpl in Hwidth; lia].
    - rewrite <- window_grows by lia. now apply IH.
  Qed.

  Lemma staircase_answers past seated :
    under_ceilings past -> length past < T -> In seated (sublists past) -> length seated <= k ->
    let claim := staircase past seated in
    has_claim EJRplus k k seated (fst claim) (snd claim) /\ under_ceilings (snd claim :: past).
  Proof.
    intros Hpast HT Hin Hlength. destruct (is_staircase _ HT) as [Hceiling Hbelow].
    unfold staircase. destruct (find _ _) as [j|] eqn:E.
    - apply find_some in E as [Hj%in_seq Henough%Nat.leb_le]. simpl.
      split; [split|]; rewrite ?firstn_length_le by easy; [lia| |easy| |split; [lia|easy]].
      + apply subset_firstn, subset_filter, subset_seq.
      + now intros i [_ ?%Nat.ltb_lt]%incl_firstn%filter_In.
    - exfalso.
      apply (above_staircase (fun i => count (mem i) seated) (seq 0 k) (ceiling (length past))).
      + intros j Hj. apply Nat.leb_gt, (find_none _ _ E j), in_seq. lia.
      + pose proof (double_counting _ seated (seq_NoDup k 0)).
        pose proof (seated_support past Hpast ltac:(lia) seated k Hin Hlength).
        rewrite seq_length. unfold below_staircase in *. lia.
  Qed.

  Theorem staircase_lasts : lasts EJRplus k k staircase [] T.
  Proof.
    enough (H : forall rounds past, under_ceilings past -> length past + rounds = T ->
              lasts EJRplus k k staircase past rounds) by now apply H.
    induction rounds as [|rounds IH]; [easy|]. intros past Hpast HT seated Hin Hlength.
    destruct (staircase_answers past seated) as [Hclaim Hnext]; [easy|lia|easy..|].
    split; [easy|]. apply IH; [easy|simpl; lia].
  Qed.
End Staircase.
