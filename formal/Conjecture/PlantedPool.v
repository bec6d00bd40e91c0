(** The planted-pool theorem: a fresh-only strategy that lasts T rounds costs
    every randomized learner almost T rejections on one fixed profile.

    Average over the secrets that agree with the history. Each round adds one
    rejection, and a hit loses at most the rounds that remain. *)

From Coq Require Import List Rbase Rfunctions Lra Lia.
From Checker Require Import Statement Basics.Sets Basics.Oracles Basics.Averages.
From Checker Require Import Conjecture.FreshOnly Conjecture.Secrets Conjecture.Pool Conjecture.Hits.
Import ListNotations.
Local Open Scope R_scope.

Section PlantedPool.
  Variables (X : axiom) (F : feedback) (n k T M : nat) (play : strategy) (L : randomized_learner).

  Let blocks := (T * length (all_groups n))%nat.
  Let m := (blocks * M)%nat.
  Hypotheses (M_positive : (0 < M)%nat) (L_feasible : randomized_feasible m k L).

  Definition pool_oracle (x : secret) : oracle :=
    follow X F n m k (pool_profile n M x) (pool_script n M play x).

  Let given (h : history) := over_secrets M blocks (known_from M (returned h)).
  Let cost (x : secret) := expected_rejections L (pool_oracle x).

  (** The cost of proposing W now, with [later] rounds to follow. *)
  Let cost_of (x : secret) (h : history) (W : list nat) (later : nat) : R :=
    match pool_oracle x h W with
    | Accept => 0
    | Reject r => 1 + cost x ((W, r) :: h) later
    end.

  Definition guarantee (rounds : nat) : R :=
    INR rounds - INR rounds * (INR rounds + 1) / 2 * (INR k / INR M).

  (** The strategy can go on from h until round T. *)
  Definition on_course (h : history) (rounds : nat) : Prop :=
    in_order n M (returned h) /\ (length (returned h) + rounds = T)%nat /\
    lasts X n k play (map (supporters n M) (returned h)) rounds.

  Section Round.
    Variables (h : history) (W : list nat) (later : nat).
    Hypotheses (h_on_course : on_course h (S later)) (W_committee : committee m k W).

    Let cs := returned h.
    Let claim := play (map (supporters n M) cs) (seated n M cs W).
    Let b := block_for n (length cs) (snd claim).

    (** The history after the scripted answer, if position j of block b is planted.
        We follow it even after a hit, so that nothing is conditioned on misses. *)
    Let next (j : nat) : history := (W, reveal F (fst claim) (label M b j) (snd claim)) :: h.

    Lemma claim_holds :
      has_claim X n k (seated n M cs W) (fst claim) (snd claim) /\
      lasts X n k play (snd claim :: map (supporters n M) cs) later.
    Proof.
      destruct h_on_course as ([Hcs _] & _ & Hlasts). apply Hlasts; [apply map_filter_in_sublists|].
      rewrite <- (proj2 W_committee). now apply seated_length.
    Qed.

    Lemma block_in_pool : (b < blocks)%nat.
    Proof.
      destruct h_on_course as (_ & HT & _), claim_holds as [[_ HG _ _] _].
      apply (block_for_range n (length cs)) in HG. unfold b, blocks, cs in *. nia.
    Qed.

    Lemma block_unknown : known_from M cs b = None.
    Proof.
      destruct (known_from M cs b) eqn:E; [|easy].
      apply known_from_returned in E as (c & Hc & Hb & _).
      exfalso. revert Hb. apply next_block_unused; [apply h_on_course|apply claim_holds|easy].
    Qed.

    Lemma next_on_course j : (j < M)%nat -> on_course (next j) later.
    Proof.
      intros Hj. destruct h_on_course as (Hcs & HT & _), claim_holds as [[_ HG _ _] Hlasts].
      unfold on_course, next. rewrite returned_cons. split; [now apply in_order_cons|].
      cbn [length map]. split; [lia|]. unfold b. now rewrite supporters_label.
    Qed.

    Lemma round_under_secret x : consistent M blocks (known_from M cs) x ->
      1 + cost x (next (x b)) later + - (INR later + 1) * INR (hits M x cs W) <=
        cost_of x h W later.
    Proof.
      intros Hx. specialize (Hx b block_in_pool). rewrite block_unknown in Hx.
      unfold cost_of. destruct (hits M x cs W) as [|more] eqn:Hhits.
      - unfold pool_oracle.
        rewrite follow_true; [right; simpl INR; now rewrite Rmult_0_r, Rplus_0_r|].
        apply true_without_hit; [apply h_on_course|eapply subset_NoDup, W_committee|
                                 apply block_in_pool|easy|apply claim_holds|easy].
      - pose proof (expected_rejections_range m k L (pool_oracle x) L_feasible later) as Hrange.
        pose proof (Hrange (next (x b))). pose proof (pos_INR more). unfold cost. rewrite S_INR.
        destruct (pool_oracle x h W) as [|r]; [|specialize (Hrange ((W, r) :: h))]; nra.
    Qed.

    Lemma round_on_average :
      (forall h', on_course h' later -> guarantee later <= given h' (fun x => cost x h' later)) ->
      guarantee (S later) <= given h (fun x => cost_of x h W later).
    Proof.
      intros IH. unfold given. fold cs.
      pose proof (secrets_average M M_positive blocks) as Hsecrets.
      pose proof (mean_average M M_positive).
      assert (Hfuture : guarantee later <=
                over_secrets M blocks (known_from M cs) (fun x => cost x (next (x b)) later)).
      { rewrite (reveal_block M M_positive _ _ _ _ block_in_pool block_unknown).
        apply average_at_least. intros j Hj. eapply Rle_trans; [apply IH, next_on_course, Hj|].
        unfold given, next at 1. rewrite returned_cons. cbn [known_from].
        rewrite block_label, position_label by easy. apply average_le. intros x Hx.
        specialize (Hx b block_in_pool). rewrite update_same in Hx. rewrite Hx. lra. }
      destruct W_committee as [[_ Hrange] Hlength].
      pose proof (expected_hits M blocks M_positive cs W Hrange) as Hhits. rewrite Hlength in Hhits.
      eapply Rle_trans; [|apply average_le, round_under_secret].
      rewrite !average_plus, average_const, average_scale.
      pose proof (pos_INR later). unfold guarantee in *. rewrite S_INR. nra.
    Qed.
  End Round.

  Lemma average_cost rounds h :
    on_course h rounds -> guarantee rounds <= given h (fun x => cost x h rounds).
  Proof.
    revert h. induction rounds as [|later IH]; intros h Hh;
      pose proof (secrets_average M M_positive blocks (known_from M (returned h)));
        unfold given, cost.
    - apply average_at_least. intros. unfold guarantee. simpl. lra.
    - cbn [expected_rejections]. rewrite expectation_swap.
      pose proof (expectation_average _ _ _ (L_feasible h)).
      apply average_at_least. intros W HW. now apply round_on_average.
  Qed.

  (** E[tau] >= T - T (T + 1) k / 2M, for a secret that is chosen before any draw. *)
  Theorem planted_pool : lasts X n k play [] T ->
    exists A Or, truthful X F n m k A Or /\ guarantee T <= expected_rejections L Or [] T.
  Proof.
    intros Hlasts.
    destruct (some_secret_reaches_average M M_positive blocks (known_from M [])
                (fun x => cost x [] T)) as [x Hx].
    exists (pool_profile n M x), (pool_oracle x). split; [apply follow_truthful|].
    eapply Rle_trans; [apply (average_cost T [])|apply Hx]. repeat split; easy || constructor.
  Qed.
