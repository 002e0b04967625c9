(** * From a circuit to a problem, as [formats/src/system_problem.rs] has it

    A world is a cycle. The axioms say what a step may do, and never that there is one. *)

From Coq Require Import Arith Relation_Operators.
From Cpdl Require Import Listing Basics Translate Systems Paths Modal.

Definition opposite (s : signal) : signal :=
  match s with Constant b => Constant (negb b) | Plain n => Negated n | Negated n => Plain n end.

Lemma level_opposite c s : level c (opposite s) = negb (level c s).
Proof. destruct s; simpl; auto using negb_involutive_reverse. Qed.

Local Coercion MSignal : signal >-> modal.

Definition gate_axiom (g : gate) : modal := MIff (Plain (output g)) (MAnd [MSignal (left_operand g); MSignal (right_operand g)]).
Definition rise_axiom (l : latch) : modal := MImplies (next l) (MBox One (Plain (stored l))).
Definition fall_axiom (l : latch) : modal := MImplies (opposite (next l)) (MBox One (Negated (stored l))).

Definition axioms (N : netlist) : list modal :=
  map gate_axiom (gates N) ++ map rise_axiom (latches N) ++ map fall_axiom (latches N) ++ map MSignal (constraints N).

Definition reset_formula (l : latch) : option modal :=
  do s <- reset l;
  Some match s with
       | Constant b => MSignal (if b then Plain (stored l) else Negated (stored l))
       | _ => MIff (Plain (stored l)) s
       end.

Definition start (N : netlist) : modal := MAnd (choose reset_formula (latches N)).

Definition never (bad : signal) : modal := MBox Any (opposite bad).

Fixpoint not_by (last : nat) (bad : signal) : modal :=
  match last with O => opposite bad | S last => MAnd [MSignal (opposite bad); MBox One (not_by last bad)] end.

Definition not_within (depth : nat) (bad : signal) : modal :=
  match depth with O => Constant true | S last => not_by last bad end.

Definition or_true (signals : list signal) : list signal := match signals with [] => [Constant true] | _ => signals end.

Definition no_fair_run (N : netlist) (signals : list signal) : modal :=
  MNot (MBox Any (MAnd (map (fun s : signal => MDiamond Onwards s) (or_true (signals ++ fairness N))))).

(** ** What these mean in a structure *)

