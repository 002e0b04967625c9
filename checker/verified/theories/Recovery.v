(** * Each model of an ontology's problem gives a model of its constraints

    The individuals are the worlds that have the guard and that the top property joins to the root. *)

From Coq Require Import ClassicalEpsilon.
From Cpdl Require Import Basics Map Terms Graded Rolling Owl Concepts Lowering Conclusions Cardinals Transfer Exclusions.
From Cpdl Require Import ValueStatements Queries Statements ValueRoom ValueChoice Parts Trimming.
Local Open Scope positive_scope.

Section Recovery.
  Variables (G : value_regions) (H : owl_hints) (alias : name -> option name) (ks : list owl_constraint) (names : list name) (rules : list graded).
  Notation V := (of_values H).
  Notation definitions := (definitions_among ks).
  Notation T := (parts_of G V (part_list H) definitions).
  Notation S := (sets_of H names).
  Variables (D : datatype_map) (M : structure) (root : world M).
  Hypotheses (Checked : hints_checked G H alias ks names) (Given : describes G D) (Native : foreign_datatypes G = []) (BuiltIn : incl (built_in_constraints H) ks).
  Hypothesis Alias : forall d r, alias d = Some r -> forall v, in_datatype D d v <-> in_region D r v.
  Hypotheses (Rules : rule_statements H alias ks names = Some rules) (Stated : Forall (everywhere M) (statements G H ks names T rules)).
  Hypothesis Chained : forall chain s, In (chain, s) (chains G H ks) -> forall x y, walks M chain x y -> edge M s x y.

  Definition has_guard (x : world M) : Prop := is_guarded H = true -> valuation M guard_atom x.
  Hypothesis Root : has_guard root.

  Notation world_of a := (named M (person_nominal a)).
  Notation joined := (relation M (object_action top_property)).

  Lemma parts_stated :
    (forall c x, In (Throughout c) ks -> has_guard x -> true_at M (of_concept c) x) /\
    Forall (everywhere M) (flat_map (excluding person_leaf) (different_trees H)) /\ Forall (everywhere M) rules /\
    Forall (everywhere M) (naming_statements H names) /\ Forall (everywhere M) (guard_statements H) /\
    Forall (everywhere M) (all_value_statements G V definitions T).
  Proof.
    clear - Stated. pose proof (Forall_inv_tail Stated) as All. rewrite !Forall_app in All. destruct All as [Always ?]. split; auto. intros c x Listed Guard.
    assert (Holds : true_at M (confined H (has_reflexive ks) c) x) by (rewrite Forall_forall in Always; apply Always, in_choose; exists (Throughout c); auto).
    unfold confined, has_guard in *. destruct is_guarded, holds_bare; cbn [andb negb] in Holds; auto. rewrite true_implies in Holds. apply Holds, Guard. auto.
  Qed.

  Lemma guard_spreads : (forall a, In a (person_list H) -> has_guard (world_of a)) /\
    (forall c x, In c (class_list H) -> valuation M (class_atom c) x -> has_guard x) /\
    forall s x y, In (action_of s) (object_list H) -> has_guard x -> edge M (object_symbol s) x y -> has_guard y.
  Proof.
    clear - Stated. destruct parts_stated as (_ & _ & _ & _ & All & _). unfold guard_statements, has_guard in *. destruct is_guarded; [|easy].
    rewrite !Forall_app, !Forall_map, !Forall_forall in All. unfold everywhere, closed_along in All. setoid_rewrite true_implies in All.
    destruct All as (Persons & Classes & Forwards & Backwards). repeat split; intros; [eapply Persons|eapply Classes|]; simpl; eauto.
    apply NNPP. intros ?. destruct s as [r|r]; [apply (Forwards r ltac:(auto) x)|apply (Backwards r ltac:(auto) x)]; simpl; auto;
      apply at_least_1; exists y; auto.
  Qed.

  Lemma included chain s x y : In (Included chain s) ks -> walks M (map object_symbol chain) x y -> edge M (object_symbol s) x y.
  Proof. intros. eapply Chained; eauto. apply in_or_app. left. apply in_choose. exists (Included chain s). auto. Qed.

  Lemma top_stated : uses_top H = true ->
    (forall x, joined x x) /\ (forall x y, joined x y -> joined y x) /\ (forall x y z, joined x y -> joined y z -> joined x z) /\
    (forall r x y, In r (object_list H) -> relation M (object_action r) x y -> joined x y) /\
    forall h x, hub H = Some h -> has_guard x -> joined x (world_of h).
  Proof.
    intros Top. pose proof BuiltIn as All. unfold built_in_constraints in All. rewrite Top in All.
    apply incl_app_inv in All as [[First [Others Hub]%incl_app_inv]%incl_app_inv _]. repeat split.
    - intros x. apply (included [] top_symbol); [apply First|]; simpl; auto.
    - intros x y ?. apply (included [flip top_symbol] top_symbol); [apply First|]; simpl; eauto.
    - intros x y z ? ?. apply (included [top_symbol; top_symbol] top_symbol); [apply First|]; simpl; eauto.
    - intros r x y ? ?. destruct (Pos.eqb r top_property) eqn:E; [apply Pos.eqb_eq in E as <-; auto|].
      apply (included [Forward r] top_symbol); [|simpl; eauto]. apply Others, in_map_iff. exists r. rewrite filter_In, E. auto.
    - intros h x E Guard. rewrite E in Hub. pose proof (proj1 parts_stated _ x (Hub _ (or_introl eq_refl)) Guard) as Holds. apply true_some in Holds as (? & ? & <-). auto.
  Qed.

  Definition is_inside (x : world M) : Prop := has_guard x /\ (uses_top H = true -> joined root x).

  Lemma root_inside : is_inside root.
  Proof. split; auto. intros [? _]%top_stated. auto. Qed.

  Lemma person_inside a : In a (person_list H) -> is_inside (world_of a).
  Proof.
    intros Listed. apply guard_spreads in Listed as Guard. split; auto. intros Top. destruct (top_stated Top) as (_ & Back & Trans & _ & Hub).
    destruct (hub H) eqn:E; [eapply Trans; [|apply Back]; eauto|]. rewrite (hub_is_there _ _ _ _ _ Checked) in Listed; easy.
  Qed.

  Lemma stays_inside s x y : In (action_of s) (object_list H) -> is_inside x -> edge M (object_symbol s) x y -> is_inside y.
  Proof.
    intros ? [? Joined] Edge. split; [eapply guard_spreads; eauto|]. intros Top. destruct (top_stated Top) as (_ & Back & Trans & Under & _).
    apply (Trans _ x); auto. destruct s; [|apply Back]; eauto.
  Qed.

  Definition inner : Type := sig is_inside.
  Definition outer : inner -> world M := @proj1_sig _ _.

  Lemma outer_injective x y : outer x = outer y -> x = y.
  Proof. destruct x, y. simpl. intros <-. f_equal. apply proof_irrelevance. Qed.

  Definition nearest (w : world M) : inner :=
    match excluded_middle_informative (is_inside w) with left Inside => exist _ w Inside | right _ => exist _ root root_inside end.

  Lemma nearest_inside w : is_inside w -> outer (nearest w) = w.
  Proof. unfold nearest. destruct excluded_middle_informative; easy. Qed.

  Definition named_worlds : list (world M) := map (fun a => world_of a) (bound_names H names).

  Definition all_are_named : Prop := forall w, In w named_worlds -> valuation M named_atom w.

  Lemma named_if_present : is_invited H = false \/ true_at M (all_present H names) root -> all_are_named.
  Proof.
    intros [Plain|Present] ? (a & <- & Bound)%in_map_iff.
    - destruct parts_stated as (_ & _ & _ & [Each _]%Forall_app & _). rewrite Plain, Forall_map, Forall_forall in Each.
      apply (proj1 (true_implies _ _ _ _) (Each _ Bound (world_of a))). reflexivity.
    - unfold all_present in Present. rewrite true_and, all_in_map in Present. apply Present, true_some in Bound as (y & _ & <- & ? & _). auto.
  Qed.

  Lemma values_are_checked : parts_ok V definitions T (size_of named_worlds) = true.
  Proof. unfold named_worlds. rewrite size_map. apply Checked. Qed.

  Notation defined := (as_defined (definition_rank V) definitions D).

  Section Recovered.
    Variables (has_value : name -> world M -> data_value D -> Prop) (unknown_value : name -> data_value D).
    Hypothesis Values : are_all_values G V (part_list H) definitions D M named_worlds has_value unknown_value.

    Definition recovered : owl_interpretation D :=
      {| element := inner;
         individual_of a := nearest (world_of a~0);
         class_of c x := valuation M (class_atom c~0) (outer x);
         object_property r x y := r = top_property \/ In r (object_list H) /\ relation M (object_action r) (outer x) (outer y);
         data_property p x v := p = top_property \/ has_value p~0 (outer x) v;
         defined_datatype := defined;
         is_named x := all_are_named /\ exists a, In a names /\ x = nearest (world_of a) |}.

    Definition found : unknowns recovered :=
      Build_unknowns D recovered (fun x => valuation M (class_atom 1) (outer x)) (fun x => has_value 1 (outer x)) (fun k => nearest (world_of k~1)) unknown_value.

    Lemma person_found a : mem (person_set S) a = true -> outer (person_meant found a) = world_of a.
    Proof. intros Listed%in_names. destruct a; try (apply nearest_inside, person_inside, Listed). destruct (persons_have_kinds _ _ _ _ _ Checked Listed). Qed.

    Lemma data_found p x v : is_any_data V T p = true -> data_meant found p x v <-> has_value p (outer x) v.
    Proof. intros [->|(q & -> & ?)]%any_data_listed%(data_have_kinds _ _ _ _ _ Checked); simpl; tauto. Qed.

    Lemma edges_found s : is_object S s = true -> same_edges (I := recovered) M outer s.
    Proof.
      intros Listed%in_names. assert (Edge : forall x y, object_property recovered (action_of s) x y <-> relation M (object_action (action_of s)) (outer x) (outer y)).
      { intros [x X] [y Y]. simpl. split; auto. intros [E|[]]; auto. rewrite E in *. apply existsb_name in Listed. destruct (top_stated Listed) as (_ & Back & Trans & _).
        apply (Trans _ root); [apply Back, X|apply Y]; auto. }
      intros x w. split.
      - intros Step. exists (exist _ w (stays_inside _ _ _ Listed (proj2_sig x) Step)). split; auto. destruct s; apply Edge, Step.
      - intros (y & -> & Step). destruct s; apply Edge, Step.
    Qed.

    Lemma found_agrees c sign x : each_part (part_ok H T S) sign c = true -> carries sign (true_at M (of_concept c) (outer x)) (member found c x).
    Proof.
      intros Ok. apply (concept_agrees found M outer (part_ok H T S) (fun b => b)); auto using outer_injective. clear c sign x Ok.
      assert (Data : forall sign c x, any_part_ok V (part_list H) T sign c = true -> (data_member D defined M has_value unknown_value c (outer x) <-> member found c x) ->
        carries sign (true_at M (of_concept c) (outer x)) (member found c x)).
      { intros sign c x Ok E. apply (all_carry _ _ _ _ _ _ _ _ _ Values _ _ (outer x)) in Ok. destruct sign; unfold carries in *; tauto. }
      intros sign [c|a|c|cs|n s c|r|s r|n p t|p q|p k|k t|a c] Ok; cbn [part_agrees part_ok] in *; auto using edges_found;
        try (intros x; apply (Data _ _ _ Ok); apply listed_at_home in Ok; cbn [data_member member] in *); rewrite ?andb_true_iff in Ok.
      - intros x. apply carries_iff. destruct c; easy.
      - intros x. apply carries_iff. simpl. rewrite <- (person_found _ Ok). split; [apply outer_injective|congruence].
      - split; apply edges_found, Ok.
      - apply at_least_iff. intros v. rewrite data_found by apply Ok. reflexivity.
      - setoid_rewrite data_found; [reflexivity|apply Ok..].
      - symmetry. apply data_found, Ok.
      - reflexivity.
      - destruct Ok as [-> ?%person_found]. easy.
    Qed.

    Lemma named_is_bound x : has_rules H = true -> is_named recovered x -> exists a, In a (bound_names H names) /\ outer x = world_of a.
    Proof.
      intros E (_ & a & ? & ->). assert (In a (bound_names H names)) by (unfold bound_names; rewrite E; auto).
      exists a. split; auto. apply nearest_inside, person_inside, Checked. auto.
    Qed.

    Lemma links_hold u w : all_are_named -> has_link H = true -> In u named_worlds -> In w named_worlds -> exists z, relation M link_action u z /\ relation M link_action w z.
    Proof.
      destruct parts_stated as (_ & _ & _ & [_ Link]%Forall_app & _).
      intros Named E Hu Hw. unfold all_are_named, named_worlds in *. rewrite E in Link. destruct bound_names as [|first]; [easy|]. apply Forall_inv in Link.
      unfold everywhere in Link. setoid_rewrite true_implies in Link. setoid_rewrite true_some in Link.
      destruct (Link u (Named _ Hu)) as (? & ? & ->), (Link w (Named _ Hw)) as (? & ? & ->). eauto.
    Qed.

    Lemma instances_stated q p all who what : rule_instances H alias names q p = Some all -> Forall (everywhere M) all -> has_match recovered q who what ->
      exists fs, instances alias (has_link H) (starters H) (bound_names H names) q p = Some fs /\ (signed_atoms q <> [] -> all_are_named) /\
        (Forall (everywhere M) fs \/ signed_atoms q <> [] /\ exists k, plan_root p = k~1~0 /\ In (IndividualVariable k) (people_of q) /\
           forall f w, In f fs -> valuation M named_atom w -> true_at M f w).
    Proof.
      unfold rule_instances. destruct instances as [fs|]; [|discriminate]. intros E All [Named _]. exists fs. split; auto.
      pose proof named_if_present. destruct (is_invited H), (signed_atoms q); try (injection E as <-; split; auto; easy).
      destruct existsb eqn:Rooted; [injection E as <-|discriminate]. apply existsb_exists in Rooted as (k & Has%in_variables & ?%Pos.eqb_eq).
      split; [intros _; apply (Named _ Has)|]. right. split; [discriminate|]. exists k. repeat split; auto.
      rewrite Forall_map, Forall_forall in All. intros f w Listed. apply (true_implies M (gprop named_atom)), All, Listed.
    Qed.

    Lemma no_match q who what : In q (live_queries ks names) -> Forall (is_in_place (starters H) (bound_set S) found who) (body_ends q) -> ~ has_match recovered q who what.
    Proof.
      intros Live Placed Match. destruct (live_is_rule _ _ _ Live) as (body & head & _ & Query).
      destruct (proj1 (all_instances_hold (everywhere M) _ _ _ _ Rules) ltac:(apply parts_stated) _ Live) as (p & all & Planned & Guarded & Holding).
      destruct (instances_stated _ _ _ _ _ Guarded Holding Match) as (fs & Instances & Present & All), Match as [Named Atoms]. clear all Guarded Holding.
      apply (queries_ok _ _ _ _ _ Checked), andb_prop in Planned as [People Ok]. unfold instances in Instances. destruct within_list eqn:Grounded; [|discriminate].
      destruct (signed_atoms q) as [|first later] eqn:E in Instances; [injection Instances as <-; destruct All as [All|[]]; [apply (Forall_inv All root); exact I|auto]|].
      rewrite <- E in Instances. specialize (Present ltac:(congruence)). clear E first later.
      pose (at_ x := outer (argument_of recovered who x)).
      assert (Person : forall x, In x (people_of q) -> exists a, In a (bound_names H names) /\ at_ x = world_of a /\ forall b, x = TheIndividual b -> a = b~0).
      { intros x Hx. destruct (andb_prop _ _ (forallb_in People Hx)) as [Ruled Bound]. destruct x as [a|k].
        - apply in_names in Bound. exists a~0. repeat split; [auto|apply nearest_inside, person_inside, Checked, Bound|congruence]. 
        - destruct (named_is_bound _ Ruled (Named _ Hx)) as (a & ? & ?). exists a. easy. }
      assert (World : forall x, In x (people_of q) -> In (at_ x) named_worlds) by (intros x (a & ? & -> & _)%Person; apply in_map_iff; eauto).
      destruct (some_grounding (fun k a => at_ (IndividualVariable k) = world_of a) (tried (starters H) (bound_names H names) q p) (grounded p)) as (g & Grounding & Pins).
      { intros k (a & ? & ? & _)%(within_list_incl _ _ Grounded)%in_variables%Person. unfold tried. destruct tried_at as [i|]; [|eauto].
        destruct nth_error as [[x s]|] eqn:End; [|eauto]. destruct (Pos.eqb_spec (person x) k~1) as [->%(person_injective _ (IndividualVariable k))|]; [|eauto].
        apply nth_error_In, (proj1 (Forall_forall _ _) Placed) in End. unfold is_in_place, may_start in End. cbn [fst snd] in End.
        destruct (starters H s); [|eauto]. destruct End as (b & ? & Bound%in_names & Is). exists b. split; [apply filter_In; auto|].
        unfold at_. rewrite Is. apply person_found, in_names, Checked, Bound. }
      rewrite (grounding_found _ _ _ Grounding) in Ok. destruct (proj1 (traverse_in Instances) _ Grounding) as (denial & Rolls & Denied). destruct rolled_up as [f|] eqn:Roll; [injection Rolls as <-|discriminate].
      destruct (choice (fun v y => forall p x, source_of q v = Some (p, x) -> relation M (data_action p~0) (at_ x) y /\ stands_in_rule G V (part_list H) definitions D M named_worlds has_value p~0 y (what v)))
        as [stand_in Stands].
      { intros v. destruct (source_of q v) as [[r x]|] eqn:Source; [|exists root; discriminate]. pose proof (source_listed _ _ _ _ Source) as Edge.
        pose proof (forallb_in Ok Edge) as Data. unfold atom_ok in Data. cbn [snd] in Data. rewrite Source in Data. apply andb_prop in Data as [Data _].
        destruct (all_stand _ _ _ _ _ _ _ _ _ Values r~0 (at_ x) (what v)) as (y & ?); [|apply data_found, (Atoms _ Edge); auto|exists y; intros ? ? [= <- <-]; auto].
        apply World, (queries_are_closed _ _ _ _ Query Edge). simpl. auto. }
      pose (env v := match v with a~0~0 => at_ (TheIndividual a) | k~1~0 => at_ (IndividualVariable k) | v~1 => stand_in v | _ => root end).
      assert (Env : forall x, env (vertex_of x) = at_ x) by (intros []; reflexivity).
      assert (Vertex : forall v, In v~0 (query_vertices q) -> exists x, vertex_of x = v~0 /\ In x (people_of q)).
      { intros v [?%in_map_iff|(? & [=] & _)%in_map_iff]%in_app_iff. auto. }
      assert (Denial : true_at M (GNot f) (env (plan_root p))).
      { destruct All as [All|(_ & k & -> & Has%World%Present & All)]; [rewrite Forall_forall in All|]; apply All; auto. }
      apply Denial. apply (rolled_of_match _ _ _ _ _ (formulas_lawful M) _ _ _ _ env Roll); [split|].
      - intros [v|v|]; [easy| |easy]. intros (x & <- & Hx)%Vertex. rewrite Env. unfold identity_of. destruct x as [b|k]; cbn [pin query_graph vertex_of person].
        + destruct (Person _ Hx) as (a & _ & -> & Is). rewrite (Is b); easy.
        + destruct (g k) eqn:Pinned; [apply Pins, Pinned|apply Present, World, Hx].
      - intros ? ([sign a] & <- & Ha)%in_map_iff. pose proof (Atoms _ Ha) as Holds. pose proof (forallb_in Ok Ha) as Fine. unfold atom_ok in Fine.
        assert (Same : forall x y, at_ x = at_ y <-> argument_of recovered who x = argument_of recovered who y) by (split; [apply outer_injective|unfold at_; congruence]).
        destruct a as [c x|r v|r x y|r x v|x y|x y]; cbn [atom_fact fact_holds fst snd linked atom_holds] in *; rewrite ?Env.
        + apply (found_agrees _ _ (argument_of recovered who x)) in Fine. pose proof (lower_class_exact alias found Alias c (argument_of recovered who x)).
          fold (at_ x) in Fine. destruct sign; cbn [true_at signed carries negb] in *; tauto.
        + destruct (source_of q v) as [[]|] eqn:Source; [|discriminate]. apply (Stands _ _ _ Source) in Fine.
          pose proof (lower_range_exact alias (I := recovered) Alias (what v) r) as Range. change (passes ?t ?v) with (meets_test D defined t v) in Range.
          destruct sign; cbn [true_at signed env] in *; tauto.
        + pose proof (same_edge (I := recovered) M outer outer_injective r (argument_of recovered who x) (argument_of recovered who y) (edges_found _ Fine)).
          unfold at_. destruct sign; cbn [signed] in *; tauto.
        + destruct (source_of q v) as [[first owner]|] eqn:Source; [|discriminate]. destruct (Stands _ _ _ Source) as (Edge & _ & Shared).
          apply andb_prop in Fine as [Data Fine]. rewrite orb_true_iff, !andb_true_iff, !Pos.eqb_eq in Fine.
          destruct Fine as [[[-> ->] ->%person_injective]|[[[? ?] ?] Gathers]]; [apply Edge|].
          destruct (Shared ltac:(auto) r~0 (at_ x)) as [Out Back]; auto; [apply World, (queries_are_closed _ _ _ _ Query Ha); simpl; auto|].
          pose proof (data_found r~0 (argument_of recovered who x) (what v) Data) as Is. fold (at_ x) in Is. cbn [data_meant] in Is.
          destruct sign; cbn [signed orb edge data_symbol env] in *; tauto.
        + specialize (Same x y). destruct sign; cbn [signed negb] in *; tauto.
        + specialize (Same x y). destruct sign; cbn [signed negb] in *; tauto.
      - intros [|u|] [|v|] h; try discriminate. intros (x & <- & ?%World)%Vertex (y & <- & ?%World)%Vertex Link _. rewrite !Env. intros ?.
        destruct (links_hold (at_ x) (at_ y)) as (z & ? & ?); auto. apply true_some. exists z. split; auto. apply true_some. eauto.
    Qed.

    Lemma constraints_met k : In k ks -> nearly_meets (starters H) (bound_set S) found k.
    Proof.
      intros Listed. pose proof (constraints_ok _ _ _ _ _ Checked _ Listed) as Ok. destruct k as [c|chain s|p q|t r|members|body head]; cbn [nearly_meets meets constraint_ok] in *.
      - intros x. apply andb_prop in Ok as [Ok _]. apply (found_agrees _ _ _ Ok), parts_stated; auto. apply (proj2_sig x).
      - apply andb_prop in Ok as [Last Links]. intros x y Path. apply (same_edge (I := recovered) M outer outer_injective _ _ _ (edges_found _ Last)), (included _ _ _ _ Listed).
        clear Listed. revert x Path. induction chain as [|r chain IH]; cbn [chained walks map]; [congruence|]. apply andb_prop in Links as [First ?].
        intros x (z & ? & ?). exists (outer z). split; auto. apply (edges_found _ First). eauto.
      - destruct (included_are_data _ _ _ _ Ok) as [P Q].
        intros x v ?%(data_found _ _ _ P). apply (data_found _ _ _ Q). apply (all_included _ _ _ _ _ _ _ _ _ Values _ _ Ok); auto.
        intros u w ?. apply (Chained [data_symbol p~0] (data_symbol q~0)); [|simpl; eauto]. apply in_or_app. left. apply in_choose. exists (DataIncluded p q). auto.
      - intros v. apply (all_definitions_hold _ _ _ _ _ _ _ values_are_checked), in_choose. exists (Defines t r). auto.
      - assert (Tree : In members (differences_among ks)) by (apply in_choose; exists (AllDiffer members); auto).
        rewrite <- (trees_listed _ _ _ _ _ Checked) in Tree. apply in_map_iff in Tree as (t & <- & Tree).
        destruct parts_stated as (_ & Trees%Forall_flat_map & _). rewrite Forall_forall in Trees. specialize (Trees _ Tree).
        assert (Apart : forall w, leaves_apart person_leaf M w t) by (intros w; apply stated_means; revert Trees; apply Forall_impl; auto).
        apply pairwise_forall in Apart. cbn [satisfies]. revert Ok Apart. generalize (leaves_of t). induction l as [|a l IH]; cbn [pairwise forallb]; auto.
        intros [A Later]%andb_prop [First ?]. split; auto. intros b Hb E%(f_equal outer).
        rewrite (person_found _ A : outer (individual_of recovered a) = _), (person_found _ (forallb_in Later Hb) : outer (individual_of recovered b) = _) in E.
        apply (First _ Hb (world_of a~0)). easy.
      - intros q who what Query Placed Match. apply (no_match q who what); auto. apply filter_In. split; [apply in_flat_map; eauto|].
        destruct variables_among as [|k] eqn:E; [case names; auto|]. destruct (proj1 Match k) as (_ & a & Some & _); [apply in_variables; rewrite E; simpl; auto|].
        clear - Some. destruct names; easy.
    Qed.

    Lemma built_in_found : has_built_in_properties recovered.
    Proof.
      pose proof BuiltIn as All. apply incl_app_inv in All as [_ [Object Data]%incl_app_inv]. repeat split; try (left; reflexivity).
      - intros x y Edge. pose proof Edge as [[=]|[Listed%existsb_name _]]. unfold is_among in Object. rewrite Listed in Object.
        apply (constraints_met _ (Object _ (or_introl eq_refl)) x), (member_some found _ (CAnd [])). exists y. easy.
      - intros x v Edge. pose proof Edge as [[=]|Listed%(all_listed _ _ _ _ _ _ _ _ _ Values)%any_data_listed%existsb_name]. unfold is_among in Data. rewrite Listed in Data.
        apply (constraints_met _ (Data _ (or_introl eq_refl)) x), (member_value found _ (VAnd [])). exists v. easy.
    Qed.
  End Recovered.

  Theorem recovery sought : each_part (part_ok H T S) true sought = true -> all_survive alias (starters H) (bound_set S) ks sought = true ->
    true_at M (of_concept sought) root -> exists (I : owl_interpretation D) (U : unknowns I) x,
    has_built_in_properties I /\ (forall k, In k ks -> meets U k) /\
    (is_invited H = false \/ true_at M (all_present H names) root -> forall a, In a names -> a <> 1 -> is_named I (person_meant U a)) /\
    member U sought x /\ (forall c, valuation M (class_atom c~0) root <-> class_of I c x) /\ forall a, root = world_of a~0 -> x = individual_of I a.
  Proof.
    intros Ok Survive Holds. destruct (all_values_exist _ _ _ _ _ _ _ Given Native values_are_checked) as (has_value & unknown_value & Values);
      [apply parts_stated|intros chain s ?; apply Chained, in_or_app; auto|].
    destruct (trimming _ _ _ (found has_value unknown_value) Alias _ _ Survive (built_in_found _ _ Values) (constraints_met _ _ Values)) as (? & ? & Keeps).
    eexists _, (kept (starters H) (bound_set S) (found has_value unknown_value)), (nearest root). pose proof (nearest_inside _ root_inside) as Is.
    do 2 (split; [assumption|]). repeat apply conj.
    - intros ?%named_if_present a ? ?. split; auto. exists a. destruct a; easy.
    - apply Keeps, (found_agrees _ _ Values _ _ _ Ok). rewrite Is. auto.
    - simpl. rewrite Is. reflexivity.
    - simpl. congruence.
  Qed.
End Recovery.
