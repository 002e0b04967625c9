(** * The product of a system with a negated formula, as [formats/src/system/ltl.rs] builds it

    The construction is that of Clarke, Grumberg and Hamaguchi, Another Look at LTL Model Checking, with only the
    implications that a subformula's polarity needs. The product's justice signals are among its fairness here. *)

From Coq Require Import Arith.
From Cpdl Require Import Basics Map Tables Systems Time Paths Circuits Demands.

(** ** Names *)

(** The system's node [n] becomes [2n]. The odd names are for the latch [first], and for the nodes of each subformula. *)
Definition moved (s : signal) : signal :=
  match s with Constant b => Constant b | Plain n => Plain (xO n) | Negated n => Negated (xO n) end.

Definition moved_netlist (N : netlist) : netlist :=
  {| inputs := map xO (inputs N);
     latches := map (fun l => Build_latch (xO (stored l)) (moved (next l)) (option_map moved (reset l))) (latches N);
     gates := map (fun g => Build_gate (xO (output g)) (moved (left_operand g)) (moved (right_operand g))) (gates N);
     constraints := map moved (constraints N);
     fairness := map moved (fairness N) |}.

Definition first : name := xH.
Definition guess (n : name) : name := n~0~0~0~1%positive.
Definition memory (n : name) : name := n~0~0~1~1%positive.
Definition both (n : name) : name := n~0~1~0~1%positive.
Definition neither (n : name) : name := n~0~1~1~1%positive.
Definition waiting (n : name) : name := n~1~0~0~1%positive.
(** The gates that a constraint keeps false. *)
Definition broken (v : bool) (n : name) : name := (if v then n~1~1~0~1~1 else n~0~1~0~1~1)%positive.
Definition wrong_start (v : bool) (n : name) : name := (if v then n~1~1~1~0~1 else n~0~1~1~0~1)%positive.

Definition original (r : trace) : trace := fun t n => r t (xO n).

(** ** Pieces of netlists *)

Definition join (Ns : list netlist) : netlist :=
  {| inputs := flat_map inputs Ns; latches := flat_map latches Ns; gates := flat_map gates Ns;
     constraints := flat_map constraints Ns; fairness := flat_map fairness Ns |}.

Definition an_input n := Build_netlist [n] [] [] [] [].
Definition a_latch n s start := Build_netlist [] [Build_latch n s (option_map Constant start)] [] [] [].
Definition a_gate n a b := Build_netlist [] [] [Build_gate n a b] [] [].
Definition a_constraint s := Build_netlist [] [] [] [s] [].
Definition a_fairness s := Build_netlist [] [] [] [] [s].
Definition only_if (b : bool) (N : netlist) := if b then N else join [].
Definition forbid n a b := join [a_gate n a b; a_constraint (Negated n)].

(** True where [s] has the value [v]. *)
Definition having (v : bool) (s : signal) : signal := if v then s else opposite s.

Section Pieces.
  Variable r : trace.
  Notation fits N := (is_fair_run N r).

  Lemma join_fits Ns : fits (join Ns) <-> forall N, In N Ns -> fits N.
  Proof.
    unfold is_fair_run, is_first, is_cycle, is_step. simpl. setoid_rewrite in_flat_map. split.
    - intros (? & Cycles & ? & ?) N ?. repeat split; intros; try apply Cycles; eauto.
    - intros All. repeat split; intros; match goal with H : exists _, _ |- _ => destruct H as (N & (? & Cycles & ? & ?)%All & ?) end; try apply Cycles; auto.
  Qed.

  Lemma join_nil : fits (join []) <-> True.
  Proof. rewrite join_fits. easy. Qed.

  Lemma join_cons N Ns : fits (join (N :: Ns)) <-> fits N /\ fits (join Ns).
  Proof. rewrite !join_fits, <- !Forall_forall. apply Forall_cons_iff. Qed.

  Lemma input_fits n : fits (an_input n) <-> True.
  Proof. exact join_nil. Qed.

  Lemma latch_fits n s start : fits (a_latch n s start) <-> (forall b, start = Some b -> r 0 n = b) /\ forall t, r (S t) n = level (r t) s.
  Proof.
    split.
    - intros (First & _ & Steps & _). split; [intros b ->; apply (First _ (Constant b) (or_introl eq_refl) eq_refl)|intros t; apply (Steps t _ (or_introl eq_refl))].
    - intros [First Steps]. repeat split; try easy; [intros l z [<-|[]]|intros t l [<-|[]]; apply Steps]. destruct start; intros [= <-]. apply First, eq_refl.
  Qed.

  Lemma gate_fits n a b : fits (a_gate n a b) <-> forall t, r t n = level (r t) a && level (r t) b.
  Proof.
    split; [intros (_ & Cycles & _) t; apply (proj1 (Cycles t) _ (or_introl eq_refl))|].
    intros All. repeat split; try easy. intros g [<-|[]]. apply All.
  Qed.

  Lemma constraint_fits s : fits (a_constraint s) <-> forall t, level (r t) s = true.
  Proof. split; [intros (_ & Cycles & _) t; apply Cycles; simpl; auto|]. intros All. repeat split; try easy. intros g [<-|[]]. apply All. Qed.

  Lemma fairness_fits s : fits (a_fairness s) <-> recurs r s.
  Proof. split; [intros (_ & _ & _ & Fair); apply Fair; simpl; auto|]. intros All. repeat split; try easy. intros g [<-|[]]. apply All. Qed.

  Lemma only_if_fits b N : fits (only_if b N) <-> (b = true -> fits N).
  Proof. destruct b; simpl; rewrite ?join_nil; intuition discriminate. Qed.

  Lemma forbid_fits n a b : fits (forbid n a b) <-> forall t, r t n = false /\ level (r t) a && level (r t) b = false.
  Proof.
    unfold forbid. rewrite !join_cons, join_nil, gate_fits, constraint_fits. simpl. setoid_rewrite negb_true_iff.
    split; [intros (Gate & ? & _) t; rewrite <- Gate; auto|intros All; repeat split; intros t; destruct (All t); congruence].
  Qed.

  Lemma level_moved t s : level (r t) (moved s) = level (original r t) s.
  Proof. destruct s; reflexivity. Qed.

  Lemma moved_fits N : fits (moved_netlist N) <-> is_fair_run N (original r).
  Proof.
    assert (Each : forall {A B} (f : A -> B) xs (P : B -> Prop), (forall y, In y (map f xs) -> P y) <-> forall x, In x xs -> P (f x)).
    { intros. rewrite <- !Forall_forall. apply Forall_map. }
    unfold is_fair_run, is_cycle, is_step, recurs. cbn [moved_netlist latches gates constraints fairness].
    setoid_rewrite Each. cbn [stored next output left_operand right_operand]. setoid_rewrite level_moved.
    apply and_iff_compat_r. unfold is_first. simpl. setoid_rewrite in_map_iff. split.
    - intros First l s ? E. rewrite <- level_moved. apply (First (Build_latch (xO (stored l)) (moved (next l)) (option_map moved (reset l)))); eauto.
      simpl. rewrite E. reflexivity.
    - intros First ? s (l & <- & ?). simpl. destruct (reset l) eqn:E; intros [= <-]. rewrite level_moved. apply (First l); auto.
  Qed.
End Pieces.

Lemma level_having c v s : level c (having v s) = true <-> level c s = v.
Proof. destruct v; simpl; rewrite ?level_opposite, ?negb_true_iff; reflexivity. Qed.

(** ** The construction *)

Section Product.
  Variables (op : name -> operator) (signal_of : name -> signal) (wanted : demand -> bool).

  Definition own_signal (n : name) : signal :=
    match op n with
    | ONow s => moved s
    | ONot f => opposite (signal_of f)
    | OAnd _ _ => Plain (both n)
    | ONext _ => Plain (guess n)
    | OYesterday _ => Plain (memory n)
    | OUntil _ _ | OSince _ _ => Negated (neither n)
    end.

  Definition signals (n : name) (v : bool) : bool := wanted (n, Signalled, v).

  Definition promised_at_first (n : name) : option bool :=
    if signals n false && signals n true then None else Some (signals n false).

  Definition keep (n : name) (kept : signal) (v : bool) : netlist :=
    only_if (signals n v) (forbid (broken v n) (having v (Plain (memory n))) (having (negb v) kept)).

  (** Keeps a guess in a latch, and holds the next cycle to it. *)
  Definition promise (n : name) (kept : signal) : netlist :=
    join [an_input (guess n); a_latch (memory n) (Plain (guess n)) (promised_at_first n); keep n kept false; keep n kept true].

  (** [neither n] is the negation of [g \/ f /\ rest]. *)
  Definition unfolding (n f g rest : name) : netlist :=
    join [a_gate (both n) (signal_of f) (Plain rest); a_gate (neither n) (opposite (signal_of g)) (Negated (both n))].

  Definition tester (n : name) : netlist :=
    match op n with
    | ONow _ | ONot _ => join []
    | OAnd f g => a_gate (both n) (signal_of f) (signal_of g)
    | ONext f => promise n (signal_of f)
    | OUntil f g =>
        join [unfolding n f g (guess n); promise n (Negated (neither n));
              only_if (signals n true) (join [a_gate (waiting n) (Negated (neither n)) (opposite (signal_of g)); a_fairness (Negated (waiting n))])]
    | OYesterday f => a_latch (memory n) (signal_of f) (Some false)
    | OSince f g => join [a_latch (memory n) (Negated (neither n)) (Some false); unfolding n f g (memory n)]
    end.

  Definition enforce (d : demand) : netlist :=
    only_if (if split op d then false else wanted d)
      match d with
      | (n, First, v) => forbid (wrong_start v n) (Plain first) (having (negb v) (signal_of n))
      | (n, Always, v) => a_constraint (having v (signal_of n))
      | (n, Recurring, v) => a_fairness (having v (signal_of n))
      | (_, Signalled, _) => join []
      end.

  Definition piece (n : name) : netlist :=
    join (only_if (signals n false || signals n true) (tester n) :: map enforce (demands_on n)).

  Definition product_with (N : netlist) (names : list name) : netlist :=
    join (moved_netlist N :: a_latch first (Constant false) (Some true) :: map piece names).

  Variables (F : name -> ltl) (N : netlist) (names : list name).
  Hypothesis Spelled : forall n, F n = apply_operator F (op n).
  Hypothesis Ordered : operands_first operands op.
  Hypothesis Signals : forall n, signal_of n = own_signal n.

  Lemma until_unfolds r f g t : true_at r (Until f g) t <-> true_at r g t \/ true_at r f t /\ true_at r (Until f g) (S t).
  Proof.
    split.
    - intros (u & ? & ? & Before). destruct (Nat.eq_dec t u) as [->|]; auto. right. split; [apply Before; lia|].
      exists u. repeat split; auto; intros; try apply Before; lia.
    - intros [|(? & u & ? & ? & Before)]; [exists t|exists u]; repeat split; auto; try lia.
      intros v ?. destruct (Nat.eq_dec t v) as [<-|]; auto. apply Before. lia.
  Qed.

  Lemma since_unfolds r f g t : true_at r (Since f g) t <-> true_at r g t \/ true_at r f t /\ true_at r (Yesterday (Since f g)) t.
  Proof.
    split.
    - intros (u & ? & ? & After). destruct (Nat.eq_dec t u) as [->|]; auto. right. split; [apply After; lia|].
      destruct t; [lia|]. exists u. repeat split; auto; intros; try apply After; lia.
    - intros [|[? Earlier]]; [exists t; repeat split; auto; lia|]. destruct t; [easy|]. destruct Earlier as (u & ? & ? & After).
      exists u. repeat split; auto. intros v ?. destruct (Nat.eq_dec (S t) v) as [<-|]; auto. apply After. lia.
  Qed.

  Lemma unfolding_fits r n f g rest : is_fair_run (unfolding n f g rest) r <-> forall t,
    r t (both n) = level (r t) (signal_of f) && r t rest /\
    negb (r t (neither n)) = level (r t) (signal_of g) || level (r t) (signal_of f) && r t rest.
  Proof.
    unfold unfolding. rewrite !join_cons, join_nil, !gate_fits. setoid_rewrite level_opposite. cbn [level]. split.
    - intros (Both & Neither & _) t. rewrite Neither, Both, negb_andb, !negb_involutive. auto.
    - intros All. repeat split; intros t; destruct (All t) as [-> E]; auto. rewrite <- negb_orb, <- E. apply negb_involutive_reverse.
  Qed.

  Lemma keep_fits r n kept v : is_fair_run (keep n kept v) r <->
    (signals n v = true -> forall t, r t (broken v n) = false /\ (r t (memory n) = v -> level (r t) kept = v)).
  Proof.
    unfold keep. rewrite only_if_fits, forbid_fits. apply imp_iff_compat_l.
    enough (E : forall t, level (r t) (having v (Plain (memory n))) && level (r t) (having (negb v) kept) = false <->
      (r t (memory n) = v -> level (r t) kept = v)) by (setoid_rewrite E; reflexivity).
    intros t. destruct v; simpl; rewrite ?level_opposite; destruct (r t (memory n)), level; simpl; intuition discriminate.
  Qed.

  (** ** A fair run of the product meets the demands *)

  Section Sound.
    Hypothesis Listed : forall n w v, wanted (n, w, v) = true -> In n names.
    Hypothesis Closed : forall d e, wanted d = true -> In e (consequences op d) -> wanted e = true.
    Variable r : trace.
    Hypothesis Run : is_fair_run (product_with N names) r.

    Lemma piece_fits n w v : wanted (n, w, v) = true ->
      (w = Signalled -> is_fair_run (tester n) r) /\ is_fair_run (enforce (n, w, v)) r.
    Proof.
      intros W. assert (P : is_fair_run (piece n) r) by (apply (proj1 (join_fits _ _) Run); right; right; eauto using in_map).
      apply join_cons in P as [Tester All]. split; [|apply (proj1 (join_fits _ _) All), in_map, in_demands_on].
      intros ->. rewrite only_if_fits in Tester. apply Tester. unfold signals. destruct v; rewrite W; auto using orb_true_r.
    Qed.

    Lemma promise_kept n kept v t : is_fair_run (promise n kept) r -> signals n v = true -> r t (guess n) = v -> level (r (S t)) kept = v.
    Proof.
      unfold promise. rewrite !join_cons, latch_fits, !keep_fits. intros (_ & [_ Moves] & Low & High & _) W E.
      destruct v; [apply High|apply Low]; rewrite ?Moves; auto.
    Qed.

    Lemma signal_sound n : forall v, signals n v = true -> forall t, level (r t) (signal_of n) = v -> is v (true_at (original r) (F n) t).
    Proof.
      induction n as [n IH] using Ordered. intros v W.
      pose proof (proj1 (piece_fits _ _ _ W) eq_refl) as Tester. pose proof (fun e => Closed _ e W) as Wants.
      rewrite Signals, Spelled. unfold tester, own_signal, consequences, split in *.
      destruct (op n) as [s|f|f g|f|f g|f|f g]; cbn [apply_operator operands map level] in *;
        try (assert (IHf := IH f (or_introl eq_refl) _ (Wants _ (or_introl eq_refl))));
        try (assert (IHg := IH g (or_intror (or_introl eq_refl)) _ (Wants _ (or_intror (or_introl eq_refl))))); clear IH Wants.
      - intros t. rewrite level_moved. simpl. intros ->. destruct v; easy.
      - intros t. rewrite level_opposite. intros <-. apply is_not, IHf, negb_involutive_reverse.
      - intros t. rewrite gate_fits in Tester. rewrite Tester. specialize (IHf t). specialize (IHg t).
        destruct v; simpl in *; rewrite ?andb_true_iff, ?andb_false_iff; tauto.
      - intros t E. apply IHf. eapply promise_kept; eauto.
      - rewrite !join_cons, unfolding_fits, only_if_fits, !join_cons, gate_fits, fairness_fits in Tester.
        destruct Tester as (Unfolds & Promise & Fair & _). pose proof (fun t => promise_kept _ _ v t Promise W) as Kept. cbn [level] in *.
        intros t E. destruct v.
        + destruct (Fair W) as (Waiting & Recurs & _), (Recurs t) as (u & Later & Done). cbn [level] in Done.
          rewrite Waiting, level_opposite in Done. apply Nat.le_exists_sub in Later as (k & -> & _). revert t E Done.
          induction k as [|k IH]; intros t E Done; apply until_unfolds.
          * left. apply IHg. simpl in Done. rewrite E in Done. destruct level; easy.
          * rewrite (proj2 (Unfolds t)) in E. apply orb_prop in E as [|[]%andb_prop]; [left; apply IHg; auto|right].
            split; [apply IHf; auto|]. apply IH; auto. rewrite Nat.add_succ_r. exact Done.
        + intros (u & Later & Goal & Before). apply Nat.le_exists_sub in Later as (k & -> & _). revert t E Goal Before.
          induction k as [|k IH]; intros t E Goal Before; rewrite (proj2 (Unfolds t)) in E; apply orb_false_elim in E as [? E]; [apply (IHg t); auto|].
          apply andb_false_elim in E as [|]; [apply (IHf t); auto; apply Before; lia|].
          apply (IH (S t)); auto; [rewrite Nat.add_succ_r; exact Goal|intros; apply Before; lia].
      - apply latch_fits in Tester as [Start Moves]. intros [|t]; [rewrite (Start _ eq_refl); intros <-; easy|rewrite Moves; apply IHf].
      - rewrite !join_cons, latch_fits, unfolding_fits in Tester. destruct Tester as ([Start Moves] & Unfolds & _).
        assert (Step : forall t, (r t (memory n) = v -> is v (true_at (original r) (Yesterday (Since (F f) (F g))) t)) ->
          negb (r t (neither n)) = v -> is v (true_at (original r) (Since (F f) (F g)) t)).
        { intros t. rewrite (proj2 (Unfolds t)). specialize (IHf t). specialize (IHg t).
          destruct v; unfold is in *; rewrite since_unfolds, ?orb_true_iff, ?andb_true_iff, ?orb_false_iff, ?andb_false_iff; tauto. }
        induction t as [|t IH]; apply Step; [rewrite (Start _ eq_refl); intros <-; easy|rewrite Moves; exact IH].
    Qed.

    Lemma demands_met n : forall w v, wanted (n, w, v) = true -> is_met F (original r) (n, w, v).
    Proof.
      induction n as [n IH] using Ordered. intros w v W.
      pose proof (fun e => Closed _ e W) as Wants. pose proof (proj2 (piece_fits _ _ _ W)) as Enforced.
      unfold consequences, enforce in *. destruct (split op (n, w, v)) as [ds|] eqn:S.
      - apply (split_exact op F Spelled _ _ _ S), Forall_forall. intros [[m ?] ?] ?. eauto using split_operands.
      - rewrite W in Enforced. destruct w; [..|exact I]; pose proof (signal_sound n v (Wants _ (or_introl eq_refl))) as Sound; cbn [only_if is_met] in *.
        + apply Sound. destruct (proj1 (forbid_fits _ _ _ _) Enforced 0) as [_ E].
          apply join_cons in Run as [_ [[Start _]%latch_fits _]%join_cons]. cbn [level] in E. rewrite (Start _ eq_refl) in E.
          destruct v; simpl in E; rewrite ?level_opposite in E; auto. apply negb_false_iff, E.
        + intros t. apply Sound, level_having. revert t. apply constraint_fits, Enforced.
        + intros t. destruct (proj1 (fairness_fits _ _) Enforced t) as (u & ? & E). rewrite level_having in E. eauto.
    Qed.
  End Sound.

  (** ** A fair run that meets the demands is one of the product, if each guess is the truth *)

  Section Complete.
    Variable r : trace.

    Definition truth_of (n : name) (t : nat) : bool := decide (true_at r (F n) t).

    Definition remembered (n : name) (t : nat) : bool :=
      let promised m := match t, promised_at_first n with O, Some b => b | _, _ => truth_of m t end in
      match op n with
      | ONext f => promised f
      | OUntil _ _ => promised n
      | OSince _ _ => match t with O => false | S t => truth_of n t end
      | _ => truth_of n t
      end.

    Definition guessed (n : name) (t : nat) : bool := match op n with OUntil _ _ => truth_of n (S t) | _ => truth_of n t end.

    Definition extended : trace := fun t k =>
      match k with
      | n~0 => r t n
      | 1 => Nat.eqb t 0
      | n~0~0~0~1 => guessed n t
      | n~0~0~1~1 => remembered n t
      | n~0~1~0~1 =>
          match op n with OUntil f _ => truth_of f t && guessed n t | OSince f _ => truth_of f t && remembered n t | _ => truth_of n t end
      | n~0~1~1~1 => negb (truth_of n t)
      | n~1~0~0~1 => match op n with OUntil _ g => truth_of n t && negb (truth_of g t) | _ => false end
      | _ => false
      end%positive.

    Lemma truth_unfolds n t : truth_of n t =
      match op n with
      | ONow s => level (r t) s
      | ONot f => negb (truth_of f t)
      | OAnd f g => truth_of f t && truth_of g t
      | ONext f => truth_of f (S t)
      | OUntil f g => truth_of g t || truth_of f t && truth_of n (S t)
      | OYesterday f => match t with O => false | S t => truth_of f t end
      | OSince f g => truth_of g t || truth_of f t && match t with O => false | S t => truth_of n t end
      end.
    Proof.
      apply eq_iff_eq_true. unfold truth_of. rewrite (Spelled n).
      destruct (op n); cbn [apply_operator]; [..|destruct t|destruct t];
        rewrite ?orb_true_iff, ?andb_true_iff, ?negb_true_iff, ?decide_is; unfold is;
        solve [reflexivity|apply until_unfolds|apply since_unfolds|simpl; intuition discriminate|rewrite since_unfolds; cbn [true_at]; intuition discriminate].
    Qed.

    Lemma signal_exact n : forall t, level (extended t) (signal_of n) = truth_of n t.
    Proof.
      induction n as [n IH] using Ordered. intros t. rewrite Signals. unfold own_signal.
      pose proof (truth_unfolds n t) as Unfolds.
      destruct (op n) eqn:O; simpl; unfold guessed, remembered; rewrite ?O; auto using negb_involutive; rewrite Unfolds.
      - apply level_moved.
      - rewrite level_opposite, IH; simpl; auto.
    Qed.

    Lemma promise_extended n kept m : signals n false || signals n true = true ->
      (forall t, level (extended t) kept = truth_of m t) -> (forall t, guessed n t = truth_of m (S t)) ->
      (forall t, remembered n t = match t, promised_at_first n with O, Some b => b | _, _ => truth_of m t end) ->
      is_fair_run (promise n kept) extended.
    Proof.
      intros Used Kept Guess Memory. unfold promise. rewrite !join_cons, join_nil, input_fits, latch_fits, !keep_fits.
      setoid_rewrite Kept. simpl. setoid_rewrite Guess. setoid_rewrite Memory. split; auto. split; [split; [intros b ->|]; auto|].
      unfold promised_at_first. repeat split; destruct t; auto; destruct (signals n false), (signals n true); simpl; congruence.
    Qed.

    Lemma tester_extended n : signals n false || signals n true = true -> is_fair_run (tester n) extended.
    Proof.
      intros Used. unfold tester. pose proof (truth_unfolds n) as Unfolds.
      destruct (op n) as [s|f|f g|f|f g|f|f g] eqn:O; rewrite ?join_cons, ?join_nil, ?unfolding_fits; auto.
      - apply gate_fits. intros t. rewrite !signal_exact. simpl. rewrite O. auto.
      - apply (promise_extended n _ f); auto using signal_exact; unfold guessed, remembered; rewrite O; auto.
      - split; [|split; [|split; auto]].
        + intros t. rewrite !signal_exact. simpl. unfold guessed. rewrite O, negb_involutive. auto.
        + apply (promise_extended n _ n); auto; unfold guessed, remembered; rewrite ?O; auto. intros t. apply negb_involutive.
        + apply only_if_fits. intros _. rewrite !join_cons, join_nil, gate_fits, fairness_fits. repeat split; intros t.
          * rewrite level_opposite, signal_exact. simpl. rewrite O, negb_involutive. reflexivity.
          * simpl. rewrite O. destruct (truth_of n t) eqn:E; [|exists t; rewrite E; auto].
            apply decide_is in E. rewrite Spelled, O in E. destruct E as (u & ? & Goal%(decide_is true) & _).
            exists u. unfold truth_of at 2. rewrite Goal, andb_false_r. auto.
      - apply latch_fits. setoid_rewrite signal_exact. simpl. unfold remembered. rewrite O. split; [intros b [= <-]|intros t]; apply Unfolds.
      - rewrite latch_fits. setoid_rewrite signal_exact. simpl. unfold remembered. rewrite O. setoid_rewrite negb_involutive.
        repeat split; auto. congruence.
    Qed.

    Theorem product_extended : is_fair_run N r -> (forall d, wanted d = true -> is_met F r d) -> is_fair_run (product_with N names) extended.
    Proof.
      intros Run Met. unfold product_with. rewrite !join_cons, moved_fits, latch_fits, join_fits.
      split; [exact Run|]. split; [split; [intros b [= <-]|]; reflexivity|].
      intros ? (n & <- & _)%in_map_iff. apply join_cons. split; [apply only_if_fits, tester_extended|].
      apply join_fits. intros ? ([[m w] v] & <- & _)%in_map_iff. apply only_if_fits. destruct (split op _); [discriminate|]. intros D%Met.
      destruct w; cbn [is_met] in D; [apply forbid_fits|apply constraint_fits|apply fairness_fits|apply join_nil, I]; intros t.
      - split; [destruct v; reflexivity|]. destruct t; [|reflexivity]. apply not_true_is_false. intros E.
        change (level (extended 0) (having (negb v) (signal_of m)) = true) in E. rewrite level_having, signal_exact in E.
        apply decide_is in D. unfold truth_of in E. rewrite D in E. destruct v; discriminate.
      - apply level_having. rewrite signal_exact. apply decide_is, D.
      - destruct (D t) as (u & ? & ?%decide_is). exists u. rewrite level_having, signal_exact. auto.
    Qed.
  End Complete.
End Product.

(** ** Finding the signals and the demands. They are checked afterwards, which is shorter than a proof. *)

Definition signal_eqb (a b : signal) : bool :=
  match a, b with
  | Constant a, Constant b => eqb a b
  | Plain a, Plain b | Negated a, Negated b => Pos.eqb a b
  | _, _ => false
  end.

Lemma signal_detects : detects signal_eqb.
Proof. intros [] []; simpl; try discriminate; intros E; f_equal; solve [apply eqb_prop, E|apply Pos.eqb_eq, E]. Qed.

Definition signal_in (table : trie operator) (found : trie signal) (n : name) : signal :=
  match get table n, get found n with Some _, Some s => s | _, _ => Constant false end.

Definition find_signals (table : trie operator) (names : list name) : trie signal :=
  fold_left (fun found n => put found n (own_signal (operator_in table) (signal_in table found) n)) names Empty.

Definition demand_in (table : trie operator) (all : set) (d : demand) : bool := mem table (fst (fst d)) && mem all (demand_key d).

Definition product (N : netlist) (subformulas : list (name * operator)) (whole : name) : option netlist :=
  do table <- table_of operands subformulas;
  let op := operator_in table in
  let names := map fst subformulas in
  let signal_of := signal_in table (find_signals table names) in
  let wanted := demand_in table (all_demands op names whole) in
  require wanted (whole, First, false);
  require forallb (fun n => signal_eqb (signal_of n) (own_signal op signal_of n)) names;
  require forallb (fun d => if wanted d then forallb wanted (consequences op d) else true) (flat_map demands_on names);
  Some (product_with op signal_of wanted N names).

Theorem product_correct N subformulas whole P : product N subformulas whole = Some P ->
  (is_just P [] <-> has_property N (Linear subformulas whole)).
Proof.
  unfold product. destruct table_of as [table|] eqn:T; [|discriminate]. apply ltl_spelled in T as [Listed [Spelled _ Ordered]].
  set (op := operator_in table) in *. set (names := map fst subformulas) in *.
  set (signal_of := signal_in _ _). set (wanted := demand_in _ _). destruct (wanted _) eqn:Whole; [|discriminate]. destruct forallb eqn:Checked; [|discriminate].
  destruct (forallb _ (flat_map _ _)) eqn:Closed; intros [= <-].
  assert (Signals : forall n, signal_of n = own_signal op signal_of n).
  { intros n. destruct (mem table n) eqn:Has; [apply signal_detects, (forallb_in Checked), Listed, Has|].
    unfold own_signal, op, operator_in, entry_in, signal_of at 1, signal_in. unfold mem in Has. destruct (get table n); easy. }
  assert (Named : forall n w v, wanted (n, w, v) = true -> In n names) by (intros n w v [? _]%andb_prop; auto).
  split.
  - intros Just r Run. apply NNPP. intros Fails. eapply Just; [|intros ? []].
    apply (product_extended _ _ _ _ _ _ Spelled Ordered Signals r Run). intros d [_ W]%andb_prop. eapply all_demands_met; eauto.
  - intros Holds r Run _. refine (demands_met op signal_of wanted _ N names Spelled Ordered Signals Named _ r Run whole First false Whole _).
    + intros [[n w] v] e W. assert (Has : In (n, w, v) (flat_map demands_on names)) by (apply in_flat_map; eauto using in_demands_on).
      apply (forallb_in Closed) in Has. cbv beta in Has. rewrite W in Has. apply (forallb_in Has).
    + apply Holds, moved_fits. apply join_cons in Run. apply Run.
Qed.
