(** An accepted learner strategy proves an upper bound, for every n.

    Under full feedback the learner remembers the groups [shown], and evaluates
    its guards and tests on them. Under candidate-only feedback the groups exist
    but stay hidden. *)

From Coq Require Import List Arith Bool Lia.
From Checker Require Import Statement Basics.Sets Basics.Lists.
From Checker Require Import Learner.Naming Learner.Conditions Learner.Covering Learner.Facts.
From Checker Require Import Learner.Check.
Import ListNotations.

Lemma pairwise_in {A B} (test : A -> B -> bool) xs x : In x xs ->
  forall ys, pairwise test xs ys = true -> exists y, test x y = true.
Proof.
  induction xs as [|first xs IH]; [easy|]. intros Hx [|y ys]; [easy|].
  intros []%andb_prop. destruct Hx as [<-|]; eauto.
Qed.

Definition with_group (groups : nat -> list nat) (time : nat) (G : list nat) : nat -> list nat :=
  fun t => if t =? time then G else groups t.

Section Sound.
  Variables (X : axiom) (F : feedback) (n m k : nat) (closed : bool).
  Hypotheses (some_voter : 1 <= n) (some_seat : 1 <= k) (enough_candidates : k <= m).

  Notation holds groups := (true_fact (seats k) n (kinds groups)).
  Notation copes := (copes X F n m k closed).

  Definition as_shown (s : state) (shown groups : nat -> list nat) : Prop :=
    F = Full -> forall t, t < length (rounds s) -> groups t = shown t.

  (** The profiles that lead to this state. *)
  Definition leads_to (s : state) (shown : nat -> list nat) (B : profile) : Prop :=
    exists groups, as_shown s shown groups /\ explained X n k B groups (rounds s).

  (** A reading stays true whatever the later groups are. *)
  Definition readings_true (s : state) (shown : nat -> list nat) : Prop :=
    forall groups, as_shown s shown groups -> Forall (holds groups) (readings s).

  Definition safe (d : nat) (s : state) : Prop :=
    forall shown, readings_true s shown -> copes d (known s) (leads_to s shown).

  Lemma refuted_sound s why shown B :
    refuted X k s why = true -> readings_true s shown -> ~ leads_to s shown B.
  Proof.
    intros H Hreadings (groups & Hshown & Hexplained).
    apply (refutes_sound _ n (kinds groups)) in H; [|unfold seats; lia..].
    apply H, Forall_map, Forall_forall. intros from _.
    assert (holds groups [Demand (seats k) (Fewer 1 [])]) by now apply everybody_meets.
    destruct from as [t|t|index]; cbn [fact_of].
    - destruct (nth_error (rounds s) t) eqn:E; [eapply rejection_fact_true|]; eauto.
    - destruct (nth_error (rounds s) t) eqn:E; [eapply holders_fact_true|]; eauto.
    - edestruct (@nth_in_or_default fact) as [Hin| ->]; [|easy].
      eapply Forall_forall, Hin. auto.
  Qed.

  (** * Readings *)

  Definition about_the_past (s : state) (d : demand) : Prop :=
    exists bound W, let few := has_fewer (rounds s) bound W in asks d = few \/ asks d = Not few.

  Lemma reading_stable s f groups groups' : (forall d, In d f -> about_the_past s d) ->
    (forall t, t < length (rounds s) -> groups t = groups' t) -> holds groups f -> holds groups' f.
  Proof.
    intros Hpast Hsame (d & Hd & ? & ?)%Exists_exists. apply Exists_exists. exists d.
    split; [easy|]. split; [easy|]. erewrite count_ext; [eassumption|]. intros i _. symmetry.
    destruct (Hpast d Hd) as (bound & W & [-> | ->]); [|apply (f_equal negb)];
      now apply has_fewer_reads_the_past.
  Qed.

  Lemma follow_reading d s f shown :
    sees_groups F = true -> (forall d, In d f -> about_the_past s d) -> holds shown f ->
    readings_true s shown -> safe d (after_reading s f) -> copes d (known s) (leads_to s shown).
  Proof.
    intros HF Hpast Hf Hreadings Hsafe. apply (Hsafe shown). intros groups Hshown.
    apply Forall_app. split; [now apply Hreadings|]. constructor; [|constructor].
    apply (reading_stable s f shown); try easy. intros t ?. symmetry.
    apply Hshown; [now destruct F|easy].
  Qed.

  Lemma test_outcomes groups share a : 0 < share < seats k ->
    holds groups [Demand share a] \/ holds groups [Demand (seats k - share) (Not a)].
  Proof.
    intros Hshare. pose proof (count_complement (fun i => meet (kinds groups i) a) (seq 0 n)) as H.
    rewrite seq_length in H. set (few := count _ _) in H. set (many := count _ _) in H.
    destruct (le_dec (share * n) (seats k * few)); [left|right]; constructor;
      (split; [simpl; lia|]).
    - easy.
    - change ((seats k - share) * n <= seats k * many). nia.
  Qed.

  Lemma open_fact_past s guard W d : In d (open_fact (rounds s) guard W) -> about_the_past s d.
  Proof. intros (level & <- & _)%in_map_iff. exists level, W. now left. Qed.

  (** * Rounds *)

  Lemma readings_kept s known' r shown G : readings_true s shown ->
    readings_true (after_round s known' r) (with_group shown (length (rounds s)) G).
  Proof.
    intros H groups Hshown. apply H. intros HF t Ht.
    rewrite (Hshown HF) by (simpl; rewrite last_length; lia).
    unfold with_group. destruct (Nat.eqb_spec t (length (rounds s))); [lia|easy].
  Qed.

  Lemma round_recorded s known' shown W level c G name class B :
    leads_to s shown B -> replied X F n k W level c G B ->
    (forall d, name = Some d -> d = c) ->
    (forall level', 1 <= level' <= k -> (F = Full -> level' = level) -> In level' class) ->
    leads_to (after_round s known' (Round W name class)) (with_group shown (length (rounds s)) G) B.
  Proof.
    intros (groups & Hshown & Hexplained) (level' & G' & Hwitness & Hseen) Hname Hclass.
    exists (with_group groups (length (rounds s)) G'). unfold with_group. split.
    - intros HF t. simpl. rewrite last_length.
      destruct (Nat.eqb_spec t (length (rounds s))); intros;
        [now apply Hseen|apply Hshown; [easy|lia]].
    - intros t r. simpl. destruct (lt_eq_lt_dec t (length (rounds s))) as [[Ht| ->]|Ht].
      + rewrite nth_error_app1, (proj2 (Nat.eqb_neq _ _)) by lia. apply Hexplained.
      + rewrite nth_error_app2, Nat.sub_diag, Nat.eqb_refl by lia. intros [= <-].
        exists level', c. split; [|easy]. apply Hclass; [apply Hwitness|apply Hseen].
      + now rewrite (proj2 (nth_error_None _ _)) by (rewrite last_length; lia).
  Qed.

  Lemma class_of_reply guard level : (F = Full -> guard < level <= k) ->
    exists class, In class (level_classes F k guard) /\
      forall level', 1 <= level' <= k -> (F = Full -> level' = level) -> In level' class.
  Proof.
    destruct F; cbn [level_classes]; intros H.
    - specialize (H eq_refl). exists [level]. split; [|intros ? _ ->; auto with datatypes].
      apply (in_map (fun level => [level])), in_seq. lia.
    - exists (seq 1 k). split; [now left|]. intros ? ? _. apply in_seq. lia.
  Qed.

  Lemma proposal_sound check d s shown W guard replies :
    (forall s' p, check s' p = true -> safe d s') -> is_proposal k (known s) W = true ->
    pairwise (check_reply X k closed check s W) (level_classes F k guard) replies = true ->
    readings_true s shown -> ~ holds shown (open_fact (rounds s) guard W) ->
    copes (S d) (known s) (leads_to s shown).
  Proof.
    intros Hcheck HW Hreplies Hreadings Hclosed.
    apply (copes_by_proposing _ _ _ _ _ _ enough_candidates _ _ _ W HW).
    intros level c G Hc HcW Hlarge.
    assert (Hlevel : (F = Full /\ level <= guard) \/ (F = Full -> guard < level <= k)).
    { destruct F; [|now right].
      destruct (Hlarge eq_refl), (le_dec level guard); [now left|right; lia]. }
    destruct Hlevel as [[HF Hlow]|(class & Hclass & Hlevels)%class_of_reply].
    { apply copes_empty; [easy|]. intros B [(groups & Hshown & ?) (level' & G' & Hwitness & Hseen)].
      destruct (Hseen HF) as [-> _]. apply Hclosed, (reading_stable s _ groups).
      - apply open_fact_past.
      - now apply Hshown.
      - eapply violation_opens; eauto. }
    destruct (pairwise_in _ _ _ Hclass _ Hreplies) as [[why|plans] H]; cbn [check_reply] in H.
    - apply copes_empty; [easy|]. intros B [? ?].
      eapply (refuted_sound _ _ _ B H); [apply readings_kept, Hreadings|].
      now apply round_recorded with (level := level) (c := c) (G := G).
    - apply pairwise_in with (x := c) in H as [p H%Hcheck].
      2: { apply filter_In. rewrite in_seq, negb_true_iff, mem_false. split; [lia|easy]. }
      eapply copes_weaken; [apply H, readings_kept, Hreadings|]. intros B [? ?].
      apply round_recorded with (level := level) (c := c) (G := G); congruence || easy.
  Qed.

  Lemma plan_sound height : forall d s p, check_plan X F k closed height d s p = true -> safe d s.
  Proof.
    induction height as [|height IH]; [easy|].
    intros d s [why|W bound share if_so if_not|W guard if_open replies] H shown Hreadings;
      cbn [check_plan] in H.
    - apply copes_empty; [easy|]. intros B. now apply (refuted_sound _ why).
    - rewrite !andb_true_iff, !Nat.ltb_lt in H. destruct H as [[[[HF ?] ?] Hso%IH] Hnot%IH].
      destruct (test_outcomes shown share (has_fewer (rounds s) bound W)) as [Hf|Hf]; [easy|..];
        (refine (follow_reading d s _ shown HF _ Hf Hreadings _); [|easy]);
        intros ? [<-|[]]; exists bound, W; simpl; auto.
    - destruct d as [|d]; [easy|]. rewrite !andb_true_iff in H.
      destruct H as [[HW Hguard] Hreplies].
      destruct (true_fact_dec (seats k) n (kinds shown) (open_fact (rounds s) guard W)) as [Hopen|].
      + destruct guard; [inversion Hopen|]. apply andb_prop in Hguard as [HF Hsafe%IH].
        now apply (follow_reading _ s _ shown HF (open_fact_past _ _ _) Hopen).
      + eapply proposal_sound; eauto.
  Qed.

  Theorem check_learner_sound q height p :
    check_learner X F k closed m q height p = true -> upper_bound_at X F n m k q.
  Proof.
    intros H%plan_sound. eapply copes_upper_bound; [easy|apply (H (fun _ => []))|].
    - intros groups _. constructor.
    - intros B. exists (fun _ => []). split; [easy|]. now intros [].
  Qed.
End Sound.
