(** The paper's Lemma 3.1: witness groups that meet few earlier ones pack into
    the electorate, so there are at most k of them. *)

From Coq Require Import List Arith Bool Lia.
From Checker Require Import Statement Basics.Sets.
Import ListNotations.

Section Packing.
  Variables n k : nat.

  (** The latest group comes first. Each is large enough to claim one seat for
      itself and one for each earlier group that it meets. *)
  Fixpoint packed (groups : list (list nat)) : Prop :=
    match groups with
    | [] => True
    | G :: earlier =>
        subset n G /\ (1 + count (meets G) earlier) * n <= length G * k /\ packed earlier
    end.

  Lemma packed_filter p groups : packed groups -> packed (filter p groups).
  Proof.
    induction groups as [|G earlier IH]; [easy|]. intros (HG & Hsize & Hearlier). simpl.
    destruct (p G); [|auto]. split; [easy|]. split; [|auto].
    rewrite <- Hsize. apply Nat.mul_le_mono_r, le_n_S, count_filter_le.
  Qed.

  (** The latest group pays for itself and the groups that it meets. The other
      voters pay for the rest. *)
  Lemma packed_within groups voters :
    packed groups -> (forall G, In G groups -> incl G voters) ->
    length groups * n <= length voters * k.
  Proof.
    revert voters. induction groups as [groups IH] using (induction_ltof1 _ (@length _)).
    destruct groups as [|G earlier]; [simpl; lia|]. intros voters (HG & Hsize & Hearlier) Hin.
    pose proof (count_complement (meets G) earlier) as Hgroups.
    pose proof (count_complement (fun i => mem i G) voters) as Hvoters.
    assert (Hinside : length G <= count (fun i => mem i G) voters).
    { apply NoDup_incl_length; [eapply subset_NoDup, HG|]. intros i Hi.
      apply filter_In. rewrite mem_true. split; [apply (Hin G); [left|]|]; easy. }
    assert (Houtside : count (fun H => negb (meets G H)) earlier * n
                       <= count (fun i => negb (mem i G)) voters * k).
    { apply IH; [unfold ltof, count in *; simpl; lia|now apply packed_filter|].
      intros H [HH Hapart]%filter_In i Hi. apply filter_In.
      split; [apply (Hin H); [right|]; easy|].
      apply negb_true_iff, mem_false. intros HiG.
      rewrite (proj2 (meets_true G H)) in Hapart; [easy|eauto]. }
    cbn [length]. rewrite <- Hgroups, <- Hvoters. nia.
  Qed.

  Theorem packing groups : 1 <= n -> packed groups -> length groups <= k.
  Proof.
    intros Hn Hpacked.
    enough (H : length groups * n <= length (seq 0 n) * k) by (rewrite seq_length in H; nia).
    apply packed_within; [easy|]. induction groups as [|G earlier IH]; [easy|].
    destruct Hpacked as (HG & _ & Hearlier). intros H [<-|HH]; [|auto].
    intros i ?%(subset_bound _ _ _ HG). apply in_seq. lia.
  Qed.
End Packing.
