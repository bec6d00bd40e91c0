(** An accepted learner strategy at a fixed n proves an upper bound.

    Whenever a profile explains the history, the pool holds a part of it that
    contains a witness group for every round. *)

From Coq Require Import List Permutation Arith Bool Lia.
From Checker Require Import Statement Basics.Sets Basics.Lists Basics.Ballots.
From Checker Require Import Learner.Naming Enumeration.Check Enumeration.Tight.
Import ListNotations.

Lemma pick_as_bits (row : nat -> ballot) G order :
  pick (as_bits G order) (map row order) = map row (filter (fun i => mem i G) order).
Proof. induction order as [|i order IH]; simpl; [easy|]. destruct (mem i G); now rewrite IH. Qed.

Definition with_approvals (c : nat) (G : list nat) (row : nat -> ballot) (i : nat) : ballot :=
  if mem i G then set_bit c (row i) else row i.

Lemma add_as_bits c G row order :
  add_approvals c (as_bits G order) (map row order) = map (with_approvals c G row) order.
Proof. unfold add_approvals. induction order as [|i order IH]; simpl; now rewrite ?IH. Qed.

Lemma approves_with c G row i d : approves d (with_approvals c G row i) = true <->
  (In i G /\ d = c) \/ approves d (row i) = true.
Proof.
  unfold with_approvals, approves. rewrite <- mem_true.
  destruct (mem i G); rewrite ?nth_set_bit, ?orb_true_iff, ?Nat.eqb_eq; intuition easy.
Qed.

