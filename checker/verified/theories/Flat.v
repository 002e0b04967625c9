(** * A flat model and a netlist that have the same runs

    The netlist is a hint. Its latches are those of the variables, and flags that are true in just the first cycle.
    It states the initial conditions by resets and by constraints under a flag, as [formats/src/smv/encode.rs] does. *)

From Coq Require Import ClassicalEpsilon.
From Cpdl Require Import Listing Basics Map Systems Time Branching Btor Circuits Product Wires States Bits Smv Expressions Propagation Registers.

Definition latch_key (l : latch) : name * latch := (stored l, l).
Definition same_reset (k l : latch) : bool := match reset k, reset l with Some s, Some t => signal_eqb s t | _, _ => false end.
Definition has_no_reset (l : latch) : bool := if reset l then false else true.

(** What a constant reset says. *)
Definition fixed_by (l : latch) : option signal :=
  match reset l with Some (Constant true) => Some (Plain (stored l)) | Some (Constant false) => Some (Negated (stored l)) | _ => None end.

Lemma fixed_level l s c : fixed_by l = Some s -> (level c s = true <-> forall t, reset l = Some t -> c (stored l) = level c t).
Proof. unfold fixed_by. destruct (reset l) as [[[]| |]|]; intros [= <-]; cbn; rewrite ?negb_true_iff; (split; [intros ? ? [= <-]|intros E; rewrite (E _ eq_refl)]); auto. Qed.

