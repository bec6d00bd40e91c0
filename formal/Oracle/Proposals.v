(** Sets of proposals, one bit each, so that one AND tests them all.

    The proposals at a node are the sets of min(k, known) known candidates. *)

From Coq Require Import List NArith Arith Bool Lia.
From Checker Require Import Basics.Sets Basics.Lists Basics.Ballots Basics.Memo.
Import ListNotations.

Definition proposals (k known : nat) : list (list nat) := choose k (seq 0 known).

(** Bit j stands for proposal number j. *)
Definition has (set : N) (j : nat) : Prop := N.testbit set (N.of_nat j) = true.

Fixpoint tabulate (test : list nat -> bool) (Ws : list (list nat)) : N :=
  match Ws with
  | [] => 0
  | W :: rest => (if test W then N.succ_double else N.double) (tabulate test rest)
  end.

Lemma has_tabulate test Ws : forall j W, nth_error Ws j = Some W ->
  has (tabulate test Ws) j <-> test W = true.
Proof.
  unfold has. induction Ws as [|V Ws IH]; intros [|j] W [=]; cbn [tabulate].
  - subst. destruct (test W), (tabulate test Ws); easy.
  - rewrite <- (IH j W), Nat2N.inj_succ, N.testbit_succ_r_div2 by (easy || lia).
    destruct (test V); now rewrite ?N.div2_succ_double, ?N.div2_double.
Qed.

Definition union (sets : list N) : N := fold_right N.lor 0%N sets.

(** Of no sets it is empty, which can only make a check fail. *)
Definition intersection (sets : list N) : N :=
  match sets with [] => 0%N | first :: rest => fold_right N.land first rest end.

Lemma has_land a b j : has (N.land a b) j -> has a j /\ has b j.
Proof. unfold has. rewrite N.land_spec. apply andb_prop. Qed.

Lemma has_union {A} (f : A -> N) xs j :
  has (union (map f xs)) j -> exists x, In x xs /\ has (f x) j.
Proof.
  unfold has. induction xs as [|x xs IH]; simpl; [easy|]. rewrite N.lor_spec.
  intros [?|(y & ? & ?)%IH]%orb_prop; eauto.
Qed.

Lemma has_intersection {A} (f : A -> N) xs j x :
  has (intersection (map f xs)) j -> In x xs -> has (f x) j.
Proof.
  destruct xs as [|first rest]; [easy|]. simpl. induction rest as [|y rest IH]; simpl.
  - now intros ? [<-|[]].
  - intros []%has_land [?|[<-|?]]; auto.
Qed.

(** [below k known level b] is the set of proposals with fewer than [level]
    members of the ballot b. *)
Definition below (k : nat) : nat -> nat -> ballot -> N :=
  memo_nat (fun known => let Ws := proposals k known in
    memo_nat (fun level => memo_bits (fun b =>
      tabulate (fun W => count (fun c => approves c b) W <? level) Ws))).

Lemma has_below k known level b j W : nth_error (proposals k known) j = Some W ->
  has (below k known level b) j <-> count (fun c => approves c b) W < level.
Proof.
  intros H. unfold below. rewrite !memo_nat_eq, memo_bits_eq, (has_tabulate _ _ _ _ H).
  apply Nat.ltb_lt.
Qed.
