(** From a real profile to the table that a strategy sees, and back.

    [names] lists the real candidates that the strategy calls 0, 1, ..., and
    [voters] the real voters. *)

From Coq Require Import List Permutation NArith Arith Bool Lia.
From Checker Require Import Statement Basics.Sets Basics.Lists Basics.Ballots.
From Checker Require Import Game.Plays Game.Shrinking Oracle.Proposals Oracle.Check.
Import ListNotations.

Definition view (A : profile) (names : list nat) (i : nat) : ballot := map (A i) names.

Lemma approves_view A names i c : c < length names ->
  approves c (view A names i) = A i (nth c names 0).
Proof. apply nth_map_in. Qed.

(** Every table is the view of a profile that approves nothing else. *)
Lemma realize names voters p : NoDup names -> NoDup voters ->
  well_shaped (length voters) (length names) p = true ->
  exists A, map (view A names) voters = p /\ forall i c, ~ In c names -> A i c = false.
Proof.
  intros Hnames Hvoters [Hrows%Nat.eqb_eq Hcolumns]%andb_prop. rewrite forallb_forall in Hcolumns.
  destruct (assign [] voters Hvoters p Hrows) as [row <-].
  destruct (assign 0 names Hnames _ (seq_length (length names) 0)) as [column Hcolumn].
  exists (fun i c => mem c names && approves (column c) (row i)). split.
  - apply map_ext_in. intros i Hi%(in_map row)%Hcolumns%Nat.eqb_eq.
    rewrite <- (tabulate_nth (row i) false), Hi, <- Hcolumn, map_map.
    apply map_ext_in. now intros c ->%mem_true.
  - now intros i c ->%mem_false.
Qed.

Section Answers.
  Variables (X : axiom) (F : feedback) (n m k : nat).

  (** The real proposal W is answered as proposal number j of the node. *)
  Variables (A : profile) (names W V : list nat) (size j : nat).
  Hypothesis V_listed : nth_error (proposals k size) j = Some V.
  Hypothesis V_known : forall c, In c V -> c < size.
  Hypothesis size_known : size <= length names.
  Hypothesis W_distinct : NoDup W.
  Hypothesis V_covers_W : forall i c, In c W -> A i c = true ->
    In c (map (fun c => nth c names 0) V).

  Lemma witnessed_underrepresented c level G :
    has (witnessed X n k (below k) size c level (map (view A names) G)) j ->
    underrepresented X (fun i c => A i (nth c names 0)) V level G.
  Proof.
    unfold witnessed. destruct (_ && _); [|easy]. destruct X; simpl.
    - rewrite (has_below _ _ _ _ _ _ V_listed). apply Nat.le_lt_trans, count_mono.
      intros d Hd%V_known (i & ? & ?)%existsb_exists. unfold approves at 1, joint_ballot.
      rewrite nth_tabulated, existsb_map by easy. apply existsb_exists. exists i.
      now rewrite approves_view by lia.
    - intros H i Hi. apply has_intersection with (x := view A names i) in H; [|now apply in_map].
      revert H. rewrite (has_below _ _ _ _ _ _ V_listed). apply Nat.le_lt_trans, count_mono.
      intros d Hd%V_known. now rewrite approves_view by lia.
  Qed.

  Variables (mv : move) (voters : list nat).
  Let returned := nth (candidate mv) names 0.
  Hypothesis candidate_known : candidate mv < length names.
  Hypothesis returned_real : returned < m.
  Hypothesis returned_omitted : ~ In returned W.
  Hypothesis all_voters : Permutation (seq 0 n) voters.

  Lemma witnessed_violation level G : NoDup G -> incl G voters ->
    has (witnessed X n k (below k) size (candidate mv) level (map (view A names) G)) j ->
    violation X n m k A W level returned (as_subset n G).
  Proof.
    intros HG Hincl H. pose proof (witnessed_underrepresented _ _ _ H) as Hunder.
    unfold witnessed in H. destruct (_ && _) eqn:E; [clear H|easy].
    rewrite !andb_true_iff, !Nat.leb_le, forallb_forall, map_length in E.
    destruct E as [[Hlevel Hlarge] Happroves]. split; try easy.
    - apply as_subset_subset.
    - rewrite Hlarge. apply Nat.mul_le_mono_r, as_subset_length; [easy|].
      intros i Hi%Hincl. now rewrite <- all_voters, in_seq in Hi.
    - intros i [_ Hi]%in_as_subset. unfold returned. rewrite <- approves_view by easy.
      now apply Happroves, in_map.
    - apply underrepresented_renamed in Hunder. apply (shrinking _ _ _ _ _ _ _ _ Hunder); [easy|].
      intros i [_ Hi]%in_as_subset. eauto 6.
  Qed.

  Lemma rejected_available :
    has (rejected X F n k (below k) size mv (map (view A names) voters)) j ->
    available X F n m k A W
      (reveal F (shown_level mv) returned (as_subset n (pick (shown_group mv) voters))).
  Proof.
    assert (Hvoters : NoDup voters) by (rewrite <- all_voters; apply seq_NoDup).
    unfold rejected. destruct F.
    - rewrite pick_map. intros H. do 3 eexists. split; [|easy].
      apply witnessed_violation, H; eauto using sublist_NoDup, sublist_incl, pick_sublist.
    - rewrite filter_map_swap, sublists_map, map_map. intros (G & HG & H)%has_union.
      eexists _, returned, (as_subset n G). split; [|easy]. apply witnessed_violation, H.
      + eapply sublist_NoDup, HG. now apply NoDup_filter.
      + eapply incl_tran; [apply sublist_incl, HG|apply incl_filter].
  Qed.
End Answers.