Section Flat.
  Variables (M : flat_model) (N : netlist) (nodes_of : name -> list name) (forms : trie form).

  Definition wire_of (s : signal) : option signal :=
    match s with
    | Constant _ => Some s
    | Plain n => match get forms n with Some (InWord [Known t]) => Some t | _ => None end
    | Negated n => match get forms n with Some (InWord [Known t]) => Some (opposite t) | _ => None end
    end.

  Definition is_bit (s : signal) : bool := if wire_of s then true else false.
  Definition renamed (s : signal) : signal := match wire_of s with Some t => t | None => s end.

  Variable ls : list latch.

  Definition first_flags : list latch := let own := set_of stored ls in filter (fun l => negb (mem own (stored l))) (latches N).

  (** The constraints of the netlist that are not the model's. *)
  Definition openings : list signal := let is_own := is_among_signals (map renamed (flat_constraints M)) in filter (fun s => negb (is_own s)) (constraints N).

  Definition settled_wire (k : knowledge) (n : name) : wire := if knows k (Plain n) then on else if knows k (Negated n) then off else Known (Plain n).

  (** That each variable without a first value starts in its type, where the bits that the initial conditions fix are constants. *)
  Definition type_tests (AND : Conjoiner) : list wire :=
    let k := conjuncts (gates N) (map renamed (flat_initial M)) in
    choose (fun e => match e with (n, AState t None _) => Some (is_in_type t (map (settled_wire k) (nodes_of n))) | _ => None end) (flat_lines M).

  Definition resets_match (AND : Conjoiner) : bool :=
    let initial := map renamed (flat_initial M) in let tests := type_tests AND in let own := group (map latch_key ls) in
    let others := filter (fun l => negb (has_no_reset l || existsb (same_reset l) (under own (stored l)))) (latches N) in
    given wanted <- traverse fixed_by others;
    entail (gates N) (choose fixed_by (latches N) ++ openings) (map Known initial ++ tests) &&
    entail (gates N) (map (fun l => Plain (stored l)) first_flags ++ choose fixed_by ls ++ initial ++ choose known tests) (map Known (wanted ++ openings)) &&
    entail (gates N) (map (fun l => Negated (stored l)) first_flags) (map Known openings).

  Definition latches_match : bool :=
    let own := group (map latch_key ls) in let all := group (map latch_key (latches N)) in
    forallb (fun l => existsb (fun k => signal_eqb (next l) (next k) && (has_no_reset l || same_reset l k)) (under all (stored l))) ls &&
    forallb (fun l => forallb (fun k => signal_eqb (next l) (next k)) (under own (stored l))) (latches N) &&
    forallb (fun l => signal_eqb (next l) (Constant false) && given s <- reset l; signal_eqb s (Constant true)) first_flags.

  Definition conditions_match : bool :=
    forallb is_bit (flat_initial M ++ flat_constraints M ++ flat_fairness M) && list_eqb signal_eqb (map renamed (flat_fairness M)) (fairness N) &&
    forallb (is_among_signals (Constant true :: constraints N)) (map renamed (flat_constraints M)).

  Definition has_free_leaves : bool :=
    ascending 1%positive (gates N) &&
    given taken <- distinct (flat_map (variable_nodes nodes_of) (flat_lines M)) (set_of output (gates N)); forallb (fun l => negb (mem taken (stored l))) first_flags.

  Definition is_match (AND : Conjoiner) : bool := has_free_leaves && conditions_match && latches_match && resets_match AND.

  Notation AND := (listed_and (index_of (gates N))).
  Hypotheses (Forms : all_forms M nodes_of AND = Some forms) (Latches : own_latches M nodes_of forms = Some ls) (Match : is_match AND = true).
  Notation related := (related (gates N) forms).
  Notation is_state n t first next := (In (n, AState t first next) (flat_lines M)).

  Definition flags_are (b : bool) (c : cycle) : Prop := forall l, In l first_flags -> c (stored l) = b.
  Definition is_open (c : cycle) : Prop := all_true c openings.

  Lemma matches : has_free_leaves = true /\ conditions_match = true /\ latches_match = true /\ resets_match AND = true.
  Proof. pose proof Match as H. unfold is_match in H. rewrite !andb_true_iff in H. tauto. Qed.

  Lemma level_renamed v c s : related v c -> is_bit s = true -> level c (renamed s) = level (truths v) s.
  Proof.
    intros [_ R]. unfold is_bit, renamed, wire_of, truths. destruct s; auto; destruct get as [[[|[t|] []]| | |]|] eqn:G; try discriminate; intros _;
      apply R in G; cbn [level]; inversion_clear G; subst; rewrite is_on_bit, ?level_opposite; auto.
  Qed.

  Lemma all_renamed v c signals : related v c -> forallb is_bit signals = true -> (all_true c (map renamed signals) <-> all_true (truths v) signals).
  Proof.
    intros R Bits. split; [intros All s Has|intros All ? (s & <- & Has)%in_map_iff]; pose proof (level_renamed _ _ _ R (forallb_in Bits Has)) as E; [rewrite <- E|rewrite E]; auto using in_map.
  Qed.

  Lemma recurs_renamed vs r signals : (forall t, related (vs t) (r t)) -> forallb is_bit signals = true ->
    ((forall s, In s (map renamed signals) -> recurs r s) <-> forall s, In s signals -> recurs (fun t => truths (vs t)) s).
  Proof.
    intros R Bits. unfold recurs. split; [intros All s Has|intros All ? (s & <- & Has)%in_map_iff]; pose proof (fun t => level_renamed _ _ _ (R t) (forallb_in Bits Has)) as E;
      [setoid_rewrite <- E|setoid_rewrite E]; auto using in_map.
  Qed.

  Lemma conditions : forallb is_bit (flat_initial M) = true /\ forallb is_bit (flat_constraints M) = true /\ forallb is_bit (flat_fairness M) = true /\
    fairness N = map renamed (flat_fairness M) /\ incl (map renamed (flat_constraints M)) (Constant true :: constraints N).
  Proof.
    destruct matches as (_ & H & _). unfold conditions_match in H. rewrite !forallb_app, !andb_true_iff in H. destruct H as (((? & ? & ?) & ?%(list_detects _ signal_detects)) & All).
    repeat split; auto. intros s ?%(forallb_in All)%among_signals. auto.
  Qed.

  Lemma cycles_related v c : related v c -> (is_cycle N c <-> all_true (truths v) (flat_constraints M) /\ is_open c).
  Proof.
    intros R. destruct conditions as (_ & Bits & _ & _ & Listed). rewrite <- (all_renamed _ _ _ R Bits). split.
    - intros [_ All]. split; [intros s [<-|]%Listed|intros s []%filter_In]; auto.
    - intros [Own Open]. split; [apply R|]. intros s ?. destruct (is_among_signals (map renamed (flat_constraints M)) s) eqn:E; [apply Own, among_signals, E|].
      apply Open, filter_In. rewrite E. auto.
  Qed.

  Lemma in_keyed all n k : In k (under (group (map latch_key all)) n) <-> In k all /\ stored k = n.
  Proof. rewrite in_group, in_map_iff. unfold latch_key. split; [intros (? & [= <- <-] & ?)|intros [? <-]]; eauto. Qed.

  Lemma same_reset_eq k l : same_reset k l = true -> reset k = reset l.
  Proof. unfold same_reset. intros. succeed. f_equal. apply signal_detects. auto. Qed.

  Lemma latch_facts :
    (forall l, In l ls -> exists k, In k (latches N) /\ stored k = stored l /\ next k = next l /\ (reset l = None \/ reset l = reset k)) /\
    (forall l, In l (latches N) -> In l first_flags \/ exists k, In k ls /\ stored k = stored l /\ next k = next l) /\
    forall l, In l first_flags -> In l (latches N) /\ next l = Constant false /\ reset l = Some (Constant true).
  Proof.
    destruct matches as (_ & _ & [[Own All]%andb_prop Flags]%andb_prop & _). split; [|split].
    - intros l (k & []%in_keyed & [?%signal_detects Reset]%andb_prop)%(forallb_in Own)%existsb_exists. exists k. repeat split; auto.
      apply orb_prop in Reset as [No|?%same_reset_eq]; auto. unfold has_no_reset in No. destruct (reset l); [easy|auto].
    - intros l Has. destruct (mem (set_of stored ls) (stored l)) eqn:E; [|left; apply filter_In; rewrite E; auto]. apply mem_set_of in E as (k & ? & ?). right. exists k. repeat split; auto.
      symmetry. apply signal_detects, (forallb_in (forallb_in All Has)), in_keyed. auto.
    - intros l Has. split; [apply filter_In in Has; tauto|]. apply (forallb_in Flags), andb_prop in Has as [?%signal_detects Reset]. destruct (reset l); [apply signal_detects in Reset as ->; auto|easy].
  Qed.

  Lemma step_parts c d : is_step N c d <-> is_stepped ls c d /\ flags_are false d.
  Proof.
    destruct latch_facts as (Own & All & Flags). split.
    - intros Step. split; [intros l (k & ? & <- & <- & _)%Own; auto|intros l (?%Step & E & _)%Flags; rewrite E in *; auto].
    - intros [Stepped Down] l [Flag|(k & ? & <- & <-)]%All; auto. destruct (Flags _ Flag) as (_ & -> & _). auto.
  Qed.

  Lemma state_parts c d : same_state N c d <-> (forall l, In l ls -> c (stored l) = d (stored l)) /\ forall l, In l first_flags -> c (stored l) = d (stored l).
  Proof.
    destruct latch_facts as (Own & All & Flags). split.
    - intros Same. split; [intros l (k & ? & <- & _)%Own|intros l []%Flags]; auto.
    - intros [] l [|(k & ? & <- & _)]%All; auto.
  Qed.

  Lemma tests_hold c : gates_hold (gates N) c -> all_true c (map renamed (flat_initial M)) ->
    ((forall w, In w (type_tests AND) -> ev c w = true) <-> forall n t next, is_state n t None next -> (num c (own_word nodes_of n) <= last_code t)%Z).
  Proof.
    intros Gates Right%(conjuncts_right _ _ Gates). unfold type_tests. set (k := conjuncts _ _) in *. setoid_rewrite in_choose.
    assert (Test : forall n t next, is_state n t None next -> ev c (is_in_type (AND := AND) t (map (settled_wire k) (nodes_of n))) = true <-> (num c (own_word nodes_of n) <= last_code t)%Z).
    { intros n t next Line. destruct (variable_typed _ _ _ _ Forms _ _ _ Line eq_refl) as (_ & Ok & L).
      assert (E : read c (map (settled_wire k) (nodes_of n)) = read c (own_word nodes_of n)).
      { apply read_same. unfold own_word, plain_word. rewrite !map_map. apply map_ext. intros m. unfold settled_wire.
        destruct knows eqn:K; [|clear K; destruct knows eqn:K; auto]; apply Right in K; cbn in *; destruct (c m); auto. }
      injection E as ?%Nat2Z.inj <-. rewrite (ev_is_in_type (Sound := listed_and_conjoins _ _ Gates)) by congruence. apply Z.leb_le. }
    split; [intros All n t next Line; apply (Test _ _ _ Line), All; eexists; split; eauto; auto|].
    intros All w ([n [|t [] next|]] & Line & [= <-]). apply (Test _ _ _ Line). eauto.
  Qed.

  Lemma first_parts c : gates_hold (gates N) c -> (is_first N c /\ is_open c <->
    is_started ls c /\ flags_are true c /\ all_true c (map renamed (flat_initial M)) /\ forall n t next, is_state n t None next -> (num c (own_word nodes_of n) <= last_code t)%Z).
  Proof.
    intros Gates. destruct latch_facts as (Own & _ & Flags), matches as (_ & _ & _ & Resets). unfold resets_match in Resets.
    destruct traverse as [wanted|] eqn:Wanted; [|discriminate]. apply andb_prop in Resets as [[Forth Back]%andb_prop _]. split.
    - intros [First Open]. assert (Goals : forall w, In w (map Known (map renamed (flat_initial M)) ++ type_tests AND) -> ev c w = true).
      { intros w. apply (entail_sound _ _ Gates _ _ _ Forth). intros s [(l & ? & Fixed)%in_choose|]%in_app_iff; auto. apply (fixed_level _ _ _ Fixed). auto. }
      assert (Initial : all_true c (map renamed (flat_initial M))) by (intros s ?; apply (Goals (Known s)), in_or_app; auto using in_map).
      repeat apply conj; auto; [| |apply tests_hold; auto using in_or_app].
      + intros l (k & ? & <- & _ & [-> | ->])%Own; [discriminate|auto].
      + intros l (? & _ & ?%First)%Flags; auto.
    - intros (Started & Up & Initial & Typed). assert (Goals : all_true c (wanted ++ openings)).
      { intros s Has%(in_map Known). apply (entail_sound _ _ Gates _ _ _ Back) in Has; auto. clear Has. intros t. rewrite !in_app_iff, !in_choose.
        intros [(l & <- & ?%Up)%in_map_iff|[(l & ? & Fixed)|[|([] & Test & [= ->])]]]; auto; [apply (fixed_level _ _ _ Fixed); auto|apply (proj2 (tests_hold _ Gates Initial) Typed _ Test)]. }
      split; [|intros s ?; apply Goals, in_or_app; auto]. intros l s Has E.
      destruct (existsb (same_reset l) (under (group (map latch_key ls)) (stored l))) eqn:Assigned.
      + apply existsb_exists in Assigned as (k & [? <-]%in_keyed & ?%same_reset_eq). apply Started; congruence.
      + destruct (proj1 (traverse_in Wanted) l) as (t & Fixed & ?); [apply filter_In; unfold has_no_reset; rewrite Assigned, E; auto|].
        apply (fixed_level _ _ _ Fixed); auto using in_or_app.
  Qed.

  Lemma later_open c : gates_hold (gates N) c -> flags_are false c -> is_open c.
  Proof.
    intros Gates Down s Has%(in_map Known). destruct matches as (_ & _ & _ & Resets). unfold resets_match in Resets. destruct traverse; [|discriminate].
    apply andb_prop in Resets as [_ Later]. apply (entail_sound _ _ Gates _ _ _ Later) in Has; auto. intros ? (k & <- & E%Down)%in_map_iff. cbn. rewrite E. auto.
  Qed.

  Lemma first_related v c : related v c -> (is_first N c /\ is_open c <-> is_flat_first M v /\ flags_are true c).
  Proof.
    intros R. unfold is_flat_first. rewrite first_parts, (all_renamed _ _ _ R (proj1 conditions)), (firsts_related _ _ _ _ _ Forms Latches _ _ R) by apply R.
    intuition. eapply (variable_related _ _ _ _ Forms _ _ _ _ _ R); eauto.
  Qed.

  Lemma cycle_exists v (base : cycle) : lines_hold M v -> exists c, related v c /\ forall l, In l first_flags -> c (stored l) = base (stored l).
  Proof.
    intros Lines. destruct matches as ([Ascending Leaves]%andb_prop & _). destruct distinct eqn:E; [|discriminate]. apply distinct_spec in E as (Distinct & NoGate & Taken).
    assert (Gate : forall n, In n (map output (gates N)) -> mem (set_of output (gates N)) n = true) by (intros n ?%in_map_iff; apply mem_set_of; auto).
    destruct (lines_related _ _ _ _ Forms v base Ascending Distinct) as (c & R & Same); auto; [intros n ?%NoGate ?%Gate; auto|].
    exists c. split; auto. intros l Free%(forallb_in Leaves)%negb_true_iff%not_true_iff_false. rewrite Taken in Free. apply Same; auto.
  Qed.

  Section Paths.
    Variable lasts : nat -> Prop.
    Hypotheses (Starts : lasts 0) (Closed : forall t, lasts (S t) -> lasts t).

    Definition is_net_path (r : trace) : Prop := (forall t, lasts t -> is_cycle N (r t)) /\ forall t, lasts (S t) -> is_step N (r t) (r (S t)).
    Definition are_related (vs : flat_trace) (r : trace) : Prop := forall t, lasts t -> related (vs t) (r t).

    Lemma path_lifted vs (base : cycle) : is_flat_path M lasts vs ->
      exists r, are_related vs r /\ (forall l, In l first_flags -> r 0 (stored l) = base (stored l)) /\ (is_open (r 0) -> is_net_path r).
    Proof.
      intros [Cycles Steps]. destruct (choice (fun t c => lasts t -> related (vs t) c /\ forall l, In l first_flags -> c (stored l) = if t then base (stored l) else false)) as [r R].
      { intros t. cases (lasts t); [|exists base; tauto]. destruct (cycle_exists (vs t) (fun n => if t then base n else false)); [apply Cycles|]; eauto. }
      exists r. split; [intros t []%R; auto|]. split; [apply (R 0 Starts)|]. intros Open. split; intros t T; destruct (R _ T) as [Own Flags].
      - apply (cycles_related _ _ Own). split; [apply Cycles, T|]. destruct t; auto. apply later_open; [apply Own|exact Flags].
      - apply step_parts. split; [|exact Flags]. apply (steps_related _ _ _ _ _ Forms Latches _ _ _ _ (proj1 (R _ (Closed _ T))) Own). auto.
    Qed.

    Lemma path_lowered r : is_net_path r -> (exists v, related v (r 0)) -> exists vs, are_related vs r /\ is_flat_path M lasts vs.
    Proof.
      intros [Cycles Steps] First. destruct (choice (fun t v => lasts t -> related v (r t))) as [vs R].
      { induction x as [|t [v IH]]; [destruct First; eauto|]. cases (lasts (S t)); [|exists v; tauto].
        destruct (values_step _ _ _ _ _ Forms Latches v (r t) (r (S t))); eauto; [exact (proj1 (Cycles (S t) H))|apply step_parts; auto]. }
      exists vs. split; auto. split; intros t T; [split; [apply (related_lines _ _ _ _ Forms _ _ (R _ T))|apply (cycles_related _ _ (R _ T)); auto]|].
      apply (steps_related _ _ _ _ _ Forms Latches _ _ _ _ (R _ (Closed _ T)) (R _ T)), step_parts. auto.
    Qed.

    Lemma runs_related (P : flat_trace -> Prop) (Q : trace -> Prop) : (forall vs r, are_related vs r -> is_flat_path M lasts vs -> is_net_path r -> (P vs <-> Q r)) ->
      ((forall vs, is_flat_first M (vs 0) -> is_flat_path M lasts vs -> P vs) <-> forall r, is_first N (r 0) -> is_net_path r -> Q r).
    Proof.
      intros Same. split.
      - intros All r First Path. destruct (proj1 Path 0 Starts) as [Gates Constraints]. assert (Open : is_open (r 0)) by (intros s []%filter_In; auto).
        destruct (path_lowered r Path) as (vs & R & Flat); [|apply (Same _ _ R Flat Path), All, Flat; apply (first_related _ _ (R 0 Starts)); auto].
        destruct (proj1 (first_parts _ Gates) (conj First Open)) as (? & _ & _ & ?). apply (values_exist _ _ _ _ _ Forms Latches _ Gates). intros n t [] next ?; [right; easy|eauto].
      - intros All vs First Flat. destruct (path_lifted vs (fun _ => true) Flat) as (r & R & Up & Path).
        destruct (proj2 (first_related _ _ (R 0 Starts)) (conj First Up)). apply (Same _ r); auto.
    Qed.
  End Paths.

  Lemma safety_related bad last : is_bit bad = true ->
    ((forall vs, is_flat_first M (vs 0) -> is_flat_path M (fun t => t <= last) vs -> level (truths (vs last)) bad = false) <->
     forall r, is_run_to N last r -> level (r last) (renamed bad) = false).
  Proof.
    intros Bit. rewrite (runs_related (fun t => t <= last) (Nat.le_0_l _) (fun t => Nat.lt_le_incl t last) _ (fun r => level (r last) (renamed bad) = false)).
    - unfold is_run_to, is_net_path, lt. split; intros All r; [intros []|]; auto.
    - intros vs r R _ _. rewrite (level_renamed _ _ _ (R last (le_n _)) Bit). reflexivity.
  Qed.

  Definition are_paired (vs : flat_trace) (r : trace) : Prop := forall t, related (vs t) (r t) /\ is_open (r t).

  Lemma fair_related vs r : are_related (fun _ => True) vs r -> is_flat_path M (fun _ => True) vs -> is_net_path (fun _ => True) r ->
    are_paired vs r /\ (is_flat_fair M vs <-> is_fair_path N r).
  Proof.
    intros R Flat [Cycles Steps]. split; [intros t; split; [|apply (cycles_related _ _ (R t I))]; auto|]. destruct conditions as (_ & _ & Bits & E & _).
    unfold is_flat_fair, is_fair_path. rewrite E, (recurs_renamed vs r) by auto. intuition.
  Qed.

  Lemma fair_runs_related (P : flat_trace -> Prop) (Q : trace -> Prop) : (forall vs r, are_paired vs r -> (P vs <-> Q r)) ->
    ((forall vs, is_flat_first M (vs 0) -> is_flat_fair M vs -> P vs) <-> forall r, is_fair_run N r -> Q r).
  Proof.
    intros Same. pose proof (runs_related (fun _ => True) I (fun _ _ => I) (fun vs => is_flat_fair M vs -> P vs) (fun r => is_fair_path N r -> Q r)) as Runs.
    lapply Runs; [|intros vs r R Flat Path; destruct (fair_related _ _ R Flat Path) as [->%Same ->]; reflexivity]. clear Runs. intros Runs. split.
    - intros All r [First Path]. apply (proj1 Runs); auto. split; intros; apply Path.
    - intros All vs First Fair. apply (proj2 Runs); auto; [|apply Fair]. intros r ? _ ?. apply All. split; auto.
  Qed.

  Definition rename_operator (o : operator) : operator := match o with ONow s => ONow (renamed s) | _ => o end.
  Definition rename_connective (k : connective) : connective := match k with KHere s => KHere (renamed s) | _ => k end.
  Definition rename_all {A} (rename : A -> A) : list (name * A) -> list (name * A) := map (fun '(n, a) => (n, rename a)).

  Definition renamed_property (p : property) : option property :=
    match p with
    | Safety bad => require is_bit bad; Some (Safety (renamed bad))
    | Bounded depth bad => require is_bit bad; Some (Bounded depth (renamed bad))
    | Justice signals => require forallb is_bit signals; Some (Justice (map renamed signals))
    | Linear subformulas whole =>
        require forallb (fun e => match snd e with ONow s => is_bit s | _ => true end) subformulas; Some (Linear (rename_all rename_operator subformulas) whole)
    end.

  Lemma named_related {A F} (apply : (name -> F) -> A -> F) rename (ok : A -> bool) (Same : F -> F -> Prop) subformulas :
    (forall f g a, (forall n, Same (f n) (g n)) -> ok a = true -> Same (apply f a) (apply g (rename a))) -> forallb (fun e => ok (snd e)) subformulas = true ->
    forall f g, (forall n, Same (f n) (g n)) ->
    forall n, Same (fold_left (fun f '(n, a) => update f n (apply f a)) subformulas f n) (fold_left (fun f '(n, a) => update f n (apply f a)) (rename_all rename subformulas) g n).
  Proof. intros Step. induction subformulas as [|[m a] rest IH]; simpl; auto. intros [? ?]%andb_prop f g ?. apply IH; auto. intros n. unfold update. destruct Pos.eqb; auto. Qed.

  Theorem property_related p q : renamed_property p = Some q -> (has_flat_property M p <-> has_property N q).
  Proof.
    destruct p as [bad|depth bad|signals|subformulas whole]; cbn [renamed_property]; [destruct is_bit eqn:Bits|destruct is_bit eqn:Bits|destruct forallb eqn:Bits..];
      intros [= <-]; cbn [has_flat_property has_property].
    - setoid_rewrite (fun last => safety_related bad last Bits). reflexivity.
    - setoid_rewrite (fun last => safety_related bad last Bits). unfold is_safe_within. split; auto.
    - apply fair_runs_related. intros vs r R. rewrite (recurs_renamed vs r); [reflexivity|apply R|auto].
    - apply fair_runs_related. intros vs r R. generalize 0.
      refine (named_related apply_operator _ (fun o => match o with ONow s => is_bit s | _ => true end)
        (fun f g => forall t, true_at (fun t => truths (vs t)) f t <-> true_at r g t) _ _ Bits _ _ _ whole); [|easy].
      intros f g [] Same Bit t; cbn; [rewrite (level_renamed _ _ _ (proj1 (R t)) Bit)|try setoid_rewrite Same..]; try reflexivity. destruct t; [reflexivity|apply Same].
  Qed.

  (** A path of CTL may start with other inputs, so what the first cycle must meet is about the state alone. *)
  Definition renamed_ctl (subformulas : list (name * connective)) : option (list (name * connective)) :=
    require forallb (fun e => match snd e with KHere s => is_bit s | _ => true end) subformulas;
    require match openings with [] => true | all => forallb (is_settled (depths_of N (gates N)) 0%N) all end;
    Some (rename_all rename_connective subformulas).

  Lemma paths_related v c (P : flat_trace -> Prop) (Q : trace -> Prop) : (forall s, In s openings -> is_about_state N s) -> related v c -> is_open c ->
    (forall vs r, are_paired vs r -> (P vs <-> Q r)) -> ((exists vs, flat_path_from M v vs /\ P vs) <-> exists r, path_from N c r /\ Q r).
  Proof.
    intros About Own Open Same. split.
    - intros (vs & [Fair State] & Holds). destruct (path_lifted (fun _ => True) I (fun _ _ => I) vs c (proj1 Fair)) as (r & R & Flags & Path).
      assert (Start : same_state N c (r 0)) by (apply state_parts; split; [apply (states_related _ _ _ _ _ Forms Latches _ _ _ _ Own (R 0 I)), State|symmetry; auto]).
      destruct (fair_related _ _ R (proj1 Fair)) as [?%Same ?]; [|exists r; unfold path_from; tauto].
      apply Path. intros s Has. rewrite <- (About s Has c (r 0)); auto; [apply Own|apply R, I].
    - intros (r & [Fair [State _]%state_parts] & Holds). assert (Path : is_net_path (fun _ => True) r) by (split; intros; apply Fair).
      destruct (path_lowered (fun _ => True) (fun _ _ => I) r Path) as (vs & R & Flat); [apply (values_stay _ _ _ _ _ Forms Latches _ _ _ Own); [apply path_gates, Fair|auto]|].
      destruct (fair_related _ _ R Flat Path) as [?%Same ?]. exists vs. unfold flat_path_from. rewrite (states_related _ _ _ _ _ Forms Latches _ _ _ _ Own (R 0 I)). tauto.
  Qed.

  Theorem ctl_related subformulas lowered whole : renamed_ctl subformulas = Some lowered ->
    (has_flat_ctl M (ctl_named subformulas whole) <-> has_ctl N (ctl_named lowered whole)).
  Proof.
    unfold renamed_ctl. destruct forallb eqn:Bits; [|discriminate]. destruct (match openings with [] => _ | _ => _ end) eqn:Settled; intros [= <-].
    assert (About : forall s, In s openings -> is_about_state N s).
    { intros s Has c d ? ? ?. destruct openings; [easy|]. apply (settled N _ _ _ _ _ (forallb_in Settled Has)); auto. lia. }
    apply fair_runs_related. intros vs r R. destruct (R 0) as [Own Open]. revert Own Open. generalize (vs 0) (r 0). clear vs r R.
    refine (named_related apply_connective _ (fun k => match k with KHere s => is_bit s | _ => true end)
      (fun f g => forall v c, related v c -> is_open c -> flat_holds M v f <-> holds_in N c g) _ _ Bits _ _ _ whole); [|easy].
    intros f g k Same Bit v c Own Open. destruct k; cbn; [rewrite (level_renamed _ _ _ Own Bit); reflexivity|rewrite !(Same _ _ _ Own Open); reflexivity|rewrite !(Same _ _ _ Own Open); reflexivity|..];
      apply paths_related; auto; intros vs r R; setoid_rewrite (fun n t => Same n _ _ (proj1 (R t)) (proj2 (R t))); reflexivity.
  Qed.

  Definition have_same_forms : list (name * name) -> bool := forallb (fun '(m, n) => given f <- get forms m; given g <- get forms n; same_form f g).

  Theorem pairs_equal pairs : have_same_forms pairs = true -> are_equal M pairs.
  Proof.
    intros All v m n (c & [_ R] & _)%(cycle_exists v (fun _ => true)) Same%(forallb_in All). cbn in Same. destruct (get forms m) eqn:F; [|easy]. destruct (get forms n) eqn:G; [|easy].
    apply form_detects in Same as <-. apply R in F, G. eapply denotes_one; eauto.
  Qed.
End Flat.
