(** The randomized definitions agree with the deterministic ones, and pin down
    the one randomized value that the paper knows. *)

From Coq Require Import List Rbase Lra Lia.
From Checker Require Import Statement Basics.Sets PJR.Retention.
From Checker Require Import Conjecture.FreshOnly Conjecture.PlantedPool.
Import ListNotations.

Definition surely (L : learner) : randomized_learner := fun h => [(1%R, L h)].

Theorem deterministic_is_randomized m k L : feasible m k L -> randomized_feasible m k (surely L).
Proof. intros HL h. split; [|simpl; lra]. intros p W [[= <- <-]|[]]. split; [lra|apply HL]. Qed.

Theorem deterministic_has_same_cost L Or rounds h :
  expected_rejections (surely L) Or h rounds = INR (rejections L Or h rounds).
Proof.
  revert h. induction rounds as [|rounds IH]; intros h; [easy|].
  cbn [expected_rejections rejections surely expectation fold_right].
  destruct (Or h (L h)); rewrite ?IH, ?plus_INR; simpl; lra.
Qed.

(** Q~(k) <= Q(k), the first line of the paper's (2.5). *)
Theorem randomized_below_deterministic X F k lower upper :
  randomized_lower_bound X F k lower -> upper_bound X F k upper -> (lower <= INR upper)%R.
Proof.
  intros Hlower Hupper. apply Rnot_lt_le. intros (n & m & Hn & Hm & Hforces)%Hlower.
  destruct (Hupper n m Hn Hm) as (L & HL%deterministic_is_randomized & Hcost).
  destruct (Hforces _ HL) as (A & Or & HOr & rounds & Hmore).
  rewrite deterministic_has_same_cost in Hmore. apply INR_lt in Hmore.
  specialize (Hcost A Or HOr rounds). lia.
Qed.

Theorem randomized_bound_is_deterministic X F k q :
  randomized_lower_bound X F k (INR q) -> lower_bound X F k q.
Proof.
  intros Hlower. destruct (Hlower (INR q - 1)%R) as (n & m & Hn & Hm & Hforces); [lra|].
  exists n, m. repeat split; [easy..|]. intros L HL%deterministic_is_randomized.
  destruct (Hforces _ HL) as (A & Or & HOr & rounds & Hmore). exists A, Or. split; [easy|].
  exists rounds. rewrite deterministic_has_same_cost in Hmore.
  apply Nat.lt_succ_r, INR_lt. rewrite S_INR. lra.
Qed.

(** A lone voter claims all k seats until k candidates have been returned. *)
Lemma lone_voter_lasts X k rounds past :
  length past + rounds <= k -> lasts X 1 k (fun _ _ => (k, [0])) past rounds.
Proof.
  revert past. induction rounds as [|rounds IH]; [easy|].
  intros past Hk seated Hin%sublists_length _.
  split; [|apply IH; simpl; lia]. split; simpl; [lia|apply (subset_seq 1)|lia|].
  destruct X; [pose proof (count_complement (meets [0]) seated)|
               intros i _; pose proof (count_complement (mem i) seated)]; lia.
Qed.

(** For PJR+, Q~(k) = k: the paper's Theorems 3.2 and 5.2. *)
Theorem randomized_pjr_value F k q :
  1 <= k -> randomized_lower_bound PJRplus F k q <-> (q <= INR k)%R.
Proof.
  intros Hk. split.
  - intros Hq. exact (randomized_below_deterministic _ _ _ _ _ Hq (pjr_upper_bound F k)).
  - intros Hq b Hb.
    apply (fresh_only_lower_bound _ _ 1 k k _ (le_n 1) Hk (lone_voter_lasts _ k k [] (le_n k))).
    lra.
Qed.
