(** Facts about lists that the certificate checker needs. *)

From Coq Require Import List Permutation Arith Bool Lia.
From Checker Require Import Statement Basics.Sets.
Import ListNotations.

Lemma filter_map_swap {A B} (f : A -> B) p xs :
  filter p (map f xs) = map f (filter (fun x => p (f x)) xs).
Proof. induction xs as [|x xs IH]; simpl; [easy|]. destruct (p (f x)); now rewrite IH. Qed.

Lemma filter_within {A} (p q : A -> bool) xs :
  (forall x, p x = true -> q x = true) -> filter p xs = filter p (filter q xs).
Proof.
  intros H. induction xs as [|x xs IH]; simpl; [easy|]. specialize (H x).
  destruct (q x); simpl; destruct (p x); rewrite IH; now try specialize (H eq_refl).
Qed.

Lemma count_mono {A} (p q : A -> bool) xs :
  (forall x, In x xs -> p x = true -> q x = true) -> count p xs <= count q xs.
Proof.
  induction xs as [|x xs IH]; [easy|]. intros H. rewrite !count_cons.
  apply Nat.add_le_mono; [|apply IH; auto with datatypes].
  destruct (p x) eqn:E; [rewrite H; auto with datatypes|lia].
Qed.

Lemma count_ext {A} (p q : A -> bool) xs :
  (forall x, In x xs -> p x = q x) -> count p xs = count q xs.
Proof. intros H. unfold count. now rewrite (filter_ext_in _ _ _ H). Qed.

Lemma count_le_nothing {A} (p : A -> bool) xs :
  (forall x, In x xs -> p x <> true) -> count p xs <= 0.
Proof.
  intros H. unfold count. destruct (filter p xs) as [|x ?] eqn:E; [easy|].
  assert (In x (filter p xs)) as [?%H ?]%filter_In by (rewrite E; now left). easy.
Qed.

Lemma existsb_map {A B} (f : A -> B) p xs : existsb p (map f xs) = existsb (fun x => p (f x)) xs.
Proof. induction xs; simpl; congruence. Qed.

Lemma nth_map_in {A B} (f : A -> B) xs j a b : j < length xs -> nth j (map f xs) b = f (nth j xs a).
Proof. intros H. rewrite (nth_indep _ b (f a)) by now rewrite map_length. apply map_nth. Qed.

Lemma nth_tabulated {A} (f : nat -> A) size j a : j < size -> nth j (map f (seq 0 size)) a = f j.
Proof. intros H. now rewrite (nth_map_in _ _ _ 0), seq_nth by now rewrite ?seq_length. Qed.

Lemma tabulate_nth {A} (xs : list A) a : map (fun j => nth j xs a) (seq 0 (length xs)) = xs.
Proof. induction xs as [|x xs IH]; [easy|]. simpl. now rewrite <- seq_shift, map_map, IH. Qed.

(** Distinct keys can be sent to any values. *)
Lemma assign {A} (a : A) (keys : list nat) : NoDup keys ->
  forall values, length values = length keys -> exists f : nat -> A, map f keys = values.
Proof.
  induction 1 as [|key keys Hnew _ IH]; intros [|v values] [=]; [now exists (fun _ => a)|].
  destruct (IH values) as [f <-]; [easy|]. exists (fun x => if x =? key then v else f x).
  simpl. rewrite Nat.eqb_refl. f_equal. apply map_ext_in. intros x Hx.
  destruct (Nat.eqb_spec x key); congruence.
Qed.

Lemma unused_number (used : list nat) m : length used < m -> exists c, c < m /\ ~ In c used.
Proof.
  intros H. destruct (find (fun c => negb (mem c used)) (seq 0 m)) as [c|] eqn:E.
  - apply find_some in E as [?%in_seq ?%negb_true_iff%mem_false]. now exists c.
  - enough (length (seq 0 m) <= length used) by (rewrite seq_length in *; lia).
    apply NoDup_incl_length; [apply seq_NoDup|]. intros c Hc.
    now apply mem_true, negb_false_iff, (find_none _ _ E).
Qed.

Lemma NoDup_snoc {A} (xs : list A) x : NoDup xs -> ~ In x xs -> NoDup (xs ++ [x]).
Proof. intros. eapply Permutation_NoDup; [apply Permutation_cons_append|now constructor]. Qed.

(** * Sublists *)

