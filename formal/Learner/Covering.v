(** The covering inequality, which refutes a list of facts for all n at once.

    A fact says that one of its demands is met by its share of the voters. Give
    the fact a multiplier y, and pay a voter y / share for the best demand that
    it meets: the mean pay is then at least y. So the facts are false if every
    kind of voter earns less than the sum of the multipliers. Branch and bound
    over the tokens shows this without listing the kinds. *)

From Coq Require Import List NArith Arith Bool Lia.
From Checker Require Import Basics.Sets Basics.Lists Basics.Ballots Learner.Conditions.
Import ListNotations.

(** The share is [parts] out of the [whole] of the section below. *)
Record demand := Demand { parts : nat; asks : condition }.

Definition fact := list demand.

(** A split divides one fact's demands into those that [cut] marks and the rest.
    A leaf has a multiplier for each fact, and the tokens to branch on. *)
Inductive cases :=
| Split (index : nat) (cut : list bool) (marked others : cases)
| Farkas (multipliers : list N) (tokens : list nat).

Fixpoint side (mark : bool) (cut : list bool) (f : fact) : fact :=
  match f with
  | [] => []
  | d :: rest => (if eqb (hd false cut) mark then [d] else []) ++ side mark (tl cut) rest
  end.

Lemma one_side P f :
  Exists P f -> forall cut, Exists P (side true cut f) \/ Exists P (side false cut f).
Proof.
  induction 1 as [d rest ?|d rest _ IH]; intros cut; [|destruct (IH (tl cut))];
    simpl; destruct (hd false cut); simpl; auto.
Qed.

Definition offers := list (N * condition).

Fixpoint best_pay (surely perhaps : kind) (offered : offers) : N :=
  match offered with
  | [] => 0
  | (amount, a) :: rest =>
      if may_meet surely perhaps a then N.max amount (best_pay surely perhaps rest)
      else best_pay surely perhaps rest
  end.

Fixpoint earnings (surely perhaps : kind) (wages : list offers) : N :=
  match wages with
  | [] => 0
  | offered :: rest => best_pay surely perhaps offered + earnings surely perhaps rest
  end.

(** Every kind with all tokens of [held] and none of [lacked] earns less than [due]. *)
Fixpoint all_earn_less (wages : list offers) (due : N) (tokens : list nat) (held lacked : list bool)
    : bool :=
  if (earnings (fun t => nth t held false) (fun t => negb (nth t lacked false)) wages <? due)%N
  then true
  else match tokens with
       | [] => false
       | t :: later =>
           if all_earn_less wages due later (set_bit t held) lacked
           then all_earn_less wages due later held (set_bit t lacked) else false
       end.

Lemma earnings_widen x surely perhaps wages : within surely x -> within x perhaps ->
  (earnings x x wages <= earnings surely perhaps wages)%N.
Proof.
  intros Hs Hp. induction wages as [|offered rest IH]; [easy|].
  apply N.add_le_mono; [clear IH|easy].
  induction offered as [|[amount a] others IH]; [easy|]. simpl.
  pose proof (may_meet_widen a _ _ _ _ Hs Hp) as H.
  destruct (may_meet x x a); [rewrite H by easy|destruct (may_meet surely perhaps a)]; lia.
Qed.

Lemma all_earn_less_sound wages due x tokens : forall held lacked,
  all_earn_less wages due tokens held lacked = true ->
  within (fun t => nth t held false) x -> within x (fun t => negb (nth t lacked false)) ->
  (earnings x x wages < due)%N.
Proof.
  induction tokens as [|t later IH]; intros held lacked H Hheld Hlacked; cbn [all_earn_less] in H;
    pose proof (earnings_widen x _ _ wages Hheld Hlacked);
    (destruct (N.ltb _ _) eqn:E; [apply N.ltb_lt in E; lia|]); [easy|].
  apply andb_prop in H as [Hwith Hwithout].
  destruct (x t) eqn:Hx; [apply (IH _ _ Hwith)|apply (IH _ _ Hwithout)]; try easy;
    intros u; rewrite nth_set_bit; destruct (Nat.eqb_spec u t) as [->|]; simpl; auto; congruence.
Qed.

