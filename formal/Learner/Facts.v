(** The facts about tokens that a history implies.

    Token t implies a true approval of the candidate of round t. So tokens can
    only understate what a voter has in a proposal. *)

From Coq Require Import List Arith Bool Lia.
From Checker Require Import Statement Basics.Sets Basics.Lists Game.Shrinking.
From Checker Require Import Learner.Naming Learner.Conditions Learner.Covering.
Import ListNotations.

(** A round that returned [None] stands for every candidate at once. Its level
    is one of [levels]. *)
Record round := Round { proposal : list nat; returned : option nat; levels : list nat }.

Definition tokens_of (rounds : list round) (c : nat) : list nat :=
  filter (fun t => match nth_error rounds t with
                   | Some (Round _ (Some d) _) => d =? c
                   | _ => false
                   end)
         (seq 0 (length rounds)).

Definition has_fewer (rounds : list round) (bound : nat) (W : list nat) : condition :=
  Fewer bound (map (tokens_of rounds) W).

(** The electorate has 8 parts for each seat. *)
Definition seats (level : nat) : nat := 8 * level.

Definition demands_at (X : axiom) (rounds : list round) (W : list nat) (level : nat) :
  list condition :=
  match X with
  | EJRplus => [has_fewer rounds level W]
  | PJRplus => map (fun U => has_fewer rounds 1 (filter (fun c => negb (mem c U)) W))
                   (choose (level - 1) W)
  end.

(** The witness group of round t meets one of these demands. *)
Definition rejection_fact (X : axiom) (rounds : list round) (t : nat) (r : round) : fact :=
  flat_map (fun level => map (fun a => Demand (seats level) (Both (Holds t) a))
                             (demands_at X rounds (proposal r) level)) (levels r).

(** Whoever holds token t was underrepresented in round t. *)
Definition holders_fact (k : nat) (rounds : list round) (t : nat) (r : round) : fact :=
  [Demand (seats k)
     (Not (Both (Holds t) (Not (has_fewer rounds (list_max (levels r)) (proposal r)))))].

(** Some level up to [guard] is open at W. *)
Definition open_fact (rounds : list round) (guard : nat) (W : list nat) : fact :=
  map (fun level => Demand (seats level) (has_fewer rounds level W)) (seq 1 guard).

(** [groups t] is the witness group of round t. *)
Definition kinds (groups : nat -> list nat) (i : nat) : kind := fun t => mem i (groups t).