Lemma sublists_map {A B} (f : A -> B) xs : sublists (map f xs) = map (map f) (sublists xs).
Proof. induction xs as [|x xs IH]; [easy|]. simpl. now rewrite IH, map_app, !map_map. Qed.

Lemma sublist_incl {A} (xs ys : list A) : In ys (sublists xs) -> incl ys xs.
Proof.
  revert ys. induction xs as [|x xs IH]; intros ys; [now intros [<-|[]]|].
  intros [(zs & <- & ?%IH)|?%IH]%in_sublists_cons; auto with datatypes.
Qed.

Lemma sublist_NoDup {A} (xs ys : list A) : NoDup xs -> In ys (sublists xs) -> NoDup ys.
Proof.
  intros H. revert ys. induction H as [|x xs Hx _ IH]; intros ys; [intros [<-|[]]; constructor|].
  intros [(zs & <- & Hzs)|?]%in_sublists_cons; [constructor|]; auto.
  now intros ?%(sublist_incl _ _ Hzs).
Qed.

(** The sublists with min(k, length xs) entries. *)
Fixpoint choose (k : nat) (xs : list nat) : list (list nat) :=
  match k, xs with
  | 0, _ | _, [] => [[]]
  | S fewer, x :: rest =>
      map (cons x) (choose fewer rest) ++ if length rest <? k then [] else choose k rest
  end.

Lemma choose_covers p xs : forall k, count p xs <= k ->
  exists W, In W (choose k xs) /\ incl W xs /\ incl (filter p xs) W.
Proof.
  induction xs as [|x xs IH]; intros k Hk; [exists []; destruct k; simpl; auto with datatypes|].
  destruct k as [|k].
  { exists []. split; [now left|]. unfold count in Hk. now destruct (filter p (x :: xs)). }
  rewrite count_cons in Hk. pose proof (count_complement p xs). cbn [choose filter].
  destruct (le_lt_dec (count p xs) k) as [Hroom|Hfull].
  - destruct (IH k Hroom) as (W & ? & ? & ?). exists (x :: W).
    split; [apply in_or_app; left; now apply in_map|]. destruct (p x); auto 6 with datatypes.
  - destruct (p x), (Nat.ltb_spec (length xs) (S k)); try lia.
    destruct (IH (S k) Hk) as (W & ? & ? & ?). exists W. auto with datatypes.
Qed.

(** The entries at the places that [mask] marks. *)
Fixpoint pick {A} (mask : list bool) (xs : list A) : list A :=
  match mask, xs with
  | marked :: mask, x :: xs => if marked then x :: pick mask xs else pick mask xs
  | _, _ => []
  end.

Lemma pick_map {A B} (f : A -> B) mask xs : pick mask (map f xs) = map f (pick mask xs).
Proof. revert xs. induction mask as [|[] mask IH]; intros [|x xs]; simpl; now rewrite ?IH. Qed.

Lemma pick_sublist {A} mask (xs : list A) : In (pick mask xs) (sublists xs).
Proof.
  revert mask. induction xs as [|x xs IH]; intros mask; [destruct mask; now left|].
  apply in_sublists_cons. destruct mask as [|[] mask]; simpl; eauto.
  right. apply (IH []).
Qed.

(** * Sets from unordered lists *)

Definition as_subset (size : nat) (xs : list nat) : list nat :=
  filter (fun x => mem x xs) (seq 0 size).

Lemma in_as_subset size xs x : In x (as_subset size xs) <-> x < size /\ In x xs.
Proof. unfold as_subset. rewrite filter_In, in_seq, mem_true. intuition lia. Qed.

Lemma as_subset_subset size xs : subset size (as_subset size xs).
Proof. apply subset_filter, subset_seq. Qed.

Lemma as_subset_length size xs :
  NoDup xs -> (forall x, In x xs -> x < size) -> length xs <= length (as_subset size xs).
Proof. intros ? ?. apply NoDup_incl_length; [easy|]. intros x ?. apply in_as_subset. auto. Qed.

Definition is_subset (size : nat) (xs : list nat) : bool :=
  if list_eq_dec Nat.eq_dec (as_subset size xs) xs then true else false.

Lemma is_subset_true size xs : is_subset size xs = true -> subset size xs.
Proof. unfold is_subset. destruct list_eq_dec as [<-|]; [intros _; apply as_subset_subset|easy].
Qed.
