(** * Each model of an ontology's constraints is part of a model of its problem

    The worlds are the individuals, and a copy of them for each data value. One world of that copy stands for the value. *)

From Coq Require Import ClassicalEpsilon.
From Cpdl Require Import Basics Map Terms Graded Rolling Owl Concepts Lowering Conclusions Cardinals Transfer Exclusions.
From Cpdl Require Import ValueStatements Parts Queries Statements ValueWorlds.
Local Open Scope positive_scope.

(** No rule has a match whose variables are among these individuals. *)
Definition rules_bind {D} (I : owl_interpretation D) (ks : list owl_constraint) (counted : element I -> Prop) : Prop :=
  forall q who what, In q (flat_map queries ks) -> (forall k, In (IndividualVariable k) (people_of q) -> counted (who k)) ->
    ~ forall a, In a (signed_atoms q) -> signed (fst a) (atom_holds I who what (snd a)).

Section Embedding.
  Variables (G : value_regions) (H : owl_hints) (alias : name -> option name) (ks : list owl_constraint) (names : list name).
  Notation V := (of_values H).
  Notation T := (parts_of G V (part_list H) (definitions_among ks)).
  Notation ok := (part_ok H T (sets_of H names)).
  Context {D} {I : owl_interpretation D} (U : unknowns I) (x0 : element I).
  Hypotheses (Checked : hints_checked G H alias ks names) (Given : describes G D) (Meets : forall k, In k ks -> meets U k).
  Hypothesis Alias : forall d r, alias d = Some r -> forall v, in_datatype D d v <-> in_region D r v.
  (** Those that count as named. *)
  Variable counted : element I -> Prop.
  Definition all_count : Prop := forall a, In a (bound_names H names) -> counted (person_meant U a).
  Hypotheses (Bind : rules_bind I ks counted) (Named : is_invited H = false \/ (exists x, counted x) -> all_count).

  Section Copies.
    Variables (C : Type) (main : C) (slot : data_value D -> C) (value_at : C * element I -> data_value D) (spare : name -> data_value D).

    Definition of_value (v : data_value D) : C * element I := (slot v, x0).

    Hypothesis Alone : has_data (part_list H) = false -> forall c, c = main.
    Hypothesis Reads : has_data (part_list H) = true -> forall v, value_at (of_value v) = v.
    Hypothesis OneWorld : forall w r, in_region D r (value_at w) -> w = of_value (value_at w).
    Hypothesis Single : forall w, In (value_at w) (map (literal_value D) (single_literals V)) -> w = of_value (value_at w).
    Hypothesis Spares : names_spares V D spare.

    Definition is_active (c : C) : Prop := c = main \/ value_mode H = AreCopies.

    Definition place (o : name) : C * element I :=
      match o with
      | a~0~0 => (main, person_meant U a) | k~0~1 => of_value (unknown U k) | l~1~0 => of_value (literal_value D l) | k~1~1 => of_value (spare k)
      | _ => (main, x0)
      end.

    Definition plain_atom (p : name) (w : C * element I) : Prop :=
      let has := value_has D (defined_datatype I) (value_at w) in
      match p with
      | c~0~0~0 => is_active (fst w) /\ class_meant U c (snd w)
      | n~0~0~1 => has OfDatatype n | n~0~1~0 => has OfRegion n | n~0~1~1 => has OfLiteral n | n~1~0~0 => has OfDefinition n
      | _~1~1~0 => True
      | 2 => fst w = main /\ counted (snd w)
      | 3 => fst w = main
      | _ => False
      end.

    Definition any_atom (p : name) (w : C * element I) : Prop :=
      match p with
      | g~1~0~1 => exists a, In a (group_members V g) /\ match a with Proposition p => plain_atom p w | Nominal o => w = place o end
      | _ => plain_atom p w
      end.

    Definition loops_when_bare (s : symbol) : Prop := has_reflexive ks = true /\ forall x, related I s x x.

    Definition object_edge (s : symbol) (w u : C * element I) : Prop :=
      fst w = fst u /\ (is_active (fst w) /\ related I s (snd w) (snd u) \/ ~ is_active (fst w) /\ snd w = snd u /\ loops_when_bare s).

    Definition any_edge (a : name) (w u : C * element I) : Prop :=
      match a with
      | r~0~0 => object_edge (Forward r) w u
      | p~0~1 => is_active (fst w) /\ exists v, u = of_value v /\ data_meant U p (snd w) v
      | _ => True
      end.

    Definition copies : structure := {| world := C * element I; valuation := any_atom; named := place; relation := any_edge |}.

    Lemma edge_is s w u : edge copies (object_symbol s) w u <-> object_edge s w u.
    Proof. destruct s; [reflexivity|]. simpl. unfold object_edge, loops_when_bare. simpl. split; intros [E ?]; rewrite E in *; intuition. Qed.

    Lemma active_edges c s : is_active c -> same_edges (I := I) copies (pair c) s.
    Proof.
      intros ? x [d y]. rewrite edge_is. unfold object_edge. simpl.
      split; [intros [<- [[]|[]]]; [eauto|tauto]|intros (? & [= -> ->] & ?); auto].
    Qed.

    Lemma atoms_read k n w : valuation copies (value_atom k n) w <-> value_has D (defined_datatype I) (value_at w) k n.
    Proof. destruct k; reflexivity. Qed.

    Lemma test_at t v : has_data (part_list H) = true -> true_at copies (of_test t) (of_value v) <-> passes (I := I) t v.
    Proof. intros Data. rewrite (test_reads D copies _ _ atoms_read), (Reads Data). reflexivity. Qed.

    Lemma values_differ v u : has_data (part_list H) = true -> of_value v = of_value u -> v = u.
    Proof. intros Data E. rewrite <- (Reads Data v), E. auto. Qed.

    Lemma data_agrees c k x : has_data (part_list H) = true -> is_active c -> match k with CData _ _ _ | CShares _ _ | CHolds _ _ | CValue _ _ => True | _ => False end ->
      true_at copies (of_concept k) (c, x) <-> member U k x.
    Proof.
      intros Data Active. destruct k; intros []; cbn [of_concept member]; rewrite ?true_some.
      - split.
        + apply (at_least_along (fun w v => w = of_value v)); [|congruence]. intros w [(_ & v & -> & ?) ?%test_at]; eauto.
        + apply (at_least_along (fun v w => w = of_value v)); [|intros; subst; auto using values_differ].
          intros v [? ?%test_at]; auto. exists (of_value v). simpl. eauto 6.
      - simpl. split; [intros (? & (_ & v & -> & ?) & _ & ? & <-%values_differ & ?)|intros (v & ? & ?); exists (of_value v); repeat split]; eauto.
      - simpl. split; [intros (? & (_ & v & -> & ?) & <-%values_differ)|]; eauto 7.
      - simpl. rewrite <- test_at by auto. split; [intros (? & _ & -> & ? & _)|]; eauto.
    Qed.

    Lemma listed_data p : is_any_data V T p = true -> has_data (part_list H) = true.
    Proof. intros Listed%any_data_listed. unfold has_data. destruct all_data; easy. Qed.

    Lemma main_agrees c sign x : each_part ok sign c = true -> carries (negb sign) (true_at copies (of_concept c) (main, x)) (member U c x).
    Proof.
      assert (Active : is_active main) by (left; auto).
      intros Ok. apply (concept_agrees U copies (pair main) ok negb); auto; [congruence|]. clear c sign x Ok.
      intros sign [] Ok; cbn [part_agrees]; auto using active_edges; try (intros x; apply carries_iff).
      3-6: apply data_agrees; auto; apply (andb_prop _ _ Ok).
      all: simpl; intuition congruence.
    Qed.

    Lemma copy_holds d c x : has_data (part_list H) = true -> is_active d -> d <> main -> holds_in_copies c = true -> member U c x -> true_at copies (of_concept c) (d, x).
    Proof.
      intros Data Active Other [Assertions|Nameless]%orb_prop.
      - assert (One : forall c, is_assertion c = true -> true_at copies (of_concept c) (d, x)).
        { intros [| |[| | |[|[]]| | | | | | | |]| | | | | | | | |]; try discriminate. simpl. intros _ [[=] _]. auto. }
        destruct c; auto. intros _. apply true_and, all_in_map. intros. apply One, (forallb_in Assertions). auto.
      - apply (concept_agrees U copies (pair d) is_nameless negb) with (sign := true); auto; [congruence|].
        intros sign [] Ok; try discriminate; cbn [part_agrees]; auto using active_edges; intros y; apply carries_iff; [simpl; tauto|apply data_agrees; auto..].
    Qed.

    Lemma bare_agrees w : ~ is_active (fst w) -> forall c b, when_bare (if has_reflexive ks then None else Some false) c = Some b ->
      signed b (true_at copies (of_concept c) w).
    Proof.
      intros Bare. set (loops := if has_reflexive ks then None else Some false).
      assert (Edge : forall s u, edge copies (object_symbol s) w u -> u = w /\ loops = None).
      { intros s u [? [[]|(_ & ? & E & _)]]%edge_is; [tauto|]. unfold loops. rewrite E. destruct w, u. simpl in *. subst. auto. }
      assert (Never : forall a b, and3 loops a = Some b -> b = false /\ (loops = None -> a = Some false)).
      { unfold loops. destruct has_reflexive; intros [[]|] ? [= <-]; easy. }
      assert (Loops : forall b, loops = Some b -> b = false) by (unfold loops; destruct has_reflexive; congruence).
      assert (NoData : forall n p f, ~ true_at copies (GLeast n (data_symbol p) f) w).
      { intros n p f (? & [] & _)%at_least_some; [tauto|lia]. }
      fix IH 1. intros [c|a|c|cs|n s c|r|s r|n p t|p q|p k|k t|a c] b; [clear IH|clear IH|specialize (IH c)| |specialize (IH c)|clear IH..];
        cbn [when_bare of_concept]; try discriminate.
      - intros [= <-] []. auto.
      - intros [= <-] ->. apply Bare. left. auto.
      - destruct when_bare as [[]|]; intros [= <-]; specialize (IH _ eq_refl); simpl in *; auto.
      - revert b. induction cs as [|c cs Later]; [intros ? [= <-]; exact Logic.I|]. specialize (IH c). cbn [map fold_right].
        destruct (when_bare loops c) as [[]|], (fold_right and3 _ _) as [[]|]; intros ? [= <-];
          try specialize (IH _ eq_refl); try specialize (Later _ eq_refl); simpl in *; tauto.
      - assert (Few : (2 <= Npos n)%N -> ~ true_at copies (GLeast n (object_symbol s) (of_concept c)) w).
        { intros Two Many. apply (at_most_of_list (fun y => edge copies (object_symbol s) w y /\ true_at copies (of_concept c) y) 1 [w]); try easy.
          - intros y [[-> _]%Edge _]. simpl. auto.
          - apply (at_least_fewer _ _ _ Many Two). }
        destruct n; [intros [= <-]; apply Few; lia..|]. intros [-> Inner]%Never (u & [-> E%Inner%IH]%Edge & ?)%true_some. auto.
      - intros E. rewrite (Loops _ E). intros []%(Edge (Forward r)). congruence.
      - intros E. rewrite (Loops _ E). intros (? & []%Edge & _). congruence.
      - destruct n; [intros [= <-]..|intros [-> _]%Never]; apply NoData.
      - intros ->%Loops (? & [] & _). auto.
    Qed.

    Lemma confined_holds c : In (Throughout c) ks -> everywhere copies (confined H (has_reflexive ks) c).
    Proof.
      intros Listed [d x]. pose proof (Meets _ Listed x) as Member. apply (constraints_ok _ _ _ _ _ Checked), andb_prop in Listed as [Ok Suits].
      apply (main_agrees _ _ x) in Ok. specialize (Ok Member). unfold confined. cases (d = main).
      { subst. destruct andb; rewrite ?true_implies; auto. }
      unfold suits_values in Suits. destruct (has_data (part_list H)) eqn:Data in Suits; [|destruct H0; auto].
      assert (Bare : value_mode H <> AreCopies -> holds_bare (has_reflexive ks) c = true -> true_at copies (of_concept c) (d, x)).
      { unfold holds_bare. intros ? E. destruct when_bare eqn:Found; [subst|discriminate]. apply (bare_agrees (d, x)) in Found; auto. intros []; auto. }
      unfold is_guarded. destruct (value_mode H) eqn:Mode in Suits |- *; cbn [andb].
      - apply copy_holds; auto. right. auto.
      - apply Bare; auto. congruence.
      - destruct holds_bare; [apply Bare; congruence|apply true_implies; easy].
    Qed.

    Lemma chains_hold chain s : In (chain, s) (chains G H ks) -> forall w u, walks copies chain w u -> edge copies s w u.
    Proof.
      intros [(k & Listed & E)%in_choose|Any]%in_app_iff.
      2: { unfold value_chains in Any. destruct existsb; [|easy]. apply in_map_iff in Any as (? & [= _ <-] & _). easy. }
      pose proof (Meets _ Listed) as Holds. destruct k as [|path r|p q| | |]; try discriminate; injection E as <- <-; simpl in Holds.
      2: { intros w u (? & (? & v & -> & ?) & <-). simpl in *. eauto. }
      intros w u Walk. apply edge_is. assert (Along : fst w = fst u /\
        (is_active (fst w) /\ chained I path (snd w) (snd u) \/ ~ is_active (fst w) /\ snd w = snd u /\ (path = [] \/ has_reflexive ks = true) /\ forall x, chained I path x x)).
      { clear Listed Holds. revert w Walk. induction path as [|s path IH]; simpl; intros w; [intros <-; cases (is_active (fst w)); auto 7|].
        unfold loops_when_bare. intros (z & [E Step]%edge_is & [? Later]%IH). rewrite <- E in *. split; auto.
        destruct Step as [[]|(? & -> & [])], Later as [[]|(? & ? & ? & ?)]; try tauto; eauto 9. }
      destruct Along as [? [[]|(? & ? & Empty & ?)]]; split; auto. right. repeat split; auto. destruct Empty as [->|]; auto. apply existsb_exists. eauto.
    Qed.

    Lemma no_instance q p fs w : all_count \/ signed_atoms q = [] -> In (q, p) (combine (live_queries ks names) (rule_plans H)) ->
      instances alias (has_link H) (starters H) (bound_names H names) q p = Some fs -> Forall (fun f => true_at copies f w) fs.
    Proof.
      intros Count Live. destruct (live_is_rule _ _ _ (in_combine_l _ _ _ _ Live)) as (body & head & Listed & Query). apply (queries_ok _ _ _ _ _ Checked), andb_prop in Live as [_ Ok].
      pose proof (fun who what => Bind q who what (proj2 (in_flat_map _ _ _) (ex_intro _ _ (conj Listed Query)))) as NoMatch. unfold instances. destruct within_list; [|discriminate].
      destruct (signed_atoms q) as [|first later] eqn:Atoms in |- *.
      { exfalso. unfold queries in Query. destruct head; [destruct Query as [<-|[]]|apply in_map_iff in Query as (? & <- & _)];
          destruct body; try easy. apply (NoMatch (guest U) (unknown U)); easy. }
      destruct Count as [Count|]; [|congruence]. rewrite <- Atoms. clear Atoms first later. intros [_ Back]%traverse_in. apply Forall_forall. intros ? (g & Rolls & Grounding)%Back.
      destruct rolled_up as [f|] eqn:Roll; [injection Rolls as <-|discriminate]. intros Holds. rewrite (grounding_found _ _ _ Grounding) in Ok.
      destruct (match_of_rolled _ _ _ _ _ (formulas_lawful copies) _ _ _ _ _ Roll Holds) as (env & [Who Facts] & _).
      pose (who k := snd (env k~1~0)). pose (what v := value_at (env v~1)).
      assert (Person : forall x, In x (people_of q) -> env (vertex_of x) = (main, argument_of I who x) /\ forall k, x = IndividualVariable k -> counted (who k)).
      { intros x Hx. specialize (Who (vertex_of x) ltac:(apply in_or_app; auto using in_map)). destruct x as [|k]; [easy|].
        unfold identity_of, vertex_of, who in *. simpl in *. destruct (g k) eqn:Pinned; simpl in Who.
        - split; [|intros ? [= <-]]; rewrite Who; simpl; auto. eapply Count, tried_within, groundings_within; eauto.
        - destruct Who. split; [destruct (env k~1~0); simpl in *|]; congruence. }
      assert (Fact : forall a, In a (signed_atoms q) -> fact_holds (true_at copies) (edge copies) env (atom_fact alias a)) by (intros; apply Facts, in_map; auto).
      assert (Value : forall v, source_of q v <> None -> has_data (part_list H) = true /\ env v~1 = of_value (what v)).
      { intros v Some. destruct source_of as [[first x]|] eqn:Source; [|easy]. pose proof (source_listed _ _ _ _ Source) as Edge.
        pose proof (forallb_in Ok Edge) as Data. unfold atom_ok in Data. cbn [snd] in Data. rewrite Source in Data. apply andb_prop in Data as [Data%listed_data _].
        apply Fact in Edge as (_ & u & E & _). unfold what. rewrite E, Reads; auto. }
      apply (NoMatch who what); [intros k [_ ?]%Person; auto|]. intros [sign a] Ha.
      assert (At : forall x, In x (arguments a) -> env (vertex_of x) = (main, argument_of I who x)) by (intros; eapply Person, queries_are_closed; eauto).
      specialize (Fact _ Ha). apply (forallb_in Ok) in Ha. unfold atom_ok in Ha. assert (Active : is_active main) by (left; auto).
      destruct a; cbn [atom_fact fact_holds fst snd linked atom_holds] in *; rewrite ?At in Fact by (simpl; auto).
      - apply (main_agrees _ _ (argument_of I who x)) in Ha. pose proof (lower_class_exact alias U Alias c (argument_of I who x)). destruct sign; simpl in *; tauto.
      - destruct (Value v) as [Data E]; [destruct source_of; easy|]. rewrite E in Fact. pose proof (test_at (lower_range alias r) (what v) Data) as Test.
        rewrite (lower_range_exact alias Alias) in Test. destruct sign; simpl in *; tauto.
      - pose proof (same_edge copies (pair main) ltac:(congruence) r (argument_of I who x) (argument_of I who y) (active_edges _ _ Active)). destruct sign; simpl in *; tauto.
      - destruct (Value v) as [Data E]; [destruct source_of; easy|]. rewrite E in Fact. destruct sign; simpl in *; [|intros ?; apply Fact; eauto].
        destruct Fact as (_ & ? & <-%values_differ & ?); auto.
      - destruct sign; simpl in *; congruence.
      - destruct sign; simpl in *; congruence.
    Qed.

    Lemma groups_read (leaf : name -> atom) w g ns : (forall n, match leaf n with Proposition p => any_atom p w = plain_atom p w | _ => True end) ->
      group_members V g = map leaf ns -> valuation copies (group_atom g) w <-> exists n, In n ns /\ has copies (leaf n) w.
    Proof.
      intros Plain E. simpl. rewrite E, some_in_map.
      split; intros (n & ? & Has); exists n; specialize (Plain n); destruct (leaf n); simpl in *; split; congruence.
    Qed.

    Lemma copies_satisfy rules : rule_statements H alias ks names = Some rules -> Forall (everywhere copies) (statements G H ks names T rules).
    Proof.
      intros Rules. enough (All : forall w, Forall (fun f => true_at copies f w) (statements G H ks names T rules)).
      { apply Forall_forall. intros f Hf w. revert f Hf. apply Forall_forall, All. }
      intros w. unfold statements. constructor; [exact Logic.I|]. rewrite !Forall_app. repeat split.
      - apply Forall_forall. intros ? ([] & ? & [= <-])%in_choose. apply confined_holds. auto.
      - apply Forall_flat_map, Forall_forall. intros t Ht.
        apply (apart_stated person_leaf _ _ (group_members V)); [intros; apply groups_read; easy|apply Checked, Ht|].
        apply (in_map leaves_of) in Ht. rewrite (trees_listed _ _ _ _ _ Checked) in Ht. apply in_choose in Ht as ([] & Differ%Meets & [= ->]).
        unfold leaves_apart. simpl in *. rewrite pairwise_pairs in *. intros p ?%Differ []. congruence.
      - apply (all_instances_hold _ _ _ _ _ Rules). intros q p fs Live. unfold rule_instances. destruct instances as [all|] eqn:E; [|discriminate].
        pose proof (fun Count => no_instance q p all w Count Live E) as Holds. destruct (is_invited H) eqn:Invited in |- *; [|intros [= <-]; auto].
        destruct (signed_atoms q) eqn:Atoms in |- *; [intros [= <-]; auto|]. destruct existsb; intros [= <-]. apply Forall_map, Forall_forall. intros f Has.
        apply true_implies. intros [_ ?]. revert f Has. apply Forall_forall, Holds. eauto.
      - apply Forall_app. split.
        + destruct (is_invited H) eqn:Invited in |- *; auto. apply Forall_map, Forall_forall. intros a ?. apply true_implies. intros ->. split; auto. apply Named; auto.
        + destruct bound_names as [|first], (has_link H); constructor; auto. apply true_implies. intros _. apply true_some. simpl. eauto.
      - unfold guard_statements, is_guarded. destruct (value_mode H) eqn:Mode in |- *; auto.
        assert (Closed : forall s, true_at copies (closed_along s) w).
        { intros s. apply true_implies. intros E (u & [? _]%edge_is & N)%true_some. simpl in E, N. congruence. }
        rewrite !Forall_app, !Forall_map, !Forall_forall. repeat split; auto; intros ? _; apply true_implies; [intros ->|intros [[] _]]; simpl; congruence.
      - unfold all_value_statements. rewrite !Forall_app, !Forall_map, !Forall_flat_map. repeat split; apply Forall_forall.
        + intros [t r] ([] & Holds%Meets & [= -> ->])%in_choose. rewrite true_iff, (test_reads D copies _ _ atoms_read). apply Holds.
        + intros [d ls] ?. apply Forall_map, Forall_forall. intros l ?. apply true_implies. simpl. intros ->. apply (foreign_literals_lie _ _ Given d ls); auto.
        + intros l ?. apply true_implies. simpl. intros E. rewrite <- E. apply Single. rewrite E. apply in_map. auto.
        + intros q [[]|[i E]]%in_values. pose proof (part_checked _ _ _ _ _ _ _ (values_passed _ _ _ _ _ Checked) E) as Own.
          apply parts_are_made in E as (P & own & ? & -> & Cuts%(all_cut _ _ Given) & _).
          apply (value_statements_hold _ _ _ _ _ D Cuts Own copies (defined_datatype I) of_value value_at) with (spare := spare); auto using atoms_read; [|easy].
          intros k u g ns. apply (groups_read (fun n => Proposition (value_atom k n))). destruct k; reflexivity.
    Qed.
  End Copies.

  Theorem embedding rules : rule_statements H alias ks names = Some rules -> exists M (w : world M),
    Forall (everywhere M) (statements G H ks names T rules) /\
    (forall chain s, In (chain, s) (chains G H ks) -> forall x y, walks M chain x y -> edge M s x y) /\
    (forall c, each_part ok true c = true -> member U c x0 -> true_at M (of_concept c) w) /\
    valuation M guard_atom w /\ (all_count -> true_at M (all_present H names) w) /\
    (forall c, valuation M (class_atom c~0) w <-> class_of I c x0) /\ forall a, x0 = individual_of I a -> w = named M (person_nominal a~0).
  Proof.
    intros Rules. destruct (spare_values V D) as [spare Spares].
    destruct (at_least_some _ _ (at_least_without _ _ (map (literal_value D) (single_literals V)) (has_others _ _ Given))) as (outside & Outside & Unlisted).
    { pose proof (values_passed _ _ _ _ _ Checked) as [[[Few%N.ltb_lt _]%andb_prop _]%andb_prop _]%andb_prop. rewrite size_map. lia. }
    assert (exists C (main : C) slot value_at, (has_data (part_list H) = false -> forall c, c = main) /\ (has_data (part_list H) = true -> forall v, value_at (of_value C slot v) = v) /\
      forall w, value_at w = outside \/ w = of_value C slot (value_at w)) as (C & main & slot & value_at & Alone & Reads & OneWorld).
    { destruct (has_data (part_list H)); [|exists unit, tt, (fun _ => tt), (fun _ => outside); repeat split; [intros _ []|..]; auto; congruence].
      exists (option (data_value D)), None, Some.
      exists (fun w => match w with (Some v, x) => if excluded_middle_informative (x = x0) then v else outside | _ => outside end). unfold of_value.
      repeat split; [discriminate|intros _ v|intros [[v|] x]]; try destruct excluded_middle_informative; subst; auto; congruence. }
    exists (copies C main slot value_at spare), (main, x0). repeat apply conj.
    - apply copies_satisfy; auto; intros w; (destruct (OneWorld w) as [->|]; [|auto]); [intros r []%Outside|easy].
    - apply chains_hold; auto.
    - intros c Ok Member. apply (main_agrees C main slot value_at spare Reads _ _ x0) in Ok. apply Ok, Member.
    - reflexivity.
    - intros Count. apply true_and, all_in_map. intros a ?. apply true_some. exists (main, person_meant U a). simpl. auto 6.
    - intros c. simpl. unfold is_active. tauto.
    - intros a E. simpl. congruence.
  Qed.
End Embedding.