End PlantedPool.

Lemma nat_above (r : R) : exists N, r < INR N.
Proof.
  destruct (archimed r) as [Hup _]. exists (Z.to_nat (up r)). rewrite INR_IZR_INZ.
  eapply Rlt_le_trans; [apply Hup|]. apply IZR_le. lia.
Qed.

(** The loss vanishes as the blocks grow. *)
Theorem fresh_only_lower_bound X F n k T play :
  (1 <= n)%nat -> (1 <= T)%nat -> lasts X n k play [] T -> randomized_lower_bound X F k (INR T).
Proof.
  intros Hn HT Hlasts bound Hbound.
  set (loss := INR T * (INR T + 1) / 2 * INR k).
  destruct (nat_above (loss / (INR T - bound))) as [N HN]. set (M := S (N + k)).
  assert (Hgroups : (1 <= length (all_groups n))%nat).
  { pose proof (block_for_range n 0 _ (subset_seq n)). lia. }
  exists n, (T * length (all_groups n) * M)%nat. split; [easy|]. split.
  { transitivity (1 * 1 * M)%nat; [lia|]. now repeat apply Nat.mul_le_mono. }
  intros L HL. destruct (planted_pool X F n k T M play L) as (A & Or & HOr & Hcost); [lia|easy..|].
  exists A, Or. split; [easy|]. exists T. eapply Rlt_le_trans; [|apply Hcost].
  assert (HNM : INR N < INR M) by (apply lt_INR; lia). pose proof (pos_INR N).
  enough (loss / INR M < INR T - bound) by (unfold guarantee, loss in *; lra).
  apply (Rmult_lt_reg_r (INR M / (INR T - bound))); [apply Rdiv_lt_0_compat; lra|].
  replace (_ * _) with (loss / (INR T - bound)) by (field; lra).
  replace (_ * _) with (INR M) by (field; lra). lra.
Qed.