Section Structure.
  Variable M : structure.

  Definition cycle_at (x : world M) : cycle := fun n => decide (valuation M n x).
  Definition at_world (f : modal) (x : world M) : Prop := holds M (formula_of f) x.
  Definition steps := clos_refl_trans _ (relation M 1%positive).

  (** [C] gives the cycle of each world. *)
  Variable C : world M -> cycle.
  Hypothesis Reads : forall n x, valuation M n x <-> C x n = true.

  Lemma signal_at (s : signal) x : at_world s x <-> level (C x) s = true.
  Proof. destruct s as [[]|n|n]; cbn; rewrite ?Reads; try destruct (C x n); simpl; intuition discriminate. Qed.

  Lemma all_at fs x : at_world (MAnd fs) x <-> forall f, In f fs -> at_world f x.
  Proof. unfold at_world. cbn [formula_of]. rewrite holds_and, <- !Forall_forall. apply Forall_map. Qed.

  Lemma axioms_at N x : (forall f, In f (axioms N) -> at_world f x) <->
    is_cycle N (C x) /\ forall y, relation M 1%positive x y -> is_step N (C x) (C y).
  Proof.
    assert (Gate : forall g, at_world (gate_axiom g) x <-> C x (output g) = level (C x) (left_operand g) && level (C x) (right_operand g)).
    { intros g. change (at_world (gate_axiom g) x) with (valuation M (output g) x <-> at_world (left_operand g) x /\ at_world (right_operand g) x /\ True).
      rewrite Reads, !signal_at, (eq_iff_eq_true _ (_ && _)), andb_true_iff. tauto. }
    assert (Moves : forall s s' : signal, at_world (MImplies s (MBox One s')) x <->
      (level (C x) s = true -> forall y, relation M 1%positive x y -> level (C y) s' = true)).
    { intros. setoid_rewrite <- signal_at. reflexivity. }
    unfold axioms. rewrite <- Forall_forall, !Forall_app, !Forall_map, !Forall_forall. unfold is_cycle, is_step, rise_axiom, fall_axiom.
    setoid_rewrite Gate. setoid_rewrite Moves. setoid_rewrite signal_at. setoid_rewrite level_opposite. simpl. split.
    - intros (? & Rise & Fall & ?). split; auto. intros y Step l Hl. specialize (Rise l Hl). specialize (Fall l Hl).
      destruct (level (C x) (next l)); auto. apply negb_true_iff. auto.
    - intros [[] Step]. repeat split; auto; intros l ? ? y ?; rewrite (Step y); auto.
  Qed.

  Lemma start_at N x : at_world (start N) x <-> is_first N (C x).
  Proof.
    assert (Reset : forall l s, reset l = Some s -> exists f, reset_formula l = Some f /\ (at_world f x <-> C x (stored l) = level (C x) s)).
    { intros l s E. unfold reset_formula. rewrite E. eexists. split; [reflexivity|].
      destruct s as [[]|n|n]; cbn; rewrite !Reads; destruct (C x (stored l)); try destruct (C x n); simpl; intuition discriminate. }
    unfold start. rewrite all_at. setoid_rewrite in_choose. split.
    - intros All l s Hl (f & ? & <-)%Reset. eauto.
    - intros First f (l & Hl & E). destruct (reset l) as [s|] eqn:R; [|unfold reset_formula in E; rewrite R in E; discriminate].
      destruct (Reset _ _ R) as (g & ? & Is). replace f with g by congruence. apply Is. eauto.
  Qed.

  Lemma not_bad bad x : at_world (opposite bad) x <-> level (C x) bad = false.
  Proof. rewrite signal_at, level_opposite. apply negb_true_iff. Qed.

  Lemma not_by_at bad n : forall x, at_world (not_by n bad) x <->
    forall last p, last <= n -> p 0 = x -> (forall t, t < last -> relation M 1%positive (p t) (p (S t))) -> level (C (p last)) bad = false.
  Proof.
    assert (Here : forall n x, (forall last p, last <= n -> p 0 = x -> (forall t, t < last -> relation M 1%positive (p t) (p (S t))) ->
      level (C (p last)) bad = false) -> level (C x) bad = false).
    { intros m x All. apply (All 0 (fun _ => x)); auto; lia. }
    induction n as [|n IH]; intros x.
    - cbn [not_by]. rewrite not_bad. split; [intros ? [|] p ? <-; [auto|lia]|apply Here].
    - change (at_world (not_by (S n) bad) x) with (at_world (opposite bad) x /\ (forall y, relation M 1%positive x y -> at_world (not_by n bad) y) /\ True).
      rewrite not_bad. setoid_rewrite IH. split.
      + intros (? & Later & _) [|last] p ? <- Path; auto. apply (Later (p 1)) with (p := fun t => p (S t)); auto with arith.
      + intros All. split; [eapply Here, All|]. split; auto. intros y Step last p ? <- Path.
        apply (All (S last) (fun t => match t with O => x | S t => p t end)); auto with arith. intros [|t] ?; auto with arith.
  Qed.

  Lemma no_fair_run_at N signals x : at_world (no_fair_run N signals) x <->
    ~ forall y, steps x y -> forall s, In s (or_true (signals ++ fairness N)) ->
      exists z w, relation M 1%positive y z /\ steps z w /\ level (C w) s = true.
  Proof.
    apply not_iff_compat. change (holds M _ x) with
      (forall y, steps x y -> at_world (MAnd (map (fun s : signal => MDiamond Onwards s) (or_true (signals ++ fairness N)))) y).
    setoid_rewrite all_at. setoid_rewrite in_map_iff. split.
    - intros All y ? s ?. destruct (All y) with (f := MDiamond Onwards s) as (w & (z & ? & ?) & Met); eauto.
      exists z, w. rewrite <- signal_at. auto.
    - intros All y ? f (s & <- & ?). destruct (All y) with (s := s) as (z & w & ? & ? & ?%signal_at); auto. exists w. split; [exists z|]; auto.
  Qed.
End Structure.

(** ** Structures and runs *)

(** [f] holds at each first cycle, in every structure with the axioms. *)
Definition follows_from (N : netlist) (f : modal) : Prop :=
  forall M x, (forall g y, In g (axioms N) -> at_world M g y) -> at_world M (start N) x -> at_world M f x.

Lemma follows_by_cycles N f : follows_from N f <->
  forall M C x, (forall n y, valuation M n y <-> C y n = true) -> (forall y, is_cycle N (C y)) ->
    (forall y z, relation M 1%positive y z -> is_step N (C y) (C z)) -> is_first N (C x) -> at_world M f x.
Proof.
  split.
  - intros Follows M C x Reads ? ? ?. apply Follows; [intros g y; apply (proj2 (axioms_at M C Reads N y))|apply (start_at M C)]; auto.
  - intros All M x Axioms Start. assert (Reads : forall n y, valuation M n y <-> cycle_at M y n = true) by (symmetry; apply (decide_is true)).
    apply (All M _ x Reads); [intros y..|apply (start_at M _ Reads), Start]; apply (proj1 (axioms_at M _ Reads N y)); auto.
Qed.

(** A trace as a structure, with a step after each time at which it goes on. *)
Definition line (r : trace) (goes_on : nat -> Prop) : structure :=
  {| world := nat; valuation n t := r t n = true; named _ := 0; relation _ t u := goes_on t /\ u = S t |}.

Lemma line_steps r (goes_on : nat -> Prop) t u : t <= u -> (forall v, v < u -> goes_on v) -> steps (line r goes_on) t u.
Proof. induction 1; intros; [apply rt_refl|]. apply rt_trans with m; [apply IHle; auto|apply rt_step; simpl; auto]. Qed.

Lemma on_finite_run N f last r : follows_from N f -> is_run_to N last r ->
  at_world (line (fun t => r (min t last)) (fun t => t < last)) f 0.
Proof.
  rewrite follows_by_cycles. intros Follows (First & Cycles & Steps).
  apply (Follows (line _ _) (fun t => r (min t last))); auto; [reflexivity|intros; apply Cycles; lia|].
  intros t u [? ->]. rewrite !min_l by lia. auto.
Qed.

Theorem never_correct N bad : follows_from N (never bad) <-> is_safe N bad.
Proof.
  split.
  - intros Follows last r Run. rewrite <- (Nat.min_id last).
    apply (not_bad (line (fun t => r (min t last)) (fun t => t < last)) (fun t => r (min t last))); [reflexivity|].
    apply (on_finite_run _ _ _ _ Follows Run). apply line_steps; auto with arith.
  - intros Safe. apply follows_by_cycles. intros M C x Reads ? ? ? y (last & p & <- & <- & ?)%(finite_path (relation M 1%positive)).
    apply (not_bad M C Reads), (Safe last (fun t => C (p t))). split; [|split]; auto.
Qed.

Theorem not_within_correct N depth bad : follows_from N (not_within depth bad) <-> is_safe_within N depth bad.
Proof.
  destruct depth as [|n]; [split; [intros _ ? ? ?; lia|easy]|]. split.
  - intros Follows last r ? Run. rewrite <- (Nat.min_id last). pose proof (on_finite_run _ _ _ _ Follows Run) as Holds.
    cbn [not_within] in Holds. rewrite (not_by_at (line _ _) (fun t => r (min t last))) in Holds by reflexivity.
    apply (Holds last (fun t => t)); simpl; auto with arith.
  - intros Safe. apply follows_by_cycles. intros M C x Reads ? ? ?. apply (not_by_at M C Reads). intros last p ? <- ?.
    apply (Safe last (fun t => C (p t))); [lia|split; [|split]; auto].
Qed.

Lemma or_true_recurs r signals : (forall s, In s (or_true signals) -> recurs r s) <-> forall s, In s signals -> recurs r s.
Proof. destruct signals; [|reflexivity]. split; [intros _ ? []|intros _ s [<-|[]] t; exists t; auto]. Qed.

Theorem no_fair_run_correct N signals : follows_from N (no_fair_run N signals) <-> is_just N signals.
Proof.
  rewrite follows_by_cycles. split.
  - intros Follows r (First & Cycles & Steps & Fair) Just.
    assert (Holds : at_world (line r (fun _ => True)) (no_fair_run N signals) 0).
    { apply (Follows (line _ _) r); auto; [reflexivity|]. intros t u [_ ->]. auto. }
    rewrite (no_fair_run_at (line _ _) r) in Holds by reflexivity. apply Holds. intros t _ s Hs.
    apply (or_true_recurs r) in Hs; [|intros ? []%in_app_iff; auto]. destruct (Hs (S t)) as (u & ? & ?).
    exists (S t), u. repeat split; auto using line_steps.
  - intros Just M C x Reads Cycles Steps First. apply (no_fair_run_at M C Reads). intros Ahead.
    destruct (fair_path (relation M 1%positive) (fun s y => level (C y) s = true) (steps M x) (or_true (signals ++ fairness N)))
      with (x := x) as (p & <- & Path & Recur); auto.
    + intros y z ? ?. eapply rt_trans; eauto using rt_step.
    + destruct (signals ++ fairness N); discriminate.
    + apply rt_refl.
    + assert (All : forall s, In s (signals ++ fairness N) -> recurs (fun t => C (p t)) s).
      { apply or_true_recurs. intros s ? t. auto. }
      apply (Just (fun t => C (p t))); [repeat apply conj|]; auto using in_or_app.
Qed.

Definition circuit_listing (N : netlist) (f : modal) (asks_for_run : bool) : listing :=
  let claim := MImplies (start N) f in
  listing_for (axioms N) (if asks_for_run then MNot claim else claim) asks_for_run.

Lemma circuit_claim N f asks a : claim (problem_of (circuit_listing N f asks)) a ->
  match a with
  | Valid => asks = false /\ follows_from N f | Invalid => asks = false /\ ~ follows_from N f
  | Unsat => asks = true /\ follows_from N f | Sat => asks = true /\ ~ follows_from N f
  | _ => False
  end.
Proof.
  unfold circuit_listing. rewrite listing_for_states. set (P := Build_problem _ _ _ _ _ _).
  assert (Model : forall M, is_model P M <-> forall g y, In g (axioms N) -> at_world M g y).
  { intros M. unfold is_model. cbn [P globals inclusions]. setoid_rewrite in_map_iff.
    split; [intros [All _] g y ?; apply All; eauto|intros All; split; [intros ? y (g & <- & ?); apply All; auto|intros ? ? ? ? []]]. }
  unfold claim, satisfiable, entails, follows_from. cbn [P conjecture locals].
  destruct a, asks; try easy; intros Claim; split; auto.
  - destruct Claim as (M & x & Is & Root). rewrite Model in Is. intros Follows. apply (Root _ (or_introl eq_refl)). exact (Follows M x Is).
  - intros M x Is. apply NNPP. intros Fails. apply Claim. exists M, x. rewrite Model. split; auto. intros ? [<-|[]]. exact Fails.
  - intros M x Is. apply (Claim M x); [apply Model, Is|intros ? []].
  - intros Follows. apply Claim. intros M x Is _. rewrite Model in Is. exact (Follows M x Is).
Qed.
