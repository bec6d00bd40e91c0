(** Any script of answers extends to a truthful oracle.

    Lower bounds describe the oracle only along the plays that they need. The
    oracle below follows such a script wherever it is true, and elsewhere
    searches for a violation. The search is finite, so no axiom is needed. *)

From Coq Require Import List Arith Bool Lia.
From Checker Require Import Statement Basics.Sets.
Import ListNotations.

Record answer := Answer { level_of : nat; candidate_of : nat; group_of : list nat }.

Definition script := history -> list nat -> answer.

Definition revealed (F : feedback) (a : answer) : response :=
  reveal F (level_of a) (candidate_of a) (group_of a).

Definition returned_candidate (r : response) : nat :=
  match r with Witness _ c _ => c | Candidate c => c end.

(** The candidates returned so far, the latest first. *)
Definition returned (h : history) : list nat :=
  map (fun round => returned_candidate (snd round)) h.

Lemma returned_cons F W level c G h :
  returned ((W, reveal F level c G) :: h) = c :: returned h.
Proof. now destruct F. Qed.

Lemma all_dec {A} (P : A -> Prop) xs :
  (forall x, {P x} + {~ P x}) ->
  {forall x, In x xs -> P x} + {~ forall x, In x xs -> P x}.
Proof. intros dec. destruct (Forall_dec P dec xs) as [H|H]; rewrite Forall_forall in H; auto. Qed.

Section Completion.
  Variables (X : axiom) (F : feedback) (n m k : nat) (A : profile).

  Definition true_answer (W : list nat) (a : answer) : Prop :=
    violation X n m k A W (level_of a) (candidate_of a) (group_of a).

  Lemma true_answer_dec W a : {true_answer W a} + {~ true_answer W a}.
  Proof.
    destruct a as [level c G]. unfold true_answer. simpl.
    assert (Hunder : {underrepresented X A W level G} + {~ underrepresented X A W level G}).
    { destruct X; [|apply all_dec; intros]; apply lt_dec. }
    destruct Hunder; [|right; now intros []].
    destruct (le_dec 1 level); [|right; now intros []].
    destruct (le_dec level k); [|right; now intros []].
    destruct (lt_dec c m); [|right; now intros []].
    destruct (in_dec Nat.eq_dec c W); [right; now intros []|].
    destruct (subset_dec n G); [|right; now intros []].
    destruct (le_dec (level * n) (length G * k)); [|right; now intros []].
    destruct (all_dec (fun i => A i c = true) G (fun i => bool_dec _ _)); [|right; now intros []].
    now left.
  Qed.

  Lemma find_violation W : {a | true_answer W a} + {satisfies X n m k A W}.
  Proof.
    set (answers := flat_map (fun level => flat_map (fun c =>
           map (Answer level c) (sublists (seq 0 n))) (seq 0 m)) (seq 1 k)).
    destruct (find (fun a => if true_answer_dec W a then true else false) answers) as [a|] eqn:E.
    - left. exists a. apply find_some in E. now destruct (true_answer_dec W a).
    - right. intros level c G V. apply find_none with (x := Answer level c G) in E.
      + now destruct (true_answer_dec W _).
      + destruct V. apply in_flat_map. exists level. split; [apply in_seq; lia|].
        apply in_flat_map. exists c. split; [apply in_seq; lia|].
        now apply in_map, subset_in_sublists.
  Qed.

  Definition follow (s : script) : oracle := fun h W =>
    if true_answer_dec W (s h W) then Reject (revealed F (s h W))
    else match find_violation W with
         | inleft (exist _ a _) => Reject (revealed F a)
         | inright _ => Accept
         end.

  Lemma follow_truthful s : truthful X F n m k A (follow s).
  Proof.
    intros h W _. unfold follow, revealed.
    destruct (true_answer_dec W (s h W)); [|destruct (find_violation W) as [[a V]|]]; eauto.
  Qed.

  Lemma follow_true s h W :
    true_answer W (s h W) -> follow s h W = Reject (revealed F (s h W)).
  Proof. unfold follow. now destruct (true_answer_dec W (s h W)). Qed.
End Completion.
