(** The paper's Theorem 3.3: every learner can be rejected k times.

    One voter and k + 1 candidates suffice. For k rounds the oracle returns the
    omitted candidate, and the voter turns out to approve just those returned.
    With one voter the two axioms agree, so the bound holds for both. *)

From Coq Require Import List Arith Bool Lia.
From Checker Require Import Statement Basics.Sets Basics.Oracles.
Import ListNotations.

Section Adversary.
  Variables (X : axiom) (F : feedback) (k : nat) (L : learner).
  Hypothesis L_feasible : feasible (S k) k L.

  Definition omitted (W : list nat) : nat :=
    hd 0 (filter (fun c => negb (mem c W)) (seq 0 (S k))).

  Lemma omitted_spec W : length W = k -> omitted W < S k /\ ~ In (omitted W) W.
  Proof.
    intros Hlength. enough (H : In (omitted W) (filter (fun c => negb (mem c W)) (seq 0 (S k)))).
    { now rewrite filter_In, in_seq, negb_true_iff, mem_false in H. }
    pose proof (count_complement (fun c => mem c W) (seq 0 (S k))) as Hsplit.
    assert (count (fun c => mem c W) (seq 0 (S k)) <= length W).
    { apply count_le_length; [apply seq_NoDup|]. intros c _. apply mem_true. }
    rewrite seq_length in Hsplit. unfold omitted, count in *.
    destruct (filter (fun c => negb (mem c W)) _); [cbn [length] in Hsplit; lia|now left].
  Qed.

  Definition return_omitted : script := fun _ W => Answer k (omitted W) [0].

  (** The candidates that the script returns to L in the next rounds. *)
  Fixpoint to_be_returned (h : history) (rounds : nat) : list nat :=
    match rounds with
    | 0 => []
    | S later =>
        omitted (L h) :: to_be_returned ((L h, revealed F (return_omitted h (L h))) :: h) later
    end.

  Lemma to_be_returned_length rounds h : length (to_be_returned h rounds) = rounds.
  Proof. revert h. induction rounds; simpl; auto. Qed.

  Definition approving (ballot : list nat) : profile := fun _ c => mem c ballot.

  Lemma omitted_is_violation ballot h W :
    length ballot = k -> committee (S k) k W -> In (omitted W) ballot ->
    true_answer X 1 (S k) k (approving ballot) W (return_omitted h W).
  Proof.
    intros Hballot [HW Hlength] Hin. destruct (omitted_spec W Hlength) as [Hrange Homitted].
    assert (Hshort : forall p, (forall c, p c = true -> In c ballot) -> count p W < k).
    { intros p Hp. rewrite <- Hballot. apply (NoDup_incl_length (l := omitted W :: filter p W)).
      - constructor; [now intros []%filter_In|]. eapply NoDup_filter, subset_NoDup, HW.
      - intros c [<-|[]%filter_In]; auto. }
    split; simpl; try easy; try lia.
    - destruct ballot; simpl in *; [easy|lia].
    - apply (subset_seq 1).
    - intros i _. now apply mem_true.
    - destruct X; [|intros i _]; apply Hshort; intros c; simpl;
        rewrite ?orb_false_r; apply mem_true.
  Qed.

  Lemma all_rejected ballot : length ballot = k ->
    forall rounds h, incl (to_be_returned h rounds) ballot ->
      rejections L (follow X F 1 (S k) k (approving ballot) return_omitted) h rounds = rounds.
  Proof.
    intros Hballot. induction rounds as [|rounds IH]; [easy|]. intros h [Hnow Hlater]%incl_cons_inv.
    cbn [rejections]. rewrite follow_true by now apply omitted_is_violation. now rewrite IH.
  Qed.
End Adversary.

Theorem linear_lower_bound X F k : lower_bound X F k k.
Proof.
  exists 1, (S k). repeat split; [lia..|]. intros L HL.
  set (ballot := to_be_returned F k L [] k).
  exists (approving ballot), (follow X F 1 (S k) k (approving ballot) (return_omitted k)).
  split; [apply follow_truthful|]. exists k.
  rewrite all_rejected; [easy|easy|apply to_be_returned_length|apply incl_refl].
Qed.
