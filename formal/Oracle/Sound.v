(** An accepted oracle strategy proves a lower bound.

    The invariant [sound] says that a position forces its number under every
    naming of its candidates and voters. That makes renamings harmless. *)

From Coq Require Import List Permutation NArith Arith Bool Lia FMapPositive.
From Checker Require Import Statement Basics.Sets Basics.Lists Basics.Ballots.
From Checker Require Import Game.Plays Game.Forcing.
From Checker Require Import Oracle.Proposals Oracle.Renaming Oracle.Check Oracle.Views.
Import ListNotations.

Lemma least_le xs x : In x xs -> least xs <= x.
Proof.
  unfold least. generalize (hd 0 xs). induction xs as [|y xs IH]; [easy|].
  intros top [->|?%(IH top)]; simpl; lia.
Qed.

Section Sound.
  Variables (X : axiom) (F : feedback) (n m k : nat) (fresh : bool).

  (** A is in the pool, up to the order of the voters if they are hidden. *)
  Definition pooled (names voters : list nat) (profiles : list table) (A : profile) : Prop :=
    exists order, Permutation voters order /\ (F = Full -> order = voters) /\
      In (map (view A names) order) profiles.

  (** [used] holds all candidates proposed or returned so far. Those that were
      only proposed stay unapproved. *)
  Definition idle (names used : list nat) (A : profile) : Prop :=
    forall i c, In c used -> ~ In c names -> A i c = false.

  Record naming (size rounds : nat) (names used : list nat) : Prop := {
    names_length : length names = size;
    names_distinct : NoDup names;
    names_real : forall c, In c names -> c < m /\ In c used;
    room_left : fresh = true -> length used + S k * rounds <= m
  }.

  Definition sound (here : position) : Prop :=
    forall d names used voters,
      d <= forced here -> naming (known here) d names used -> Permutation (seq 0 n) voters ->
      forces X F n m k d (fun A => pooled names voters (pool here) A /\ idle names used A).

  Lemma reveal_any size names used voters profiles :
    existsb (well_shaped n size) profiles = true ->
    naming size 0 names used -> Permutation (seq 0 n) voters ->
    exists A, pooled names voters profiles A /\ idle names used A.
  Proof.
    intros (p & Hp & Hshape)%existsb_exists [Hlength Hnames _ _] Hvoters.
    destruct (realize names voters p Hnames) as (A & <- & Hidle).
    - rewrite <- Hvoters. apply seq_NoDup.
    - now rewrite <- Hvoters, seq_length, Hlength.
    - exists A. split; [now exists voters|]. intros i c _. apply Hidle.
  Qed.

  (** A real proposal is answered as one that holds all its known members. *)
  Lemma known_part names W : NoDup names -> length W = k ->
    exists j V, nth_error (proposals k (length names)) j = Some V /\
      (forall c, In c V -> c < length names) /\
      forall c, c < length names -> In (nth c names 0) W -> In c V.
  Proof.
    intros Hnames HW.
    destruct (choose_covers (fun c => mem (nth c names 0) W) (seq 0 (length names)) k)
      as (V & [j Hj]%In_nth_error & Hknown & Hcovers).
    - rewrite <- (count_map (fun c => nth c names 0) (fun c => mem c W)), tabulate_nth, <- HW.
      apply count_le_length; [easy|]. intros c _. apply mem_true.
    - exists j, V. split; [easy|]. split; [now intros c ?%Hknown%in_seq|].
      intros c ? ?%mem_true. apply Hcovers, filter_In. split; [apply in_seq; lia|easy].
  Qed.

  (** A new candidate gets a name that was never proposed or returned. *)
  Lemma name_the_reply size d names used W c :
    naming size (S d) names used -> length W = k -> c < (if fresh then S size else size) ->
    exists new, naming (Nat.max size (S c)) d (names ++ new) (new ++ W ++ used) /\
      forall x, In x new -> ~ In x (W ++ used).
  Proof.
    intros [Hlength Hnames Hreal Hroom] HW Hc. destruct (lt_dec c size).
    - exists []. rewrite app_nil_r. split; [split; try easy|easy]; [lia| |].
      + intros x []%Hreal. simpl. auto with datatypes.
      + intros ?%Hroom. simpl. rewrite app_length. lia.
    - destruct fresh eqn:E; [|lia]. specialize (Hroom eq_refl).
      destruct (unused_number (W ++ used) m) as (x & Hx & Hnew); [rewrite app_length; lia|].
      exists [x]. split; [split|now intros ? [<-|[]]].
      + rewrite last_length. lia.
      + apply NoDup_snoc; [easy|]. intros []%Hreal. auto with datatypes.
      + intros y [[]%Hreal|[<-|[]]]%in_app_or; simpl; auto with datatypes.
      + intros _. simpl. rewrite app_length. lia.
  Qed.

  (** The next node's guarantee, in our names. *)
  Lemma sound_renamed after mv d names used voters :
    sound after -> is_renaming (known after) (candidate_names mv) = true ->
    is_renaming n (voter_names mv) = true ->
    d <= forced after -> naming (known after) d names used -> Permutation (seq 0 n) voters ->
    forces X F n m k d (fun A =>
      pooled names voters (map (named_as_here mv) (pool after)) A /\ idle names used A).
  Proof.
    intros Hsound Hcandidates Hrenaming Hd [Hlength Hnames Hreal Hroom] Hvoters.
    assert (Hn : length voters = n) by now rewrite <- Hvoters, seq_length.
    destruct (rename_onto (candidate_names mv) names) as (names' & Pn & En); [congruence|].
    destruct (rename_onto (voter_names mv) voters) as (voters' & Pv & Ev); [congruence|].
    eapply forces_weaken; [apply (Hsound d names' used voters' Hd)|].
    - split; [now rewrite Pn..| |easy]. intros c. rewrite Pn. apply Hreal.
    - now rewrite Pv.
    - intros A [(order & Po & Eo & Hin) Hidle]. split; [|intros i c; rewrite <- Pn; apply Hidle].
      assert (Ho : is_renaming (length order) (voter_names mv) = true) by now rewrite <- Po, Pv, Hn.
      exists (rename 0 (voter_names mv) order). split; [|split].
      + now rewrite <- rename_permutation, <- Po.
      + now intros ->%Eo.
      + apply in_map_iff. eexists. split; [|apply Hin]. unfold named_as_here.
        rewrite (rename_map _ 0), map_map by easy. apply map_ext. intros i. unfold view.
        rewrite (rename_map _ 0), En; [easy|now rewrite Pn, Hlength].
  Qed.

  Lemma pooled_cut_down names new voters profiles A : pooled (names ++ new) voters profiles A ->
    pooled names voters (map (cut_down F (length names)) profiles) A.
  Proof.
    intros (order & Po & Eo & Hin%(in_map (cut_down F (length names)))).
    unfold cut_down at 1 in Hin. rewrite map_map, (map_ext _ (view A names)) in Hin.
    - unfold pooled. destruct F; [now exists order|].
      destruct (Permutation_map_inv _ _ (sort_ballots_permutation (map (view A names) order)))
        as (sorted & E & Ps).
      exists sorted. rewrite <- E. split; [now rewrite Po|easy].
    - intros i. unfold view.
      now rewrite firstn_map, firstn_app, Nat.sub_diag, firstn_all, app_nil_r.
  Qed.

  Definition all_sound (done : PositiveMap.t position) : Prop :=
    forall index here, PositiveMap.find index done = Some here -> sound here.

  Lemma move_sound done mv d names used voters W j V :
    let result := try_move X F n k fresh (below k) done (length names) mv in
    all_sound done -> naming (length names) (S d) names used -> Permutation (seq 0 n) voters ->
    committee m k W -> nth_error (proposals k (length names)) j = Some V ->
    (forall c, In c V -> c < length names) ->
    (forall c, c < length names -> In (nth c names 0) W -> In c V) ->
    has (answered result) j -> d <= then_forced result ->
    exists r, forces X F n m k d (fun A =>
      (pooled names voters (kept result) A /\ idle names used A) /\ available X F n m k A W r).
  Proof.
    unfold try_move. intros Hdone Hnaming Hvoters [HW Hk] Hj Hknown Hcovers.
    destruct (PositiveMap.find (next mv) done) as [after|] eqn:Hafter; [|easy].
    destruct (fits _ _ _ _ _) eqn:Hfits; [|easy]. cbn [answered kept then_forced].
    unfold fits in Hfits. rewrite !andb_true_iff, Nat.ltb_lt, Nat.eqb_eq in Hfits.
    destruct Hfits as [[[Hc Hsize] ?] ?]. intros [Homits Hrejects]%has_land Hd.
    destruct (name_the_reply _ _ _ _ W _ Hnaming Hk Hc) as (new & Hnaming' & Hnew).
    pose proof (names_length _ _ _ _ Hnaming') as Hlength.
    set (returned := nth (candidate mv) (names ++ new) 0).
    assert (Homitted : ~ In returned W).
    { unfold returned. destruct (lt_dec (candidate mv) (length names)) as [Hold|Hfresh].
      - rewrite app_nth1 by easy. intros HV%(Hcovers _ Hold).
        apply (has_below _ _ _ _ _ _ Hj) in Homits. eapply Nat.lt_nge; [apply Homits|].
        apply (NoDup_incl_length (l := [candidate mv])); [now repeat constructor|].
        intros ? [<-|[]]. apply filter_In. split; [easy|].
        unfold approves. rewrite <- (repeat_length false (candidate mv)) at 1. apply nth_middle.
      - rewrite app_nth2 by lia. intros ?. eapply Hnew; [|apply in_or_app; eauto].
        apply nth_In. rewrite app_length in Hlength. lia. }
    exists (reveal F (shown_level mv) returned (as_subset n (pick (shown_group mv) voters))).
    rewrite <- Hsize in Hnaming'.
    eapply forces_weaken; [apply (sound_renamed after mv); eauto|].
    intros A [Hpooled Hidle].
    assert (Hstill_idle : idle names (W ++ used) A).
    { intros i c Hused ?. apply Hidle; [auto with datatypes|]. now intros [?|?%Hnew]%in_app_or. }
    split; [split; [eapply pooled_cut_down, Hpooled|intros i c ?; auto with datatypes]|].
    destruct Hpooled as (order & Po & Eo & Hin).
    replace (reveal F _ _ _)
      with (reveal F (shown_level mv) returned (as_subset n (pick (shown_group mv) order)))
      by (destruct F; [now rewrite Eo|easy]).
    apply rejected_available with (V := V) (size := length names) (j := j); try easy; try lia.
    - eapply subset_NoDup, HW.
    - intros i c HcW Happroved. destruct (in_dec Nat.eq_dec c names) as [Hnamed|?].
      + destruct (In_nth _ _ 0 Hnamed) as (v & ? & <-). apply in_map_iff. exists v.
        rewrite app_nth1; auto.
      + rewrite Hstill_idle in Happroved; [easy|auto with datatypes..].
    - apply Hnaming', nth_In. lia.
    - now rewrite Hvoters.
    - now apply (has_intersection _ _ _ _ Hrejects).
  Qed.

  Lemma node_sound done v here :
    all_sound done -> check_node X F n k fresh (below k) done v = Some here -> sound here.
  Proof.
    intros Hdone. destruct v as [size p|size moves]; cbn [check_node].
    - destruct (well_shaped n size p) eqn:E; [|easy].
      intros [= <-] d names used voters ->%Nat.le_0_r.
      apply reveal_any. simpl. now rewrite E.
    - destruct (_ && _) eqn:E; [|easy]. apply andb_prop in E as [Hall%N.eqb_eq Hshape].
      intros [= <-] [|d] names used voters; cbn [forced known pool];
        [intros _; now apply reveal_any|].
      intros Hd Hnaming Hvoters W HW. destruct (names_length _ _ _ _ Hnaming).
      destruct (known_part names W) as (j & V & Hj & Hknown & Hcovers); [apply Hnaming|apply HW|].
      assert (Hanswered : has (below k (length names) 1 []) j).
      { apply (has_below _ _ _ _ _ _ Hj). clear. induction V as [|[] V]; auto. }
      rewrite <- Hall in Hanswered. apply has_union in Hanswered as (result & Hresult & Hanswered).
      pose proof (least_le _ _ (in_map then_forced _ _ Hresult)).
      destruct (proj1 (in_map_iff _ _ _) Hresult) as (mv & <- & _).
      destruct (move_sound done mv d names used voters W j V) as [r Hr]; try easy; [lia|].
      exists r. apply (forces_weaken _ _ _ _ _ _ _ _ Hr). intros A [[(order & ? & ? & ?) ?] ?].
      repeat split; try easy. exists order. repeat split; try easy.
      apply without_repeats_keeps, in_flat_map. eauto.
  Qed.

  Lemma nodes_sound nodes root : forall done index,
    all_sound done -> check_nodes X F n k fresh (below k) done index nodes = Some root ->
      sound root.
  Proof.
    induction nodes as [|v later IH]; [easy|]. intros done index Hdone. cbn [check_nodes].
    destruct (check_node _ _ _ _ _ _ done v) as [here|] eqn:E; [|easy].
    apply (node_sound _ _ _ Hdone) in E. destruct later; [now intros [= <-]|].
    apply IH. intros other there. rewrite PositiveMapAdditionalFacts.gsspec.
    destruct (PositiveMap.E.eq_dec other index); [now intros [= <-]|apply Hdone].
  Qed.

  Theorem check_oracle_sound q nodes :
    check_oracle X F n m k q fresh nodes = true -> lower_bound_at X F n m k q.
  Proof.
    unfold check_oracle. destruct (check_nodes _ _ _ _ _ _ _ _ _) as [root|] eqn:E; [|easy].
    apply nodes_sound in E; [|intros index here; now rewrite PositiveMap.gempty].
    intros [Hq%Nat.eqb_eq Hm%Nat.leb_le]%andb_prop.
    eapply forces_lower_bound, (E q (seq 0 (known root)) (seq 0 (known root))); [lia| |easy].
    split; [apply seq_length|apply seq_NoDup| |].
    - intros c Hc. split; [apply in_seq in Hc; lia|easy].
    - intros Hfresh. now rewrite seq_length; rewrite Hfresh in Hm.
  Qed.
End Sound.
