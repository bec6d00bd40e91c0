(** The learner numbers the candidates as they are returned, and fills the seats
    that its proposal leaves empty.

    [copes] is [wins] in those numbers, so the checkers never see real names. If
    [closed] is set, all m candidates are known from the start. *)

From Coq Require Import List Arith Bool Lia.
From Checker Require Import Statement Basics.Sets Basics.Lists.
From Checker Require Import Game.Plays Game.Shrinking Game.Winning.
Import ListNotations.

(** A reply is a known candidate, or else the next number. *)
Definition possible_replies (closed : bool) (known : nat) : nat :=
  if closed then known else S known.

Definition is_proposal (k known : nat) (W : list nat) : bool :=
  is_subset known W && (length W <=? k).

(** A violation, whatever the number of candidates. *)
Definition witness X n k (B : profile) (W : list nat) (level c : nat) (G : list nat) : Prop :=
  violation X n (S c) k B W level c G.

Definition large_group (n k level : nat) (G : list nat) : Prop :=
  1 <= level <= k /\ subset n G /\ level * n <= length G * k.

Lemma large_group_dec n k level G : large_group n k level G \/ ~ large_group n k level G.
Proof.
  unfold large_group.
  destruct (subset_dec n G), (le_dec 1 level), (le_dec level k),
    (le_dec (level * n) (length G * k));
    tauto.
Qed.

