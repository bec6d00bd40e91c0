(** The paper's Theorem 3.2: a learner that keeps every returned candidate is
    rejected at most k times under PJR+. *)

From Coq Require Import List Arith Lia.
From Checker Require Import Statement Basics.Sets Basics.Oracles PJR.Packing.
Import ListNotations.

Section Retention.
  Variables (F : feedback) (n m k : nat).
  Hypotheses (some_voter : 1 <= n) (enough_candidates : k <= m).

  Definition retention : learner := fun h =>
    proj1_sig (extend_to_committee m k (returned h) enough_candidates).

  Lemma retention_feasible : feasible m k retention.
  Proof. intros h. unfold retention. now destruct extend_to_committee. Qed.

  Lemma retention_keeps h c :
    length (returned h) <= k -> In c (returned h) -> c < m -> In c (retention h).
  Proof. unfold retention. destruct extend_to_committee as (W & ? & ?). simpl. auto. Qed.

  Variable A : profile.

  (** The answers behind a history, with the groups that the learner may not see. *)
  Record explains (answers : list answer) (h : history) : Prop := {
    same_candidates : returned h = map candidate_of answers;
    distinct : NoDup (returned h);
    supported : forall a, In a answers ->
      candidate_of a < m /\ forall i, In i (group_of a) -> A i (candidate_of a) = true;
    groups_packed : packed n k (map group_of answers)
  }.

  Lemma few_answers answers h : explains answers h -> length answers <= k.
  Proof. intros []. rewrite <- (map_length group_of). now apply (packing n). Qed.

  Lemma answers_seated answers h a :
    explains answers h -> In a answers -> In (candidate_of a) (retention h).
  Proof.
    intros E Ha. pose proof (few_answers _ _ E). destruct E as [Hsame _ Hsupported _].
    apply retention_keeps; rewrite ?Hsame; [now rewrite map_length|now apply in_map|].
    now apply Hsupported.
  Qed.

  (** Each earlier group that G meets gives G a seated candidate of its own. *)
  Lemma groups_met_are_represented answers h G :
    explains answers h ->
    count (meets G) (map group_of answers) <= joint_satisfaction A (retention h) G.
  Proof.
    intros E. set (liked := fun c => existsb (fun i => A i c) G).
    transitivity (count liked (returned h)).
    - destruct E as [-> _ Hsupported _]. induction answers as [|a answers IH]; [easy|].
      simpl. rewrite !count_cons.
      apply Nat.add_le_mono; [|apply IH; intros; apply Hsupported; now right].
      destruct (meets G (group_of a)) eqn:Hmeets; [|lia].
      apply meets_true in Hmeets as (i & HiG & Hia).
      replace (liked (candidate_of a)) with true; [easy|]. symmetry. apply existsb_exists.
      exists i. split; [easy|]. apply Hsupported; [now left|easy].
    - apply count_le_count; [apply E|]. rewrite (same_candidates _ _ E).
      intros c (a & <- & Ha)%in_map_iff Hliked. split; [|easy]. now apply (answers_seated answers).
  Qed.

  Lemma explains_step answers h level c G :
    explains answers h -> violation PJRplus n m k A (retention h) level c G ->
    explains (Answer level c G :: answers) ((retention h, reveal F level c G) :: h).
  Proof.
    intros E [_ Hc Homitted HG Hlarge Happroves Hunder]. split; rewrite ?returned_cons.
    - now rewrite (same_candidates _ _ E).
    - constructor; [|apply E]. rewrite (same_candidates _ _ E).
      intros (a & <- & Ha)%in_map_iff. now apply Homitted, (answers_seated answers).
    - intros a [<-|Ha]; [easy|now apply E].
    - split; [easy|]. split; [|apply E]. cbn [group_of]. rewrite <- Hlarge.
      apply Nat.mul_le_mono_r. pose proof (groups_met_are_represented _ _ G E).
      simpl in Hunder. fold (map group_of answers). lia.
  Qed.

  Lemma retention_rejections Or : truthful PJRplus F n m k A Or ->
    forall rounds answers h, explains answers h ->
      length answers + rejections retention Or h rounds <= k.
  Proof.
    intros Htruthful. induction rounds as [|rounds IH]; intros answers h E;
      pose proof (few_answers _ _ E); simpl; [lia|].
    specialize (Htruthful h _ (retention_feasible h)). destruct (Or h (retention h)); [lia|].
    destruct Htruthful as (level & c & G & V & ->).
    specialize (IH _ _ (explains_step _ _ _ _ _ E V)). simpl in IH. lia.
  Qed.
End Retention.

Theorem pjr_upper_bound F k : upper_bound PJRplus F k k.
Proof.
  intros n m Hn Hm. exists (retention m k Hm). split; [apply retention_feasible|].
  intros A Or Htruthful rounds.
  apply (retention_rejections F n m k Hn Hm A Or Htruthful rounds [] []).
  split; [easy|constructor|easy..].
Qed.