Lemma has_fewer_reads_the_past rounds groups groups' bound W i :
  (forall t, t < length rounds -> groups t = groups' t) ->
  meet (kinds groups i) (has_fewer rounds bound W) =
    meet (kinds groups' i) (has_fewer rounds bound W).
Proof.
  intros H. unfold meet, has_fewer. cbn [may_meet]. rewrite !count_map. f_equal.
  apply count_ext. intros c _. apply eq_true_iff_eq. rewrite !existsb_exists. unfold kinds.
  split; intros (t & Ht & ?); exists t; (split; [easy|]); apply filter_In in Ht as [?%in_seq _];
    [rewrite <- H|rewrite H]; easy.
Qed.

Section Facts.
  Variables (X : axiom) (n k : nat) (B : profile) (groups : nat -> list nat) (rounds : list round).

  Definition explained : Prop :=
    forall t r, nth_error rounds t = Some r -> exists level c,
      In level (levels r) /\ witness X n k B (proposal r) level c (groups t) /\
      forall d, returned r = Some d -> d = c.

  Hypothesis Hexplained : explained.

  Lemma token_approves i c : existsb (kinds groups i) (tokens_of rounds c) = true -> B i c = true.
  Proof.
    intros (t & [_ Ht]%filter_In & Hi%mem_true)%existsb_exists.
    destruct (nth_error rounds t) as [[W [d|] ?]|] eqn:E; try easy. apply Nat.eqb_eq in Ht as ->.
    destruct (Hexplained _ _ E) as (level & d & _ & [] & Hd). rewrite (Hd c); auto.
  Qed.

  Lemma few_tokens i bound W :
    satisfaction B W i < bound -> meet (kinds groups i) (has_fewer rounds bound W) = true.
  Proof.
    intros H. apply Nat.ltb_lt. eapply Nat.le_lt_trans, H. rewrite count_map.
    apply count_mono. intros c _. apply token_approves.
  Qed.

  Lemma group_meets level G a : large_group n k level G ->
    (forall i, In i G -> meet (kinds groups i) a = true) ->
    met (seats k) n (kinds groups) (Demand (seats level) a).
  Proof.
    intros (Hlevel & HG & Hlarge) H. unfold met, seats. cbn [parts asks].
    enough (length G <= count (fun i => meet (kinds groups i) a) (seq 0 n)) by nia.
    apply NoDup_incl_length; [eapply subset_NoDup, HG|]. intros i Hi. apply filter_In.
    pose proof (subset_bound _ _ _ HG Hi). rewrite in_seq. split; [lia|auto].
  Qed.

  Lemma some_demand_met W level G : underrepresented X B W level G ->
    exists a, In a (demands_at X rounds W level) /\ forall i, In i G ->
      meet (kinds groups i) a = true.
  Proof.
    unfold demands_at. case X; cbn [underrepresented]; intros H.
    - destruct (choose_covers (fun c => existsb (fun i => B i c) G) W (level - 1))
        as (U & HU & _ & Hcovers); [unfold joint_satisfaction, count in *; lia|].
      eexists. split; [apply in_map, HU|]. intros i Hi. apply few_tokens, Nat.lt_succ_r.
      apply (count_le_nothing (B i)). intros c [Hc Hout%negb_true_iff%mem_false]%filter_In ?.
      apply Hout, Hcovers, filter_In. rewrite existsb_exists. eauto.
    - eexists. split; [now left|]. auto using few_tokens.
  Qed.

  Lemma rejection_fact_true t r : nth_error rounds t = Some r ->
    true_fact (seats k) n (kinds groups) (rejection_fact X rounds t r).
  Proof.
    intros (level & c & Hlevel & [? _ _ ? ? _ (a & Ha & Hmeets)%some_demand_met] & _)%Hexplained.
    apply Exists_exists. exists (Demand (seats level) (Both (Holds t) a)). split.
    - apply in_flat_map. exists level. split; [easy|]. apply in_map_iff. eauto.
    - apply (group_meets _ (groups t)); [easy|]. intros i Hi. apply andb_true_intro.
      split; [now apply mem_true|now apply Hmeets].
  Qed.

  Lemma everybody_meets a : 1 <= k -> (forall i, meet (kinds groups i) a = true) ->
    true_fact (seats k) n (kinds groups) [Demand (seats k) a].
  Proof.
    intros Hk H. constructor. apply (group_meets _ (seq 0 n)); [|easy].
    split; [easy|]. split; [apply subset_seq|rewrite seq_length; lia].
  Qed.

  Lemma holders_fact_true t r : nth_error rounds t = Some r ->
    true_fact (seats k) n (kinds groups) (holders_fact k rounds t r).
  Proof.
    intros (level & c & Hlevel & [? _ _ _ _ _ Hunder] & _)%Hexplained.
    apply everybody_meets; [lia|]. intros i. unfold meet. cbn [may_meet].
    destruct (kinds groups i t) eqn:Hi; [|easy]. rewrite negb_involutive. apply few_tokens.
    apply mem_true, (underrepresented_each _ _ _ _ _ _ Hunder) in Hi.
    pose proof (proj1 (list_max_le (levels r) _) (le_n _)) as Hmax.
    rewrite Forall_forall in Hmax. specialize (Hmax _ Hlevel). lia.
  Qed.

  (** A violation opens its level, so a guard that does not fire rules it out. *)
  Lemma violation_opens W level c G guard : witness X n k B W level c G -> level <= guard ->
    true_fact (seats k) n (kinds groups) (open_fact rounds guard W).
  Proof.
    intros [? _ _ ? ? _ Hunder] Hguard. apply Exists_map, Exists_exists. exists level.
    split; [apply in_seq; lia|]. apply (group_meets _ G); [easy|].
    eauto using few_tokens, underrepresented_each.
  Qed.
End Facts.