Section Naming.
  Variables (X : axiom) (F : feedback) (n m k : nat) (closed : bool).
  Hypothesis enough_candidates : k <= m.

  Definition naming (names : list nat) : Prop :=
    NoDup names /\ (forall c, In c names -> c < m) /\
    (closed = true -> forall c, c < m -> In c names).

  (** B is A in the learner's numbers. It is arbitrary on the numbers not yet given. *)
  Definition agrees (names : list nat) (A B : profile) : Prop :=
    forall i c, c < length names -> B i c = A i (nth c names 0).

  Definition copes (d known : nat) (Q : profile -> Prop) : Prop :=
    forall names, length names = known -> naming names ->
      wins X F n m k d (fun A => forall B, agrees names A B -> Q B).

  Lemma copes_empty d known (Q : profile -> Prop) : (forall B, ~ Q B) -> copes d known Q.
  Proof.
    intros H names _ _. apply wins_empty; [easy|]. intros A HA.
    now apply (H (fun i c => A i (nth c names 0))), HA.
  Qed.

  Lemma copes_weaken d known (Q Q' : profile -> Prop) :
    copes d known Q -> (forall B, Q' B -> Q B) -> copes d known Q'.
  Proof. intros H HQ names ? ?. eapply wins_weaken; [now apply (H names)|]. simpl. auto. Qed.

  Lemma number_the_reply names real : naming names -> real < m ->
    exists c new, c < possible_replies closed (length names) /\ naming (names ++ new) /\
      length (names ++ new) = Nat.max (length names) (S c) /\ nth c (names ++ new) 0 = real.
  Proof.
    intros Hnaming Hreal. destruct (in_dec Nat.eq_dec real names) as [Hknown|Hnew].
    - destruct (In_nth _ _ 0 Hknown) as (c & ? & ?). exists c, []. rewrite app_nil_r.
      split; [destruct closed; simpl; lia|]. split; [easy|lia].
    - destruct Hnaming as (? & Hrange & Hall). unfold naming.
      destruct closed; [now destruct Hnew; apply Hall|].
      exists (length names), [real]. rewrite last_length, nth_middle.
      repeat split; try easy; [simpl; lia|now apply NoDup_snoc| |lia].
      intros c [?|[<-|[]]]%in_app_or; auto.
  Qed.

  (** A violation of the filled committee is one of its known part. *)
  Lemma known_part_violated names new A B W V level c G :
    naming names -> subset (length names) W -> incl (map (fun c => nth c names 0) W) V ->
    agrees (names ++ new) A B -> c < length (names ++ new) -> ~ In c W ->
    violation X n m k A V level (nth c (names ++ new) 0) G -> witness X n k B W level c G.
  Proof.
    intros [Hnames _] HW HV Hagree Hc Homitted [? ? ? ? ? Happroves Hunder]. split; auto.
    - intros i ?. rewrite Hagree; auto.
    - apply shrinking with (A := fun i c => A i (nth c names 0)) (W := W) (G := G).
      + apply underrepresented_renamed, (shrinking _ _ _ _ _ _ _ _ Hunder); [|eauto 7].
        pose proof (fun c => subset_bound _ _ c HW) as Hbound. apply subset_NoDup in HW.
        clear - HW Hbound Hnames.
        induction HW as [|d W Hd _ IH]; constructor; [|auto with datatypes].
        intros (e & E & He)%in_map_iff. apply NoDup_nth in E; subst; auto with datatypes.
      + eapply subset_NoDup, HW.
      + intros i Hi. exists i. split; [easy|]. intros d Hd. pose proof (subset_bound _ _ _ HW Hd).
        now rewrite Hagree, app_nth1 by (rewrite ?app_length; lia).
  Qed.

  (** What the learner knows after the reply c, shown with (level, G) under full feedback. *)
  Definition replied (W : list nat) (level c : nat) (G : list nat) (B : profile) : Prop :=
    exists level' G', witness X n k B W level' c G' /\ (F = Full -> level' = level /\ G' = G).

  Lemma response_cases r :
    (forall A V, ~ available X F n m k A V r) \/
    exists level real G, r = reveal F level real G /\ (F = Full -> large_group n k level G).
  Proof.
    destruct F, r as [level real G|real]; try (left; now intros A V (? & ? & ? & _ & [=])).
    - destruct (large_group_dec n k level G) as [|Hsmall]; [right; now exists level, real, G|left].
      intros A V (? & ? & ? & [] & [= <- <- <-]). now apply Hsmall.
    - right. now exists 0, real, [].
  Qed.

  Theorem copes_by_proposing d known (Q : profile -> Prop) W : is_proposal k known W = true ->
    (forall level c G, c < possible_replies closed known -> ~ In c W ->
       (F = Full -> large_group n k level G) ->
       copes d (Nat.max known (S c)) (fun B => Q B /\ replied W level c G B)) ->
    copes (S d) known Q.
  Proof.
    intros [HW%is_subset_true Hsize%Nat.leb_le]%andb_prop H names <- Hnaming.
    destruct (extend_to_committee m k (map (fun c => nth c names 0) W) enough_candidates)
      as (V & HV & Hkeeps).
    assert (Hfilled : incl (map (fun c => nth c names 0) W) V).
    { intros real Hreal. apply Hkeeps; [now rewrite map_length|easy|].
      apply in_map_iff in Hreal as (c & <- & Hc). eapply Hnaming, nth_In, subset_bound; eauto. }
    exists V. split; [easy|]. intros r.
    destruct (response_cases r) as [Hnever|(level & real & G & -> & Hlarge)].
    { apply wins_empty; [easy|]. now intros A [_ ?%Hnever]. }
    assert (Hreal : (real < m /\ ~ In real V) \/ ~ (real < m /\ ~ In real V)).
    { destruct (lt_dec real m), (in_dec Nat.eq_dec real V); tauto. }
    destruct Hreal as [[Hreal Homitted]|Hbad].
    2: { apply wins_empty; [easy|]. intros A [_ (? & ? & ? & [] & E)].
         destruct F; injection E; intros; subst; tauto. }
    destruct (number_the_reply names real Hnaming Hreal)
      as (c & new & Hc & Hnaming' & Hlength & <-).
    assert (HcW : ~ In c W).
    { intros HcW. apply Homitted, Hfilled, in_map_iff. exists c.
      now rewrite app_nth1 by apply (subset_bound _ _ _ HW HcW). }
    eapply wins_weaken; [apply (H level c G Hc HcW Hlarge _ Hlength Hnaming')|].
    intros A [HQ (level' & real' & G' & Hviolation & E)] B Hagree. split.
    - apply HQ. intros i e He. now rewrite Hagree, app_nth1 by (rewrite ?app_length; lia).
    - exists level', G'. split; [|intros ->; now injection E].
      apply (known_part_violated names new A B W V); try easy; [lia|].
      destruct F; injection E; congruence.
  Qed.

  Theorem copes_upper_bound q (Q : profile -> Prop) :
    copes (S q) (if closed then m else 0) Q -> (forall B, Q B) -> upper_bound_at X F n m k q.
  Proof.
    intros H HQ. apply wins_upper_bound; [easy|].
    eapply wins_weaken; [apply (H (seq 0 (if closed then m else 0)))|now simpl];
      [apply seq_length|].
    split; [apply seq_NoDup|]. split; [intros c ?%in_seq; destruct closed; lia|].
    intros -> c ?. apply in_seq. lia.
  Qed.
End Naming.
