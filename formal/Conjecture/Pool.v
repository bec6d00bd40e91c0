(** The planted pool: one profile that holds every candidate that a fresh-only
    strategy could ask for.

    There is a block of M candidates for each round and each group. The secret
    picks one candidate of each block, the planted one, and exactly that group
    approves it. Nobody approves the others. A proposal is a hit if it contains
    a planted candidate that has not been returned. This file shows that, without
    a hit, the strategy's answer is true. *)

From Coq Require Import List Arith Bool Lia.
From Checker Require Import Statement Basics.Sets Basics.Oracles.
From Checker Require Import Conjecture.FreshOnly Conjecture.Secrets.
Import ListNotations.

Fixpoint index_of (G : list nat) (among : groups) : nat :=
  match among with
  | [] => 0
  | H :: rest => if list_eq_dec Nat.eq_dec H G then 0 else S (index_of G rest)
  end.

Lemma index_of_spec G among :
  In G among -> index_of G among < length among /\ nth (index_of G among) among [] = G.
Proof.
  induction among as [|H rest IH]; [easy|]. simpl. destruct (list_eq_dec Nat.eq_dec H G).
  - split; [lia|easy].
  - intros [|[]%IH]; [easy|]. split; [lia|easy].
Qed.

Section Pool.
  Variables (n M : nat).

  Definition all_groups : groups := sublists (seq 0 n).
  Definition block_for (round : nat) (G : list nat) : nat :=
    round * length all_groups + index_of G all_groups.

  Definition label (b j : nat) : nat := b * M + j.
  Definition block (c : nat) : nat := c / M.
  Definition position (c : nat) : nat := c mod M.

  (** The group that approves c, if c is planted. *)
  Definition supporters (c : nat) : list nat :=
    nth (block c mod length all_groups) all_groups [].

  Definition planted (x : secret) (c : nat) : bool := x (block c) =? position c.

  Definition pool_profile (x : secret) : profile :=
    fun i c => planted x c && mem i (supporters c).

  Lemma block_label b j : j < M -> block (label b j) = b.
  Proof. intros. symmetry. apply (Nat.div_unique _ _ _ j); unfold label; lia. Qed.

  Lemma position_label b j : j < M -> position (label b j) = j.
  Proof. intros. symmetry. apply (Nat.mod_unique _ _ b); unfold label; lia. Qed.

  Lemma block_for_range round G : subset n G ->
    round * length all_groups <= block_for round G < S round * length all_groups.
  Proof. intros [? _]%subset_in_sublists%index_of_spec. unfold block_for, all_groups. lia. Qed.

  Lemma supporters_label round G j :
    subset n G -> j < M -> supporters (label (block_for round G) j) = G.
  Proof.
    intros [Hindex Hnth]%subset_in_sublists%index_of_spec Hj. unfold supporters.
    rewrite block_label, <- (Nat.mod_unique _ _ round (index_of G all_groups)); try easy.
    unfold block_for. lia.
  Qed.

  (** The returned candidates cs are distinct, and lie in the blocks of past rounds. *)
  Definition in_order (cs : list nat) : Prop :=
    NoDup cs /\ forall c, In c cs -> block c < length cs * length all_groups.

  Lemma next_block_unused cs G c :
    in_order cs -> subset n G -> In c cs -> block c <> block_for (length cs) G.
  Proof. intros [_ Hcs] ?%(block_for_range (length cs)) ?%Hcs. lia. Qed.

  Lemma in_order_cons cs G j : in_order cs -> subset n G -> j < M ->
    in_order (label (block_for (length cs) G) j :: cs).
  Proof.
    intros Hcs HG Hj. split.
    - constructor; [|apply Hcs]. intros Hin.
      now apply (next_block_unused _ _ _ Hcs HG Hin), block_label.
    - intros c [<-|?%Hcs]; [|simpl; lia]. rewrite block_label by easy. now apply block_for_range.
  Qed.

  Definition seated (cs W : list nat) : groups := map supporters (filter (fun c => mem c W) cs).

  Lemma seated_length cs W : NoDup cs -> length (seated cs W) <= length W.
  Proof.
    intros Hcs. unfold seated. rewrite map_length. apply count_le_length; [easy|].
    intros c _. apply mem_true.
  Qed.

  (** The planted members of W that have not been returned. *)
  Definition hits (x : secret) (cs W : list nat) : nat :=
    count (fun c => planted x c && negb (mem c cs)) W.

  Lemma no_hit x cs W c : hits x cs W = 0 -> In c W -> planted x c = true -> In c cs.
  Proof.
    intros Hnone%length_zero_iff_nil HcW Hc. apply mem_true.
    destruct (mem c cs) eqn:Hcs; [easy|]. exfalso. apply (in_nil (a := c)).
    rewrite <- Hnone. apply filter_In. now rewrite Hc, Hcs.
  Qed.

  Lemma only_seated_count x cs W p q : NoDup W -> hits x cs W = 0 ->
    (forall c, p c = true -> planted x c = true /\ q (supporters c) = true) ->
    count p W <= count q (seated cs W).
  Proof.
    intros HW Hnone Hpq. unfold seated. rewrite count_map. apply count_le_count; [easy|].
    intros c Hc [Hplanted Hq]%Hpq. rewrite filter_In, mem_true. eauto using no_hit.
  Qed.

  Theorem true_without_hit X k blocks x cs W level G :
    let b := block_for (length cs) G in
    in_order cs -> NoDup W -> b < blocks -> x b < M ->
    has_claim X n k (seated cs W) level G -> hits x cs W = 0 ->
    violation X n (blocks * M) k (pool_profile x) W level (label b (x b)) G.
  Proof.
    intros b Hcs HW Hb Hx [Hlevel HG Hsize Hunmet] Hnone.
    assert (Hplanted : planted x (label b (x b)) = true).
    { unfold planted. now rewrite block_label, position_label, Nat.eqb_refl. }
    split; [easy|unfold label; nia| |easy|easy| |].
    - intros Hin. apply (next_block_unused cs G (label b (x b))); eauto using no_hit, block_label.
    - intros i Hi. unfold pool_profile. rewrite Hplanted. unfold b.
      rewrite supporters_label by easy. now apply mem_true.
    - destruct X.
      + eapply Nat.le_lt_trans; [|apply Hunmet]. apply (only_seated_count x); [easy..|].
        intros c (i & Hi & [Hc Hic]%andb_true_iff)%existsb_exists.
        split; [easy|]. apply existsb_exists. eauto.
      + intros i Hi. eapply Nat.le_lt_trans; [|apply (Hunmet i Hi)].
        apply (only_seated_count x); [easy..|]. intros c. apply andb_true_iff.
  Qed.

  (** The strategy's answer, with the planted candidate of its round and group. *)
  Definition pool_script (play : strategy) (x : secret) : script := fun h W =>
    let cs := returned h in
    let claim := play (map supporters cs) (seated cs W) in
    let b := block_for (length cs) (snd claim) in
    Answer (fst claim) (label b (x b)) (snd claim).
End Pool.