Section Sound.
  Variables (X : axiom) (F : feedback) (n m k : nat) (closed : bool).
  Hypotheses (some_voter : 1 <= n) (enough_candidates : k <= m).

  (** [row i] is the part of voter i's ballot that the pool holds. *)
  Definition part_of (B : profile) (row : nat -> ballot) : Prop :=
    forall i c, approves c (row i) = true -> B i c = true.

  Definition backed (B : profile) (row : nat -> ballot) (e : entry) : Prop :=
    exists level G, witness X n k B (proposed e) level (given e) G /\
      (forall i, In i G -> approves (given e) (row i) = true) /\
      (F = Full -> shown e = as_bits G (seq 0 n)).

  Definition ordering (order : list nat) : Prop :=
    Permutation (seq 0 n) order /\ (F = Full -> order = seq 0 n).

  Definition tracked (past : list entry) (pool : list table) (B : profile) : Prop :=
    exists row order, ordering order /\ In (map row order) pool /\
      part_of B row /\ forall e, In e past -> backed B row e.

  Lemma witness_deprived B row W level c G order :
    witness X n k B W level c G -> part_of B row -> Permutation (seq 0 n) order ->
    deprived X n k W (map row (filter (fun i => mem i G) order)) = true.
  Proof.
    intros [Hlevel _ _ HG Hlarge%claimed_spec _ Hunder] Hpart Horder; [|easy]. unfold deprived.
    rewrite map_length. fold (count (fun i => mem i G) order). rewrite (group_size n) by easy.
    destruct (Nat.eqb_spec (claimed n k (length G)) 0); [lia|]. destruct X; simpl in Hunder.
    - apply Nat.ltb_lt. eapply Nat.lt_le_trans, Hlarge. eapply Nat.le_lt_trans, Hunder.
      apply count_mono. intros d _. rewrite existsb_map, !existsb_exists.
      intros (i & [_ ?%mem_true]%filter_In & ?). eauto.
    - apply forallb_forall. intros b (i & <- & [_ Hi%mem_true]%filter_In)%in_map_iff.
      apply Nat.ltb_lt. eapply Nat.lt_le_trans, Hlarge. eapply Nat.le_lt_trans, (Hunder i Hi).
      apply count_mono. auto.
  Qed.

  Lemma backed_explains B row order e : backed B row e -> part_of B row -> ordering order ->
    explains X F n k (map row order) e = true.
  Proof.
    intros (level & G & Hwitness & Happroves & Hshown) Hpart [Horder Hfixed].
    pose proof (witness_deprived _ _ _ _ _ _ _ Hwitness Hpart Horder) as H.
    unfold explains. destruct F; [now rewrite Hshown, <- Hfixed, pick_as_bits|].
    apply existsb_exists. eexists. split; [|apply H]. rewrite filter_map_swap.
    rewrite (filter_within _ (fun i => approves (given e) (row i)));
      [apply map_filter_in_sublists|].
    intros i ?%mem_true. auto.
  Qed.

  Lemma standard_ordering row order : ordering order ->
    exists order', ordering order' /\ standard F (map row order) = map row order'.
  Proof.
    unfold ordering. intros [Horder Hfixed]. destruct F; [now exists order|].
    destruct (Permutation_map_inv _ _ (sort_ballots_permutation (map row order)))
      as (sorted & E & P).
    exists sorted. repeat split; try easy. now rewrite Horder.
  Qed.

  Lemma next_pool_tracks past pool B W level c G g groups :
    tracked past pool B -> witness X n k B W level c G ->
    (forall order, ordering order -> In (as_bits G order) groups) ->
    (F = Full -> g = as_bits G (seq 0 n)) ->
    tracked (Entry W c g :: past) (next_pool X F n k past pool W c groups) B.
  Proof.
    intros (row & order & Horder & Hpool & Hpart & Hpast) Hwitness Hgroups Hg.
    set (row' := with_approvals c G row).
    assert (Hpart' : part_of B row').
    { intros i d [[? ->]|?]%approves_with; [now apply Hwitness|auto]. }
    assert (Hpast' : forall e, In e (Entry W c g :: past) -> backed B row' e).
    { intros e [<-|(level' & G' & ? & ? & ?)%Hpast]; [exists level, G|exists level', G'];
        (split; [easy|]); (split; [|easy]); intros i ?; apply approves_with; auto. }
    destruct (standard_ordering row' order Horder) as (order' & Horder' & E).
    exists row', order'. split; [easy|]. split; [|easy]. apply filter_In. split.
    - apply without_repeats_keeps, in_flat_map. exists (map row order). split; [easy|].
      apply in_map_iff. exists (as_bits G order). rewrite add_as_bits. split; [easy|].
      apply filter_In. split; [auto|]. rewrite pick_as_bits.
      apply (witness_deprived _ _ _ _ _ _ _ Hwitness Hpart), Horder.
    - apply forallb_forall. intros e [He _]%filter_In.
      apply (backed_explains B); auto with datatypes.
  Qed.

  Lemma reply_sighted W level c G : NoDup W -> (F = Full -> large_group n k level G) ->
    exists g groups, In (g, groups) (sightings F n k) /\
      forall past pool B, tracked past pool B -> replied X F n k W level c G B ->
        tracked (Entry W c g :: past) (next_pool X F n k past pool W c groups) B.
  Proof.
    intros HW Hlarge. assert (F = Full \/ F = Cand) as [HF|HF] by (case F; auto).
    - destruct (tighten X n k some_voter level G (Hlarge HF)) as (part & Htight & Hpart).
      exists (as_bits part (seq 0 n)), [as_bits part (seq 0 n)]. split.
      + rewrite HF. now apply (in_map (fun g => (g, [g]))), Htight.
      + intros past pool B ? (level' & G' & ? & Hseen). destruct (Hseen HF) as [-> ->].
        apply next_pool_tracks with (level := level) (G := part); auto.
        intros order [_ ->]; [now left|easy].
    - exists [], (tight_groups n k). split; [rewrite HF; now left|].
      intros past pool B ? (level' & G' & Hwitness & _).
      destruct (tighten X n k some_voter level' G') as (part & Htight & Hpart);
        [now destruct Hwitness|].
      apply next_pool_tracks with (level := level') (G := part); auto; [|congruence].
      intros order [? _]. auto.
  Qed.

  Lemma tree_sound d : forall known past pool t,
    check_tree X F n k closed (sightings F n k) d known past pool t = true ->
    copes X F n m k closed d known (tracked past pool).
  Proof.
    induction d as [|d IH]; intros known past [|p pool] [W replies]; try easy;
      try (intros _; apply copes_empty; [easy|]; now intros B (? & ? & _ & [] & _)).
    intros [HW H]%andb_prop. apply (copes_by_proposing _ _ _ _ _ _ enough_candidates _ _ _ W HW).
    apply andb_prop in HW as [HW%is_subset_true%subset_NoDup _].
    intros level c G Hc HcW%mem_false Hlarge. rewrite forallb_forall in H.
    specialize (H c). rewrite HcW, in_seq, forallb_forall in H.
    destruct (reply_sighted W level c G HW Hlarge) as (g & groups & Hsighted & Htracks).
    eapply copes_weaken; [eapply IH, (H ltac:(lia) _ Hsighted)|]. intros B []. auto.
  Qed.

  Theorem check_enumeration_sound q t :
    check_enumeration X F n k closed m q t = true -> upper_bound_at X F n m k q.
  Proof.
    intros H%tree_sound. apply (copes_upper_bound _ _ _ _ _ _ enough_candidates _ _ H).
    intros B. exists (fun _ => []), (seq 0 n). repeat split; try easy; [left|now intros i []].
    generalize 0. clear. induction n; intros; simpl; f_equal; auto.
  Qed.
End Sound.