Section Covering.
  Variable whole : nat.

  (** y / share, rounded up. *)
  Definition offer (y : N) (d : demand) : N * condition :=
    (((y * N.of_nat whole + N.of_nat (parts d) - 1) / N.of_nat (parts d))%N, asks d).

  Fixpoint wages_of (multipliers : list N) (facts : list fact) : list offers * N :=
    match multipliers, facts with
    | y :: multipliers, f :: facts =>
        let (wages, due) := wages_of multipliers facts in
        if (y =? 0)%N then (wages, due) else (map (offer y) f :: wages, (y + due)%N)
    | _, _ => ([], 0%N)
    end.

  Fixpoint narrow (index : nat) (part : fact -> fact) (facts : list fact) : list fact :=
    match facts, index with
    | [], _ => []
    | f :: rest, 0 => part f :: rest
    | f :: rest, S index => f :: narrow index part rest
    end.

  Fixpoint refutes (c : cases) (facts : list fact) : bool :=
    match c with
    | Split index cut marked others =>
        refutes marked (narrow index (side true cut) facts)
        && refutes others (narrow index (side false cut) facts)
    | Farkas multipliers tokens =>
        let (wages, due) := wages_of multipliers facts in all_earn_less wages due tokens [] []
    end.

  Variables (n : nat) (kind_of : nat -> kind).

  Definition met (d : demand) : Prop :=
    0 < parts d /\ parts d * n <= whole * count (fun i => meet (kind_of i) (asks d)) (seq 0 n).

  Definition true_fact (f : fact) : Prop := Exists met f.

  Lemma true_fact_dec f : {true_fact f} + {~ true_fact f}.
  Proof.
    apply Exists_dec. intros d. unfold met. destruct (lt_dec 0 (parts d)); [|tauto].
    edestruct le_dec as [H|H]; [left; split; [easy|apply H]|tauto].
  Qed.

  Hypotheses (some_voter : 1 <= n) (some_part : 1 <= whole).

  Definition total (pay : kind -> N) (voters : list nat) : N :=
    fold_right (fun i sum => pay (kind_of i) + sum)%N 0%N voters.

  Lemma offer_pays y d f voters : In d f ->
    (fst (offer y d) * N.of_nat (count (fun i => meet (kind_of i) (asks d)) voters)
     <= total (fun x => best_pay x x (map (offer y) f)) voters)%N.
  Proof.
    intros Hd%(in_map (offer y)). change (asks d) with (snd (offer y d)).
    destruct (offer y d) as [amount a]. cbn [fst snd].
    assert (H : forall x, meet x a = true -> (amount <= best_pay x x (map (offer y) f))%N).
    { unfold meet. intros x Hx. induction (map (offer y) f) as [|[other b] rest IH]; [easy|]. simpl.
      destruct Hd as [[= -> ->]|?%IH]; [rewrite Hx|destruct (may_meet x x b)]; lia. }
    induction voters as [|i voters IH]; [simpl; lia|]. rewrite count_cons. cbn [total fold_right].
    fold (total (fun x => best_pay x x (map (offer y) f)) voters).
    specialize (H (kind_of i)). destruct (meet (kind_of i) a); [specialize (H eq_refl)|]; nia.
  Qed.

  Lemma mean_pay y f : true_fact f ->
    (y * N.of_nat n <= total (fun x => best_pay x x (map (offer y) f)) (seq 0 n))%N.
  Proof.
    intros (d & Hd & Hparts & Hmet)%Exists_exists. rewrite <- (offer_pays y d f _ Hd).
    set (meeting := count _ _) in *.
    assert (Hceiling : (y * N.of_nat whole <= fst (offer y d) * N.of_nat (parts d))%N).
    { cbn [offer fst]. set (top := (_ - 1)%N).
      pose proof (N.mul_succ_div_gt top (N.of_nat (parts d))). lia. }
    apply (N.mul_le_mono_pos_l _ _ (N.of_nat whole)); [lia|].
    transitivity (fst (offer y d) * N.of_nat (parts d * n))%N; nia.
  Qed.

  Lemma mean_earnings facts : Forall true_fact facts -> forall multipliers,
    let (wages, due) := wages_of multipliers facts in
    (due * N.of_nat n <= total (fun x => earnings x x wages) (seq 0 n))%N.
  Proof.
    induction 1 as [|f facts Hf _ IH]; intros [|y multipliers]; cbn [wages_of]; try lia.
    specialize (IH multipliers). destruct (wages_of multipliers facts) as [wages due].
    destruct (y =? 0)%N; [easy|]. pose proof (mean_pay y f Hf).
    enough (Hsum : forall p q voters,
              (total (fun x => p x + q x) voters = total p voters + total q voters)%N).
    { cbn [earnings]. rewrite Hsum. lia. }
    intros p q. induction voters; simpl; lia.
  Qed.

  Lemma one_half_true cut facts : Forall true_fact facts -> forall index,
    Forall true_fact (narrow index (side true cut) facts) \/
    Forall true_fact (narrow index (side false cut) facts).
  Proof.
    induction 1 as [|f facts Hf Hfacts IH]; intros [|index]; cbn [narrow]; auto.
    - destruct (one_side _ _ Hf cut); auto.
    - destruct (IH index); auto.
  Qed.

  Theorem refutes_sound c : forall facts, refutes c facts = true -> ~ Forall true_fact facts.
  Proof.
    induction c as [index cut marked IHb others IHa|multipliers tokens]; intros facts;
      cbn [refutes].
    - intros [?%IHb ?%IHa]%andb_prop Hfacts. now destruct (one_half_true cut _ Hfacts index).
    - intros H Hfacts. pose proof (mean_earnings _ Hfacts multipliers) as Hmean.
      destruct (wages_of multipliers facts) as [wages due].
      enough (Hless : forall voters, (total (fun x => earnings x x wages) voters
                + N.of_nat (length voters) <= due * N.of_nat (length voters))%N).
      { specialize (Hless (seq 0 n)). rewrite seq_length in Hless. lia. }
      induction voters as [|i voters IH]; [simpl; lia|]. unfold total in *. cbn [fold_right length].
      enough (earnings (kind_of i) (kind_of i) wages < due)%N by lia.
      apply (all_earn_less_sound _ _ _ _ _ _ H); now intros [].
  Qed.
End Covering.
