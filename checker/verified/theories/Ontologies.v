(** * The checker for questions about ontologies, and its theorem *)

From Cpdl Require Import Listing Basics Map Lemmas Check Graded Rolling Owl Concepts Lowering Conclusions Transfer.
From Cpdl Require Import ValueStatements Parts Queries Statements Embedding Trimming Recovery.
Local Open Scope positive_scope.

Definition class_in_problem (c : name) : name := class_atom c~0.
Definition individual_in_problem (a : name) : name := person_nominal a~0.
Definition atom_in_problem (a : atom) : atom :=
  match a with Proposition c => Proposition (class_in_problem c) | Nominal a => Nominal (individual_in_problem a) end.

Definition own_class (p : name) : name := match p with c~0~0~0~0 => c | _ => p end.
Definition own_atom (a : atom) : atom := match a with Proposition p => Proposition (own_class p) | Nominal a~0~0~0 => Nominal a | _ => a end.
Definition own_row (r : row) : row := (own_atom (fst r), option_map (map own_class) (snd r)).

Section Question.
  Variables (O : ontology) (Q : owl_question) (G : value_regions) (H : owl_hints).

  Definition all_named : list name := map xO (individual_names O) ++ map xI (guest_list H).

  Definition constraints_of alias : list owl_constraint := flat_map (lower_axiom alias) (owl_axioms O) ++ built_in_constraints H.

  (** The concept that has an instance exactly if the conclusion fails. *)
  Definition failure_of alias (c : conclusion) : option concept :=
    let ks := flat_map (lower_axiom alias) (concluded c) in
    require within_list (flat_map variables_of ks) (guest_list H);
    do last <- anonymous_claims alias (about_anonymous c) (anonymous_root H) (anonymous_plan H);
    Some (CNot (CAnd (flat_map (claims alias) ks ++ last))).

  Definition all_have_variables alias (c : conclusion) : bool :=
    (if about_anonymous c then true else false) && forallb (fun k => if variables_of k then false else true) (flat_map (lower_axiom alias) (concluded c)).

  Definition is_key (q : query) : bool :=
    existsb (fun a => match a with (false, SameIndividualAtom (IndividualVariable _) (IndividualVariable _)) => true | _ => false end) (signed_atoms q).

  (** The concept that has an instance exactly if the answer is [Sat] or [Invalid], apart from the nameless part of a conclusion. *)
  Definition sought_concept alias : option concept :=
    match Q with
    | IsConsistent => if guest_list H then Some (CAnd []) else None
    | HasInstance c => if guest_list H then Some (lower_class alias c) else None
    | Follows claimed _ =>
        (* Each guest can be put on a named individual. Or else all can be put on any one, which no key minds. *)
        require match has_rules H, guest_list H, individual_names O with
                | true, _ :: _, [] => all_have_variables alias claimed || forallb is_key (flat_map queries (constraints_of alias))
                | _, _, _ => true
                end;
        failure_of alias claimed
    end.

  Definition nameless_part : option conclusion := match Q with Follows _ nameless => nameless | _ => None end.

  Definition nameless_concept alias : option concept :=
    match nameless_part with
    | Some c => require is_invited H && (if flat_map variables_of (flat_map (lower_axiom alias) (concluded c)) then true else false); failure_of alias c
    | None => require negb (is_invited H); Some (CNot (CAnd []))
    end.

  Definition goal_for (sought nameless : concept) : graded :=
    at_root H (if is_invited H then gany [of_concept nameless; GAnd [all_present H all_named; of_concept sought]] else of_concept sought).

  Definition guard_ok : bool :=
    if is_guarded H
    then (if person_list H then false else true) && within_list (map xO (class_names O)) (class_list H) && within_list (map xO (individual_names O)) (person_list H)
    else true.

  Definition problem_for (ks : list owl_constraint) (T : trie part) (rules : list graded) (goal : graded) : graded_problem :=
    {| axioms_of := statements G H ks all_named T rules; chains_of := chains G H ks;
       goal_of := match Q with IsConsistent => None | HasInstance _ => Some (false, goal) | Follows _ _ => Some (true, GNot goal) end;
       classes_of := map class_in_problem (class_names O); nominals_of := map individual_in_problem (individual_names O) |}.

  (** It fails if the hints do not pass their tests. *)
  Definition ontology_problem : option graded_problem :=
    let alias := alias_in (of_values H) (all_datatypes G) in
    let ks := constraints_of alias in
    let T := parts_of G (of_values H) (part_list H) (definitions_among ks) in let S := sets_of H all_named in
    do sought <- sought_concept alias; do nameless <- nameless_concept alias; do rules <- rule_statements H alias ks all_named;
    let both := CAnd [sought; nameless] in
    require hints_ok H alias ks all_named T S && each_part (part_ok H T S) true both && guard_ok && all_survive alias (starters H) (bound_set S) ks both;
    Some (problem_for ks T rules (goal_for sought nameless)).

  Definition own_answer (a : answer) : answer :=
    match a with
    | Hierarchy rows => Hierarchy (map own_row rows)
    | Realization rows class_rows =>
        let all := names_set (map class_in_problem (class_names O)) in
        Realization (map own_row rows) (map own_row (filter (fun r => match fst r with Proposition p => mem all p | _ => false end) class_rows))
    | _ => a
    end.

  (** The certificate may depend on the listing, whose numbers it uses. *)
  Definition check_axioms (C : listing -> certificate) : option (outcome answer) :=
    do L <- option_map graded_listing ontology_problem;
    Some match check L (C L) with Passed a => Passed (own_answer a) | Failed why => Failed why end.

  Variable D : datatype_map.
  Hypothesis Given : describes G D.

  Definition is_sought (I : owl_interpretation D) (x : element I) : Prop :=
    match Q with IsConsistent => True | HasInstance c => in_class I c x | Follows claimed _ => ~ concludes I claimed end.

  Definition fails_nameless (I : owl_interpretation D) : Prop := exists c, nameless_part = Some c /\ is_owl_model I (with_no_names O) /\ ~ concludes I c.

  Definition stands_for (I : owl_interpretation D) (x : element I) (M : structure) (w : world M) : Prop :=
    forall c, valuation M (class_in_problem c) w <-> class_of I c x.

  Notation alias := (alias_in (of_values H) (all_datatypes G)).
  Notation ks := (constraints_of alias).
  Notation T := (parts_of G (of_values H) (part_list H) (definitions_among ks)).
  Let Alias := alias_sound G D (of_values H) Given.

  Lemma built_in_met (I : owl_interpretation D) (U : unknowns I) : has_built_in_properties I -> Forall (meets U) (built_in_constraints H).
  Proof.
    intros (Top & Bottom & _ & NoValue). unfold built_in_constraints. rewrite !Forall_app. repeat split.
    - destruct uses_top; auto. rewrite !Forall_app, Forall_map. repeat split; [repeat constructor|apply Forall_forall|destruct hub; repeat constructor];
        try (simpl; intros; apply Top). intros x. apply member_some. simpl. eauto.
    - destruct is_among; repeat constructor. intros x (y & []%Bottom & _)%member_some.
    - destruct is_among; repeat constructor. intros x (y & []%NoValue & _)%member_value.
  Qed.

  Lemma failure_found (I : owl_interpretation D) (U0 : unknowns I) (x : element I) c failure : failure_of alias c = Some failure -> has_built_in_properties I -> ~ concludes I c ->
    exists (U : unknowns I) y, member U failure y /\ (guests_named U \/ all_have_variables alias c = false /\ forall v, guest U v = guest U0 v).
  Proof.
    unfold failure_of, all_have_variables. destruct within_list; [|discriminate]. destruct anonymous_claims as [last|] eqn:Last; [intros [= <-] BuiltIn Fails|discriminate].
    destruct (classic (exists k, In k (flat_map (lower_axiom alias) (concluded c)) /\ ~ meets U0 k)) as [(k & Hk & Broken)|None].
    - destruct (claims_fail alias Alias _ x _ Broken) as (U & y & Wrong & Keeps). exists U, y. split.
      + rewrite member_not, member_and. intros All. apply Wrong. intros d ?. apply All, in_or_app. left. apply in_flat_map. eauto.
      + destruct forallb eqn:All; [apply (forallb_in All) in Hk|rewrite andb_false_r]; destruct variables_of; auto; discriminate.
    - assert (Axioms : forall a, In a (concluded c) -> satisfies I a).
      { intros a ?. apply (lower_axiom_exact _ U0 Alias BuiltIn). intros k ?. apply NNPP. intros ?. apply None. exists k. rewrite in_flat_map. eauto. }
      apply NNPP. intros No. apply Fails. split; auto. destruct (about_anonymous c) eqn:Atoms; [exists (guest U0), (unknown U0); easy|].
      apply (anonymous_exact _ Alias U0 _ _ _ _ BuiltIn x Last). intros y d ?. apply NNPP. intros ?. apply No. exists U0, y. split; auto.
      rewrite member_not, member_and, all_in_app. intros []. auto.
  Qed.

  Lemma failure_shows (I : owl_interpretation D) (U : unknowns I) x c failure : failure_of alias c = Some failure -> has_built_in_properties I ->
    (forall k, In k (flat_map variables_of (flat_map (lower_axiom alias) (concluded c))) -> In k (guest_list H) -> is_named I (guest U k)) -> member U failure x -> ~ concludes I c.
  Proof.
    unfold failure_of. destruct within_list eqn:Listed; [|discriminate]. destruct anonymous_claims as [last|] eqn:Last; [intros [= <-]|discriminate].
    intros BuiltIn Guests Fails [Axioms Atoms]. apply Fails, member_and, all_in_app. split.
    - intros d (k & Hk & Hd)%in_flat_map. revert d Hd. apply (claims_hold _ Alias).
      + apply in_flat_map in Hk as (a & ?%Axioms & Hk). revert k Hk. apply (lower_axiom_exact _ U Alias BuiltIn). auto.
      + intros v ?. apply Guests; [|apply (within_list_incl _ _ Listed)]; apply in_flat_map; eauto.
    - apply (anonymous_exact _ Alias U _ _ _ _ BuiltIn x Last), Atoms.
  Qed.

  Lemma constraints_hold (I : owl_interpretation D) (U : unknowns I) : is_owl_model I (with_no_names O) -> forall k, In k ks -> meets U k.
  Proof.
    intros (BuiltIn & _ & Axioms). apply all_in_app. split; [|apply Forall_forall, built_in_met, BuiltIn].
    intros k (a & ?%Axioms & Hk)%in_flat_map. revert k Hk. apply (lower_axiom_exact _ U Alias BuiltIn). auto.
  Qed.

  Lemma needs_no_names (I : owl_interpretation D) : is_owl_model I O -> is_owl_model I (with_no_names O).
  Proof. intros (? & _ & ?). split; easy. Qed.

  Definition any_unknowns (I : owl_interpretation D) (x : element I) : unknowns I :=
    Build_unknowns D I (eq x) (fun _ _ => True) (fun _ => match individual_names O with a :: _ => individual_of I a | [] => x end) (literal_value D).

  Lemma named_are_bound (I : owl_interpretation D) (x : element I) (counted : element I -> Prop) : is_owl_model I (with_no_names O) ->
    (forall y, counted y -> is_named I y) -> rules_bind I ks counted.
  Proof.
    intros Model Named q who what ([| | | | |body head] & Holds%(constraints_hold I (any_unknowns I x) Model) & Query)%in_flat_map ? ?; try easy.
    apply (proj1 (rule_as_queries I body head) Holds _ Query who what). split; auto.
  Qed.

  Lemma keys_bind_one (I : owl_interpretation D) (x : element I) : forallb is_key (flat_map queries ks) = true -> rules_bind I ks (eq x).
  Proof.
    intros Keys q who what Query One All. pose proof (forallb_in Keys Query) as ([[] [| | | |[|j] [|k]|]] & Has & ?)%existsb_exists; try discriminate.
    apply in_flat_map in Query as (? & _ & Query). apply (All _ Has). simpl. rewrite <- !One; auto; apply (queries_are_closed _ _ _ _ Query Has); simpl; auto.
  Qed.

  Lemma sought_is_member (I : owl_interpretation D) x sought : sought_concept alias = Some sought -> is_owl_model I O -> is_sought I x ->
    exists (U : unknowns I) y counted, member U sought y /\ (Q = IsConsistent -> y = x) /\ all_count H all_named U counted /\ rules_bind I ks counted.
  Proof.
    intros Sought Model. pose proof (named_are_bound I x (is_named I) (needs_no_names _ Model) (fun _ Named => Named)) as Bind. destruct Model as (BuiltIn & Named & _).
    assert (Bound : forall U : unknowns I, (has_rules H = true -> guest_list H <> [] -> guests_named U) -> all_count H all_named U (is_named I)).
    { intros U Guests a. unfold bound_names. destruct has_rules; [|easy]. intros [(b & <- & ?)%in_map_iff|(k & <- & ?)%in_map_iff]%in_app_iff; simpl; auto.
      apply Guests; auto. intros E. rewrite E in *. auto. }
    unfold sought_concept, is_sought in *. destruct Q as [|c|claimed nameless].
    1, 2: destruct (guest_list H); [injection Sought as <-|discriminate]; intros Holds; exists (any_unknowns I x), x, (is_named I);
      rewrite ?(lower_class_exact _ _ Alias); repeat split; auto; apply Bound; easy.
    destruct (match has_rules H with true => _ | _ => _ end) eqn:Guests in Sought; [|discriminate].
    intros (U & y & ? & Where)%(failure_found I (any_unknowns I x) x _ _ Sought BuiltIn). exists U, y.
    destruct (classic (has_rules H = true -> guest_list H <> [] -> guests_named U)) as [|Unnamed]; [exists (is_named I); repeat split; auto; discriminate|].
    destruct Where as [|[Few Same]]; [tauto|]. rewrite Few in Guests. destruct (has_rules H) eqn:Rules in Guests; [|destruct Unnamed; congruence].
    destruct (guest_list H) eqn:Some in Guests; [tauto|]. simpl in Same. destruct (individual_names O) as [|a] eqn:None in Guests, Same.
    - exists (eq x). repeat split; auto using keys_bind_one; [discriminate|]. unfold all_count, bound_names, all_named. rewrite Rules, None. intros ? (k & <- & _)%in_map_iff. simpl. auto.
    - destruct Unnamed. intros _ _ v. rewrite Same. apply Named. rewrite None. simpl. auto.
  Qed.

  Lemma member_is_sought (I : owl_interpretation D) (U : unknowns I) x sought : sought_concept alias = Some sought -> has_built_in_properties I ->
    (forall k, In k (guest_list H) -> is_named I (guest U k)) -> member U sought x -> is_sought I x.
  Proof.
    intros Sought BuiltIn Guests. unfold sought_concept, is_sought in *. destruct Q as [|c|claimed nameless]; [auto|succeed; apply (lower_class_exact _ U Alias); auto|].
    destruct (match has_rules H with true => _ | _ => _ end); [|discriminate]. apply failure_shows; auto.
  Qed.

  Section Translated.
    Variables (rules : list graded) (sought nameless : concept).
    Hypotheses (Sought : sought_concept alias = Some sought) (Nameless : nameless_concept alias = Some nameless) (Rules : rule_statements H alias ks all_named = Some rules).
    Hypotheses (Checked : hints_checked G H alias ks all_named) (Guard : guard_ok = true).
    Hypothesis Fine : each_part (part_ok H T (sets_of H all_named)) true (CAnd [sought; nameless]) = true.
    Hypothesis Survive : all_survive alias (starters H) (bound_set (sets_of H all_named)) ks (CAnd [sought; nameless]) = true.
    Notation the_goal := (goal_for sought nameless).
    Notation P := (problem_for ks T rules the_goal).

    Lemma each_is_fine c : c = sought \/ c = nameless ->
      each_part (part_ok H T (sets_of H all_named)) true c = true /\ all_survive alias (starters H) (bound_set (sets_of H all_named)) ks c = true.
    Proof. revert Fine Survive. unfold all_survive. cbn [each_part forallb]. rewrite !andb_true_iff. intros ? ? [->| ->]; tauto. Qed.

    Lemma goal_means M w : true_at M the_goal w <-> has_guard H M w /\
      (is_invited H = true /\ true_at M (of_concept nameless) w \/ (is_invited H = false \/ true_at M (all_present H all_named) w) /\ true_at M (of_concept sought) w).
    Proof.
      clear. unfold goal_for, at_root, has_guard. generalize (all_present H all_named). intros present.
      destruct is_guarded, is_invited; simpl; cases (true_at M (of_concept nameless) w); cases (true_at M present w /\ true_at M (of_concept sought) w); intuition discriminate.
    Qed.

    Lemma to_problem (I : owl_interpretation D) x : is_owl_model I O -> is_sought I x -> exists M w, is_graded_model P M /\ true_at M the_goal w /\
      (Q = IsConsistent -> stands_for I x M w /\ forall a, is_instance I a x -> has M (atom_in_problem a) w).
    Proof.
      intros Model (U & y & counted & Member & Same & Count & Bind)%(sought_is_member _ _ _ Sought Model).
      destruct (embedding G H alias ks all_named U y Checked Given (constraints_hold _ _ (needs_no_names _ Model)) Alias _ Bind (fun _ => Count) _ Rules)
        as (M & w & ? & ? & Carries & ? & ? & Classes & Individuals).
      exists M, w. split; [split|split]; auto; [|intros <-%Same; split; [exact Classes|intros []; [apply Classes|apply Individuals]]].
      apply goal_means. split; [intros _; auto|]. right. split; auto. apply Carries; auto. apply each_is_fine. auto.
    Qed.

    Lemma nameless_to_problem (I : owl_interpretation D) : fails_nameless I -> exists M w, is_graded_model P M /\ true_at M the_goal w.
    Proof.
      intros (c & E & Model & Fails). pose proof Nameless as Failure. unfold nameless_concept in Failure. rewrite E in Failure.
      destruct andb eqn:Ok in Failure; [apply andb_prop in Ok as [Invited _]|discriminate]. pose (x := individual_of I 1).
      destruct (failure_found I (any_unknowns I x) x _ _ Failure (proj1 Model) Fails) as (U & y & Member & _).
      destruct (embedding G H alias ks all_named U y Checked Given (constraints_hold _ _ Model) Alias (fun _ => False)) with (rules := rules) as (M & w & ? & ? & Carries & ? & _); auto.
      { apply (named_are_bound I x); easy. }
      { intros [|[_ []]]. congruence. }
      exists M, w. split; [split; auto|]. apply goal_means. split; [intros _; auto|]. left. split; auto. apply Carries; auto. apply each_is_fine. auto.
    Qed.

    Definition is_answered_no : Prop := possible D O is_sought \/ exists I, fails_nameless I.

    Lemma goal_is_met : is_answered_no -> exists M w, is_model (problem_of (graded_listing P)) M /\ true_at M the_goal w.
    Proof.
      intros [(I & x & A & B)|(I & A)]; [destruct (to_problem _ _ A B) as (M & w & ?%graded_model_iff & ? & _)|destruct (nameless_to_problem _ A) as (M & w & ?%graded_model_iff & ?)]; eauto.
    Qed.

    Lemma no_means : is_answered_no <-> match Q with
      | IsConsistent => possible D O (fun _ _ => True) | HasInstance c => possible D O (fun I => in_class I c) | Follows claimed other => exists I, is_countermodel D O I claimed other end.
    Proof.
      clear. unfold is_answered_no, fails_nameless, nameless_part, is_sought. destruct Q; try (split; [intros [|(_ & _ & [=] & _)]|]; auto; fail). unfold is_countermodel, possible.
      split; [intros [(I & _ & ?)|(I & ?)]; eauto|intros (I & [|]); [left; exists I, (individual_of I 1)|]; eauto].
    Qed.

    Lemma row_entailed a above : Q = IsConsistent -> is_exact (problem_of (graded_listing P)) (atom_in_problem a, above) -> is_sound_row D O (own_row (atom_in_problem a, above)).
    Proof.
      intros E. assert (To : forall I x, is_owl_model I O -> is_instance I a x -> exists M w, is_model (problem_of (graded_listing P)) M /\ has M (atom_in_problem a) w /\ stands_for I x M w).
      { intros I x Model ?. destruct (to_problem _ x Model) as (M & w & ?%graded_model_iff & _ & Same); [unfold is_sought; rewrite E; auto|]. destruct (Same E). eauto 6. }
      assert (Classes : classes (problem_of (graded_listing P)) = map class_in_problem (class_names O)) by (rewrite graded_listing_states; auto).
      revert To Classes. generalize (problem_of (graded_listing P)) as K. intros K To Classes.
      unfold own_row. cbn [fst snd]. replace (own_atom (atom_in_problem a)) with a by (destruct a; auto). destruct above as [above|]; cbn [is_exact is_sound_row option_map].
      - rewrite Classes. intros [_ Above] ? I x (? & <- & [(c & <- & _)%in_map_iff Implies]%Above)%in_map_iff A B. destruct (To _ _ A B) as (M & w & ? & ? & Same).
        apply Same, Implies; auto. intros ? [<-|[]]. auto.
      - intros None (I & x & A & B). destruct (To _ _ A B) as (M & w & ? & ? & _). apply None. exists M, w. split; auto. intros ? [<-|[]]. auto.
    Qed.

    Lemma entailment_carries a : claim (problem_of (graded_listing P)) a -> owl_entailment D O Q (own_answer a).
    Proof.
      pose proof (fun No => goal_is_met (proj2 no_means No)) as To.
      assert (Rows : Q = IsConsistent -> forall rows atoms, map fst rows = map atom_in_problem atoms -> Forall (is_exact (problem_of (graded_listing P))) rows ->
        Forall (is_sound_row D O) (map own_row rows)).
      { intros E rows atoms Atoms. rewrite Forall_map, !Forall_forall. intros All [b above] Has. pose proof (in_map fst _ _ Has) as Own. rewrite Atoms in Own.
        apply in_map_iff in Own as (? & Is & _). simpl in Is. subst b. apply row_entailed; auto. }
      pose proof (graded_listing_states P) as Fields. revert To Rows Fields. generalize (problem_of (graded_listing P)) as K. intros K To Rows Fields.
      apply (f_equal (fun K => (locals K, conjecture K, classes K, individuals K))) in Fields. cbn [locals conjecture classes individuals goal_of classes_of nominals_of problem_for] in Fields.
      unfold claim, is_sought in *. revert To Rows Fields. generalize the_goal as goal. clear. intros goal To Rows Fields.
      destruct Q as [|c|claimed other]; injection Fields as Locals -> Classes Individuals; rewrite Locals, ?Classes, ?Individuals; destruct a; cbn [own_answer owl_entailment owl_claim]; try easy.
      - intros None (M & w & ? & _)%To. apply None. exists M, w. easy.
      - intros (_ & Atoms & Exact). apply (Rows eq_refl _ (map Proposition (class_names O))); auto. rewrite Atoms, !map_map. auto.
      - intros (_ & Atoms & [Exact _]%Forall_app & _). apply (Rows eq_refl _ (map Nominal (individual_names O))); auto. rewrite Atoms, !map_map. auto.
      - intros None (M & w & ? & ?)%To. apply None. exists M, w. split; auto. intros ? [<-|[]]. apply holds_spelled. auto.
      - intros All I ?. destruct To as (M & w & ? & ?); [eauto|]. assert (true_at M (GNot goal) w) by (apply holds_spelled, All; easy). auto.
    Qed.

    Hypothesis Native : foreign_datatypes G = [].

    Lemma from_problem M w : is_graded_model P M -> true_at M the_goal w -> (exists I, fails_nameless I) \/ exists (I : owl_interpretation D) x,
      is_owl_model I O /\ is_sought I x /\ stands_for I x M w /\ forall a, has M (atom_in_problem a) w -> is_instance I a x.
    Proof.
      intros [Stated Chained] [Root Which]%goal_means.
      pose proof (fun c Own => recovery G H alias ks all_named rules D M w Checked Given Native (incl_appr _ (incl_refl _)) Alias Rules Stated Chained Root c
        (proj1 (each_is_fine c Own)) (proj2 (each_is_fine c Own))) as Recover.
      assert (Axioms : forall (I : owl_interpretation D) (U : unknowns I), has_built_in_properties I -> (forall k, In k ks -> meets U k) -> forall a, In a (owl_axioms O) -> satisfies I a).
      { intros I U BuiltIn Meets a ?. apply (lower_axiom_exact _ U Alias BuiltIn). intros k ?. apply Meets, in_or_app. left. apply in_flat_map. eauto. }
      destruct Which as [[Invited Holds]|[Present Holds]]; [left|right]; apply Recover in Holds as (I & U & x & BuiltIn & Meets & Named & ? & Classes & ?); auto.
      { pose proof Nameless as Failure. unfold nameless_concept, fails_nameless in *. rewrite Invited in Failure. destruct nameless_part as [c|]; [|discriminate].
        destruct (flat_map variables_of _) eqn:None in Failure; [|discriminate]. exists I, c. split; [|split; [split; [|split]|]]; eauto; [easy|].
        apply (failure_shows I U x _ _ Failure); auto. rewrite None. easy. }
      specialize (Named Present). exists I, x. split; [split; [|split]|split; [|split]]; eauto.
      - intros a ?. apply (Named a~0); [apply in_or_app; auto using in_map|discriminate].
      - apply (member_is_sought _ U _ _ Sought); auto. intros k ?. apply (Named k~1); [apply in_or_app; auto using in_map|discriminate].
      - intros []; [apply Classes|simpl; auto].
    Qed.

    Definition is_listed (a : atom) : Prop := In a (map Proposition (class_names O)) \/ In a (map Nominal (individual_names O)).

    Lemma roots_exist M : Q = IsConsistent -> is_graded_model P M ->
      (world M -> exists w, true_at M the_goal w) /\ forall a w, is_listed a -> has M (atom_in_problem a) w -> true_at M the_goal w.
    Proof.
      intros E [Stated _]. destruct (guard_spreads G H ks all_named rules M Stated) as (Persons & Classes & _).
      pose proof Sought as Truth. pose proof Guard as Ok. pose proof Nameless as Plain.
      unfold sought_concept, nameless_concept, nameless_part, goal_for, at_root, guard_ok, has_guard in *. rewrite E in Truth, Plain. destruct (is_invited H) in Plain |- *; [discriminate|].
      destruct (guest_list H) in Truth; [injection Truth as <-|discriminate].
      destruct is_guarded; [|simpl; eauto]. rewrite !andb_true_iff in Ok. destruct Ok as [[Some C%within_list_incl] I%within_list_incl]. split.
      - intros _. destruct person_list as [|a]; [easy|]. exists (named M (person_nominal a)). simpl in *. auto.
      - intros ? w [(c & <- & ?)%in_map_iff|(a & <- & ?)%in_map_iff]; simpl; [intros ?|intros ->]; eauto 6 using in_map.
    Qed.

    Lemma row_carries a above : Q = IsConsistent -> is_listed a ->
      is_exact (problem_of (graded_listing P)) (atom_in_problem a, above) -> is_exact_row D O (own_row (atom_in_problem a, above)).
    Proof.
      intros E Listed. assert (Anything : forall I x, is_sought I x) by (unfold is_sought; rewrite E; auto).
      assert (To : forall I x, is_owl_model I O -> is_instance I a x -> exists M w, is_model (problem_of (graded_listing P)) M /\ has M (atom_in_problem a) w /\ stands_for I x M w).
      { intros I x Model ?. destruct (to_problem _ x Model (Anything _ _)) as (M & w & ?%graded_model_iff & _ & Same). destruct (Same E). eauto 6. }
      assert (From : forall M w, is_model (problem_of (graded_listing P)) M -> has M (atom_in_problem a) w -> exists I x, is_owl_model I O /\ is_instance I a x /\ stands_for I x M w).
      { intros M w Model%graded_model_iff Has. destruct (from_problem M w Model) as [(? & ? & None & _)|(I & x & ? & _ & ? & ?)]; [eapply roots_exist|unfold nameless_part in None; rewrite E in None|]; eauto 6. discriminate. }
      assert (One : forall M (w : world M) f, (forall g, In g [f] -> holds M g w) <-> holds M f w) by (simpl; intuition (subst; auto)).
      assert (Classes : classes (problem_of (graded_listing P)) = map class_in_problem (class_names O)) by (rewrite graded_listing_states; auto).
      revert To From Classes. generalize (problem_of (graded_listing P)) as K. intros K To From Classes.
      assert (Possible : satisfiable K [Atom (atom_in_problem a)] <-> possible D O (fun I => is_instance I a)).
      { unfold satisfiable, possible. setoid_rewrite One. split; [intros (M & w & A & B); destruct (From _ _ A B) as (I & x & ? & ? & _)|intros (I & x & A & B); destruct (To _ _ A B) as (M & w & ? & ? & _)]; eauto. }
      assert (Implies : forall c, entails K [Atom (atom_in_problem a)] (Atom (Proposition (class_in_problem c))) <-> forall I x, @is_owl_model D I O -> is_instance I a x -> class_of I c x).
      { intros c. unfold entails. setoid_rewrite One. split; intros All ? ? A B; [destruct (To _ _ A B) as (? & ? & ? & ? & Same)|destruct (From _ _ A B) as (? & ? & ? & ? & Same)]; apply Same, All; auto. }
      unfold own_row. cbn [fst snd]. replace (own_atom (atom_in_problem a)) with a by (destruct a; auto). destruct above as [above|]; cbn [is_exact is_exact_row option_map]; [|tauto].
      rewrite Classes. intros [? Above]. split; [tauto|]. intros c. rewrite in_map_iff, <- Implies. split.
      - intros (? & <- & [(d & <- & ?)%in_map_iff ?]%Above). auto.
      - intros []. exists (class_in_problem c). rewrite Above. auto using in_map.
    Qed.

    Lemma claim_carries a : claim (problem_of (graded_listing P)) a -> owl_claim D O Q (own_answer a).
    Proof.
      assert (Exists : (exists M w, is_model (problem_of (graded_listing P)) M /\ true_at M the_goal w) <-> is_answered_no).
      { split; [|apply goal_is_met]. intros (M & w & A%graded_model_iff & B). destruct (from_problem _ _ A B) as [|(I & x & ? & ? & _)]; [right|left; exists I, x]; auto. }
      rewrite no_means in Exists.
      assert (Rows : Q = IsConsistent -> forall rows, (forall r, In r rows -> is_exact (problem_of (graded_listing P)) r /\ exists a, atom_in_problem a = fst r /\ is_listed a) ->
        Forall (is_exact_row D O) (map own_row rows)).
      { intros E rows All. apply Forall_map, Forall_forall. intros [? above] (? & b & Is & ?)%All. simpl in Is. subst. apply row_carries; auto. }
      assert (Roots : Q = IsConsistent -> forall M, is_model (problem_of (graded_listing P)) M -> world M -> exists w, true_at M the_goal w).
      { intros E M Model%graded_model_iff. apply (roots_exist M E Model). }
      pose proof (graded_listing_states P) as Fields. revert Exists Rows Roots Fields. generalize (problem_of (graded_listing P)) as K. intros K Exists Rows Roots Fields.
      apply (f_equal (fun K => (locals K, conjecture K, classes K, individuals K))) in Fields. cbn [locals conjecture classes individuals goal_of classes_of nominals_of problem_for] in Fields.
      unfold claim, is_sought in *. revert Exists Rows Roots Fields. generalize the_goal as goal. clear. intros goal Exists Rows Roots Fields.
      destruct Q as [|c|claimed other]; injection Fields as Locals -> Classes Individuals; rewrite Locals, ?Classes, ?Individuals.
      - assert (Consistent : satisfiable K [] <-> possible D O (fun _ _ => True)).
        { rewrite <- Exists. split; intros (M & w & Model & _); [destruct (Roots eq_refl _ Model w); eauto|exists M, w; easy]. }
        assert (Own : forall rows, map fst (map own_row rows) = map own_atom (map fst rows)) by (intros; rewrite !map_map; auto).
        destruct a as [| | | |rows|rows class_rows]; cbn [own_answer owl_claim]; try tauto.
        + intros (_ & Atoms & Exact). split; [rewrite Own, Atoms, !map_map; auto|]. apply Rows; auto. intros r Hr. rewrite Forall_forall in Exact. split; auto.
          apply (in_map fst) in Hr. rewrite Atoms, map_map in Hr. apply in_map_iff in Hr as (c & ? & ?). exists (Proposition c). unfold is_listed. auto using in_map.
        + intros (_ & Atoms & Exact & Closed). rewrite Forall_forall in Exact. split; [rewrite Own, Atoms, !map_map; auto|]. split.
          * rewrite <- map_app. apply Rows; auto. intros r [Hr|[Hr Class]%filter_In]%in_app_iff; (split; [auto using in_or_app|]).
            -- apply (in_map fst) in Hr. rewrite Atoms, map_map in Hr. apply in_map_iff in Hr as (c & ? & ?). exists (Nominal c). unfold is_listed. auto using in_map.
            -- destruct (fst r); [|discriminate]. apply in_names, in_map_iff in Class as (c & <- & ?). exists (Proposition c). unfold is_listed. auto using in_map.
          * intros ? ? ? ([a [above|]] & [= <- <-] & Hr)%in_map_iff (p & <- & Hp)%in_map_iff. destruct (proj1 (in_map_iff _ _ _) (Closed _ _ _ Hr Hp)) as (r & Is & ?).
            rewrite Own. apply (in_map own_atom _ (Proposition p)), in_map_iff. exists r. split; auto. apply filter_In. split; auto. rewrite Is. apply in_names.
            rewrite <- Classes. apply (Exact _ (in_or_app _ _ _ (or_introl Hr))), Hp.
      - assert (satisfiable K [spelled_out goal] <-> possible D O (fun I => in_class I c)); [|destruct a; simpl; easy || tauto].
        rewrite <- Exists. split; intros (M & w & ? & Holds); exists M, w; split; auto; [|intros ? [<-|[]]]; apply holds_spelled; simpl in *; auto.
      - assert (Valid : entails K [] (spelled_out (GNot goal)) <-> ~ exists I, is_countermodel D O I claimed other).
        { rewrite <- Exists. unfold entails. setoid_rewrite holds_spelled. simpl. split; [intros All (M & w & ? & ?); apply (All M w); easy|eauto 6]. }
        destruct a; cbn [own_answer owl_claim]; try tauto; rewrite Valid. intros None I ?. eauto.
    Qed.
  End Translated.
End Question.

Theorem check_axioms_sound : forall O Q G H C a,
  check_axioms O Q G H C = Some (Passed a) -> forall D, describes G D -> owl_verdict D O G Q a.
Proof.
  intros O Q G H C a Passes D Given. unfold check_axioms, ontology_problem in Passes.
  destruct sought_concept as [sought|] eqn:Sought; [|discriminate]. destruct nameless_concept as [nameless|] eqn:Nameless; [|discriminate].
  destruct rule_statements as [rules|] eqn:Rules; [|discriminate].
  destruct andb eqn:Ok in Passes; [|discriminate]. rewrite !andb_true_iff in Ok. destruct Ok as [[[Checked%(hints_are_checked G) Fine] Guard] Survive].
  cbn [option_map] in Passes. destruct check eqn:Claim; [injection Passes as <-|discriminate]. apply check_sound in Claim. revert Claim.
  unfold owl_verdict. destruct (foreign_datatypes G) eqn:Foreign; [apply claim_carries|apply entailment_carries]; auto.
Qed.
