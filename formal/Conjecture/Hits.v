(** Hits are rare: whatever has been returned, any other candidate is planted
    with probability at most 1 / M. *)

From Coq Require Import List Bool Rbase Lra Lia.
From Checker Require Import Basics.Sets Basics.Averages Conjecture.Secrets Conjecture.Pool.
Import ListNotations.
Local Open Scope R_scope.

Section Hits.
  Variables M blocks : nat.
  Hypothesis M_positive : (0 < M)%nat.

  (** A returned candidate reveals the position in its own block, and no other. *)
  Fixpoint known_from (cs : list nat) : knowledge :=
    match cs with
    | [] => fun _ => None
    | c :: earlier => update (known_from earlier) (block M c) (Some (position M c))
    end.

  Lemma known_from_returned cs b j :
    known_from cs b = Some j -> exists c, In c cs /\ block M c = b /\ position M c = j.
  Proof.
    induction cs as [|c cs IH]; [easy|]. simpl. unfold update.
    destruct (Nat.eqb_spec b (block M c)); [intros [= <-]|intros (c' & ? & ?)%IH]; eauto.
  Qed.

  Lemma chance_of_planted cs c : (c < blocks * M)%nat -> ~ In c cs ->
    over_secrets M blocks (known_from cs) (fun x => if planted M x c then 1 else 0) <= / INR M.
  Proof.
    intros Hc Hnew. unfold planted.
    pose proof (secrets_average M M_positive blocks) as Hsecrets.
    pose proof (mean_average M M_positive).
    assert (Hb : (block M c < blocks)%nat) by (apply Nat.div_lt_upper_bound; lia).
    destruct (known_from cs (block M c)) as [j|] eqn:Hknown.
    - (* The planted candidate of this block has been returned, and it is not c. *)
      apply average_at_most. intros x Hx. specialize (Hx _ Hb). rewrite Hknown in Hx.
      destruct (Nat.eqb_spec (x (block M c)) (position M c));
        [|now left; apply Rinv_0_lt_compat, lt_0_INR].
      apply known_from_returned in Hknown as (c' & Hin & Hblock & Hposition).
      enough (c' = c) by now subst.
      rewrite (Nat.div_mod_eq c' M), (Nat.div_mod_eq c M). unfold block, position in *. congruence.
    - rewrite (reveal_block M M_positive _ _ _ _ Hb Hknown).
      rewrite <- (mean_of_one_point M (position M c)) by (apply Nat.mod_upper_bound; lia).
      apply average_le. intros j _. apply average_at_most. intros x Hx.
      specialize (Hx _ Hb). rewrite update_same in Hx. rewrite Hx. lra.
  Qed.

  Theorem expected_hits cs W : Forall (fun c => (c < blocks * M)%nat) W ->
    over_secrets M blocks (known_from cs) (fun x => INR (hits M x cs W)) <= INR (length W) / INR M.
  Proof.
    pose proof (secrets_average M M_positive blocks (known_from cs)).
    induction 1 as [|c W Hc _ IH]; [apply average_at_most; intros; simpl; lra|].
    set (hit := fun x => if planted M x c && negb (mem c cs) then 1 else 0).
    assert (Hhit : over_secrets M blocks (known_from cs) hit <= / INR M).
    { unfold hit. destruct (mem c cs) eqn:Hmem.
      - apply average_at_most. intros x _. rewrite andb_false_r.
        now left; apply Rinv_0_lt_compat, lt_0_INR.
      - apply mem_false in Hmem. eapply Rle_trans; [|now apply (chance_of_planted cs c)].
        apply average_le. intros x _. rewrite andb_true_r. lra. }
    rewrite (average_ext _ (fun x => hit x + INR (hits M x cs W))).
    - cbn [length]. rewrite average_plus, S_INR. lra.
    - intros x _. unfold hits, hit. rewrite count_cons, plus_INR. now destruct (_ && _).
  Qed.
End Hits.
