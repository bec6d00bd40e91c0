(** Finite sets as increasing lists: counting, enumerating, and filling seats. *)

From Coq Require Import List Sorted Arith Bool Lia.
From Checker Require Import Statement.
Import ListNotations.

Definition mem (x : nat) (xs : list nat) : bool := existsb (Nat.eqb x) xs.

Lemma mem_true x xs : mem x xs = true <-> In x xs.
Proof.
  unfold mem. rewrite existsb_exists. split.
  - intros (y & Hy & E). apply Nat.eqb_eq in E. now subst.
  - intros H. exists x. now rewrite Nat.eqb_refl.
Qed.

Lemma mem_false x xs : mem x xs = false <-> ~ In x xs.
Proof. now rewrite <- mem_true, not_true_iff_false. Qed.

Definition meets (xs ys : list nat) : bool := existsb (fun x => mem x ys) xs.

Lemma meets_true xs ys : meets xs ys = true <-> exists x, In x xs /\ In x ys.
Proof. unfold meets. rewrite existsb_exists. now setoid_rewrite mem_true. Qed.

(** * Counting *)

Definition count {A} (p : A -> bool) (xs : list A) : nat := length (filter p xs).

Lemma count_cons {A} (p : A -> bool) x xs :
  count p (x :: xs) = (if p x then 1 else 0) + count p xs.
Proof. unfold count. simpl. now destruct (p x). Qed.

Lemma count_complement {A} (p : A -> bool) xs :
  count p xs + count (fun x => negb (p x)) xs = length xs.
Proof. induction xs as [|x xs]; [easy|]. rewrite !count_cons. destruct (p x); simpl; lia. Qed.

Lemma count_map {A B} (f : A -> B) p xs : count p (map f xs) = count (fun x => p (f x)) xs.
Proof. induction xs; [easy|]. simpl. rewrite !count_cons. lia. Qed.

Lemma count_filter_le {A} (p q : A -> bool) xs : count p (filter q xs) <= count p xs.
Proof. induction xs as [|x xs]; [easy|]. simpl. destruct (q x); rewrite !count_cons; lia. Qed.

Lemma count_le_length {A} (p : A -> bool) xs ys :
  NoDup xs -> (forall x, In x xs -> p x = true -> In x ys) -> count p xs <= length ys.
Proof.
  intros Hxs H. apply NoDup_incl_length; [now apply NoDup_filter|].
  intros x [? ?]%filter_In. auto.
Qed.

Lemma count_le_count {A} (p q : A -> bool) xs ys :
  NoDup xs -> (forall x, In x xs -> p x = true -> In x ys /\ q x = true) ->
  count p xs <= count q ys.
Proof. intros Hxs H. apply count_le_length; [easy|]. intros. apply filter_In. auto. Qed.

(** * Sublists *)

Fixpoint sublists {A} (xs : list A) : list (list A) :=
  match xs with
  | [] => [[]]
  | x :: rest => map (cons x) (sublists rest) ++ sublists rest
  end.

Lemma in_sublists_cons {A} (x : A) xs ys :
  In ys (sublists (x :: xs)) <->
  (exists zs, x :: zs = ys /\ In zs (sublists xs)) \/ In ys (sublists xs).
Proof. simpl. now rewrite in_app_iff, in_map_iff. Qed.

Lemma sublists_length {A} (xs ys : list A) : In ys (sublists xs) -> length ys <= length xs.
Proof.
  revert ys. induction xs as [|x xs IH]; [now intros ys [<-|[]]|].
  intros ys [(zs & <- & ?%IH)|?%IH]%in_sublists_cons; simpl; lia.
Qed.

Lemma map_filter_in_sublists {A B} (f : A -> B) p xs :
  In (map f (filter p xs)) (sublists (map f xs)).
Proof.
  induction xs as [|x xs]; [now left|]. cbn [map filter]. apply in_sublists_cons.
  destruct (p x); [left; eexists|right]; easy.
Qed.

(** * Subsets *)

Lemma subset_bound size xs x : subset size xs -> In x xs -> x < size.
Proof. intros [_ H]. rewrite Forall_forall in H. apply H. Qed.

Lemma subset_NoDup size xs : subset size xs -> NoDup xs.
Proof.
  intros [H _]. induction H as [|x xs _ IH Hx]; constructor; [|easy].
  rewrite Forall_forall in Hx. intros ?%Hx. lia.
Qed.

Lemma subset_seq size : subset size (seq 0 size).
Proof.
  split; [|apply Forall_forall; now intros x ?%in_seq].
  generalize 0. induction size; intros start; constructor; [easy|].
  apply Forall_forall. now intros x ?%in_seq.
Qed.

Lemma subset_filter size p xs : subset size xs -> subset size (filter p xs).
Proof.
  intros [H Hsize]. split; [|eapply incl_Forall; [apply incl_filter|easy]].
  clear Hsize. induction H as [|x xs _ IH Hx]; simpl; [constructor|].
  destruct (p x); [|easy]. constructor; [easy|]. eapply incl_Forall; [apply incl_filter|easy].
Qed.

Lemma incl_firstn {A} j (xs : list A) : incl (firstn j xs) xs.
Proof. intros x H. rewrite <- (firstn_skipn j xs). apply in_or_app. now left. Qed.

Lemma subset_firstn size j xs : subset size xs -> subset size (firstn j xs).
Proof.
  intros [H Hsize]. split; [|eapply incl_Forall; [apply incl_firstn|easy]].
  clear Hsize. revert j. induction H; intros [|j]; constructor; [easy|].
  eapply incl_Forall; [apply incl_firstn|easy].
Qed.

Lemma subset_dec size xs : {subset size xs} + {~ subset size xs}.
Proof.
  assert (Hsorted : {StronglySorted lt xs} + {~ StronglySorted lt xs}).
  { induction xs as [|x xs [IH|IH]]; [left; constructor| |right; now inversion 1].
    destruct (Forall_dec (lt x) (lt_dec x) xs); [left; now constructor|right; now inversion 1]. }
  unfold subset.
  destruct Hsorted, (Forall_dec (fun x => x < size) (fun x => lt_dec x size) xs); tauto.
Qed.

(** Every subset occurs in the enumeration. *)
Lemma subset_in_sublists size xs : subset size xs -> In xs (sublists (seq 0 size)).
Proof.
  intros Hxs.
  assert (Hrange : forall x, In x xs -> 0 <= x < 0 + size).
  { intros x ?%(subset_bound _ _ _ Hxs). lia. }
  destruct Hxs as [Hsorted _]. revert xs Hsorted Hrange. generalize 0.
  induction size as [|size IH]; intros start xs Hsorted Hrange.
  - destruct xs as [|x xs]; [now left|]. specialize (Hrange x (or_introl eq_refl)). lia.
  - apply in_sublists_cons. destruct xs as [|x xs]; [right; now apply IH|].
    destruct (StronglySorted_inv Hsorted) as [Htail Hx]. rewrite Forall_forall in Hx.
    pose proof (Hrange x (or_introl eq_refl)).
    assert (Hrest : forall y, In y xs -> S x <= y < S start + size).
    { intros y Hy. specialize (Hx y Hy). specialize (Hrange y (or_intror Hy)). lia. }
    destruct (Nat.eq_dec start x) as [->|Hne].
    + left. exists xs. auto.
    + right. apply IH; [easy|]. intros y [<-|?%Hrest]; lia.
Qed.

(** * Filling the seats *)

(** Any k or fewer candidates extend to a committee. *)
Lemma extend_to_committee m k cs : k <= m ->
  {W | committee m k W /\ (length cs <= k -> forall c, In c cs -> c < m -> In c W)}.
Proof.
  intros Hkm.
  (* List the wanted candidates first, keep k, and put these in order. *)
  set (wanted := filter (fun c => mem c cs) (seq 0 m)).
  set (others := filter (fun c => negb (mem c cs)) (seq 0 m)).
  set (first := firstn k wanted). set (second := firstn (k - length wanted) others).
  assert (Hwanted : subset m wanted) by apply subset_filter, subset_seq.
  assert (Hothers : subset m others) by apply subset_filter, subset_seq.
  assert (Hsize : forall xs, subset m xs -> count (fun c => mem c xs) (seq 0 m) = length xs).
  { intros xs Hxs. apply Nat.le_antisymm.
    - apply count_le_length; [apply seq_NoDup|]. intros x _. apply mem_true.
    - apply NoDup_incl_length; [eapply subset_NoDup, Hxs|]. intros x Hx.
      apply filter_In. rewrite in_seq, mem_true. pose proof (subset_bound _ _ _ Hxs Hx).
      split; [lia|easy]. }
  assert (Hdisjoint : forall xs, count (fun c => mem c first || mem c second) xs =
            count (fun c => mem c first) xs + count (fun c => mem c second) xs).
  { induction xs as [|x xs IH]; [easy|]. rewrite !count_cons, IH.
    destruct (mem x first) eqn:H1, (mem x second) eqn:H2; simpl; try lia.
    apply mem_true, incl_firstn, filter_In in H1, H2. now destruct (mem x cs). }
  exists (filter (fun c => mem c first || mem c second) (seq 0 m)). split; [split|].
  - apply subset_filter, subset_seq.
  - etransitivity; [apply Hdisjoint|]. rewrite !Hsize by now apply subset_firstn.
    unfold first, second. rewrite !firstn_length.
    assert (length wanted + length others = m); [|lia].
    rewrite <- (seq_length m 0). apply count_complement.
  - intros Hcs c Hc Hcm. assert (In c (seq 0 m)) by (apply in_seq; lia).
    apply filter_In. split; [easy|]. apply orb_true_iff. left. apply mem_true.
    unfold first. rewrite firstn_all2; [apply filter_In; now rewrite mem_true|].
    rewrite <- Hcs. apply count_le_length; [apply seq_NoDup|]. intros x _. apply mem_true.
Qed.
