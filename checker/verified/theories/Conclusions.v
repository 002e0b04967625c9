(** * A conclusion as concepts that hold of every individual exactly if it is true

    As `formats/src/owl/problem/conclusion.rs`. *)

From Cpdl Require Import Basics Terms Graded Rolling Owl Concepts Lowering.
Local Open Scope positive_scope.

Definition variables_among (xs : list argument) : list name :=
  choose (fun x => match x with IndividualVariable k => Some k | _ => None end) xs.

Lemma in_variables xs k : In k (variables_among xs) <-> In (IndividualVariable k) xs.
Proof. unfold variables_among. rewrite in_choose. split; [intros ([] & ? & [= ->])|]; eauto. Qed.

Definition variables_of (k : owl_constraint) : list name :=
  match k with Rule body head => variables_among (flat_map arguments (body ++ head)) | _ => [] end.

Definition somewhere : concept -> concept := CLeast 1 (Forward top_property).

Definition of_concepts : connectives concept :=
  {| conjunction := CAnd; negation := CNot; along := CLeast 1; name_of := COne; anywhere := somewhere |}.

Section Claims.
  Variable alias : name -> option name.

  (** An atom or its negation, with a name of which nothing is known for each variable. *)
  Definition sighting (sign : bool) (a : rule_atom) : concept :=
    let seen x c := CAt (person x) (if sign then c else CNot c) in
    match a with
    | ClassAtom c x => seen x (lower_class alias c)
    | DataRangeAtom r v => CValue v (if sign then lower_range alias r else VNot (lower_range alias r))
    | ObjectPropertyAtom r x y => seen x (CLeast 1 r (COne (person y)))
    | DataPropertyAtom p x v => seen x (CHolds p~0 v)
    | SameIndividualAtom x y => seen x (COne (person y))
    | DifferentIndividualsAtom x y => seen x (CNot (COne (person y)))
    end.

  Definition frozen (body head : list rule_atom) : concept :=
    CNot (CAnd (map (sighting true) body ++ if head then [] else [cany (map (sighting false) head)])).

  Definition claims (k : owl_constraint) : list concept :=
    match k with
    | Throughout c => [c]
    | Included chain s => [cimplies (fold_right (CLeast 1) (CClass 1) chain) (CLeast 1 s (CClass 1))]
    | DataIncluded p q => [cimplies (CHolds p~0 1) (CHolds q~0 1)]
    | Defines t r => [CNot (CData 1 1 (VNot (viff (VAtom OfDefinition t) r)))]
    | AllDiffer members => all_apart (map (fun a => COne a~0) members)
    | Rule body head => [frozen body head]
    end.

  Definition assertion_fact (a : rule_atom) : option (graph_fact concept) :=
    match a with
    | ClassAtom c x => Some (HoldsAt (person x) (lower_class alias c))
    | ObjectPropertyAtom r x y => Some (Links true (Some r) (person x) (person y))
    | _ => None
    end.

  Definition assertion_graph (atoms : list rule_atom) (facts : list (graph_fact concept)) : fact_graph concept :=
    {| vertices := map person (flat_map arguments atoms); graph_facts := facts;
       pin v := match v with _~0 => Some v | _ => None end; unpinned _ := CAnd []; can_jump _ := true |}.

  Definition anonymous_claims (atoms : list rule_atom) (root : name) (p : roll_plan) : option (list concept) :=
    if atoms then Some [] else
    do facts <- traverse assertion_fact atoms; do tree <- rolled_up of_concepts (assertion_graph atoms facts) root p Rolled;
    Some [match root with _~0 => cimplies (COne root) tree | _ => somewhere tree end].

  Context {D : datatype_map} {I : owl_interpretation D}.
  Hypothesis Alias : forall d r, alias d = Some r -> forall v, in_datatype D d v <-> in_region D r v.
  Implicit Type U : unknowns I.

  Lemma person_is U x : person_meant U (person x) = argument_of I (guest U) x.
  Proof. destruct x; reflexivity. Qed.

  Lemma sighting_means U sign a x : member U (sighting sign a) x <-> signed sign (atom_holds I (guest U) (unknown U) a).
  Proof.
    assert (Seen : forall y c P, (member U c (argument_of I (guest U) y) <-> P) -> member U (CAt (person y) (if sign then c else CNot c)) x <-> signed sign P).
    { intros y c P E. rewrite <- person_is in E. destruct sign; simpl; tauto. }
    destruct a; try apply Seen; cbn [atom_holds]; try (simpl; rewrite ?person_is; reflexivity).
    - apply lower_class_exact, Alias.
    - pose proof (lower_range_exact alias (I := I) Alias (unknown U v) r) as E. unfold passes in E. destruct sign; simpl; unfold passes; simpl; tauto.
    - rewrite member_some. simpl. rewrite person_is. split; [intros (? & ? & <-)|]; eauto.
  Qed.

  Lemma frozen_means U body head x : let holds := atom_holds I (guest U) (unknown U) in
    member U (frozen body head) x <-> ((forall a, In a body -> holds a) -> head <> [] /\ forall a, In a head -> holds a).
  Proof.
    intros holds. unfold frozen. rewrite member_not, member_and, all_in_app, all_in_map. setoid_rewrite sighting_means. cbn [signed]. fold holds.
    destruct head as [|h later] eqn:Head; [simpl; split; [intros N ?; destruct N; easy|intros All [[]%All _]; auto]|]. rewrite <- Head.
    rewrite <- (Forall_forall _ [_]), Forall_cons_iff, member_any, some_in_map. setoid_rewrite sighting_means. cbn [signed]. fold holds. split.
    - intros N ?. split; [congruence|]. intros a ?. apply NNPP. intros ?. apply N. eauto 6.
    - intros All ([_ ?]%All & (? & ? & ?) & _). auto.
  Qed.

  Lemma chain_means U c chain : forall x, member U (fold_right (CLeast 1) c chain) x <-> exists y, chained I chain x y /\ member U c y.
  Proof.
    induction chain as [|s chain IH]; intros x; cbn [fold_right chained]; [split; [eauto|intros (? & <- & ?); auto]|].
    rewrite member_some. setoid_rewrite IH. split; [intros (? & ? & ? & ? & ?)|intros (? & (? & ? & ?) & ?)]; eauto 6.
  Qed.

  Lemma different_means U members : meets U (AllDiffer members) <-> forall x c, In c (claims (AllDiffer members)) -> member U c x.
  Proof.
    cbn [claims]. setoid_rewrite all_apart_exact. rewrite pairwise_forall, pairwise_map. apply pairwise_iff. simpl.
    intros a b. split; [intros ? ? []; congruence|eauto].
  Qed.

  Lemma claims_hold U k x : meets U k -> (forall v, In v (variables_of k) -> is_named I (guest U v)) -> forall c, In c (claims k) -> member U c x.
  Proof.
    intros Meets Named. destruct k; try (apply different_means, Meets); intros ? [<-|[]]; simpl in Meets.
    - auto.
    - rewrite member_implies, chain_means, member_some. intros (? & ? & ?). eauto.
    - apply member_implies, Meets.
    - rewrite member_not, member_value. intros (v & _ & N). specialize (Meets v). unfold passes in *. simpl in *. tauto.
    - apply frozen_means, Meets. intros v ?. apply Named, in_variables. auto.
  Qed.

  Lemma same_arguments who who' what a : (forall k, In (IndividualVariable k) (arguments a) -> who k = who' k) ->
    atom_holds I who what a <-> atom_holds I who' what a.
  Proof.
    intros Same. assert (E : forall x, In x (arguments a) -> argument_of I who x = argument_of I who' x) by (intros []; simpl; auto).
    destruct a; simpl in *; rewrite ?(E x), ?(E y) by auto; reflexivity.
  Qed.

  Definition guests_named U := forall v, is_named I (guest U v).

  Lemma claims_fail U0 (x0 : element I) k : ~ meets U0 k ->
    exists U x, ~ (forall c, In c (claims k) -> member U c x) /\ if variables_of k then forall v, guest U v = guest U0 v else guests_named U.
  Proof.
    intros Fails. apply NNPP. intros None. apply Fails. clear Fails.
    assert (All : forall U x, (if variables_of k then forall v, guest U v = guest U0 v else guests_named U) -> forall c, In c (claims k) -> member U c x).
    { intros U x ?. apply NNPP. intros ?. apply None. eauto. }
    clear None. pose (with_open c p v := Build_unknowns D I c p (guest U0) v).
    destruct k; [| | | |apply different_means; intros; apply All; [intros v; reflexivity|assumption]|]; simpl.
    - intros x. apply All; simpl; auto.
    - intros x y ?. eassert (Claim : _) by (apply (All (with_open (eq y) (open_property U0) (unknown U0)) x); [intros ?; reflexivity|left; reflexivity]).
      rewrite member_implies, chain_means, member_some in Claim. destruct Claim as (? & ? & <-); auto. exists y. easy.
    - intros x v. eassert (Claim : _) by (apply (All (with_open (eq x) (open_property U0) (fun _ => v)) x); [intros ?; reflexivity|left; reflexivity]).
      rewrite member_implies in Claim. apply Claim.
    - intros v. eassert (Claim : _) by (apply (All (with_open (eq x0) (fun _ _ => True) (unknown U0)) x0); [intros ?; reflexivity|left; reflexivity]).
      rewrite member_not, member_value in Claim. apply NNPP. intros N. apply Claim. exists v. unfold passes in *. simpl. tauto.
    - intros who what Named. cbn [variables_of] in All. setoid_rewrite <- in_variables in Named.
      assert (Listed : forall a v, In a (body ++ head) -> In (IndividualVariable v) (arguments a) -> In v (variables_among (flat_map arguments (body ++ head)))).
      { intros. apply in_variables, in_flat_map. eauto. }
      revert All Named Listed. generalize (variables_among (flat_map arguments (body ++ head))) as vs. intros vs All Named Listed.
      pose (who' v := if in_dec Pos.eq_dec v vs then who v else match vs with [] => guest U0 v | first :: _ => who first end).
      assert (Same : forall a, In a (body ++ head) -> atom_holds I who what a <-> atom_holds I who' what a).
      { intros a ?. apply same_arguments. intros v ?. unfold who'. destruct in_dec as [|[]]; eauto. }
      eassert (Claim : _); [apply (All (Build_unknowns D I (open_class U0) (open_property U0) who' what) x0); [|left; reflexivity]|].
      + subst who'. destruct vs; intros v; cbn [guest]; destruct in_dec; auto; [easy|apply Named; simpl; auto].
      + rewrite frozen_means in Claim. simpl in Claim. intros Body. destruct Claim as [? Head]; [|split; auto]; intros a ?; apply Same; auto using in_or_app.
  Qed.

  Lemma concepts_lawful U : lawful of_concepts (member U) (related I) (person_meant U).
  Proof.
    split; try reflexivity; intros.
    - rewrite Forall_forall. apply member_and.
    - apply member_some.
    - apply member_some in H as (? & ? & ?). eauto.
    - apply related_flip.
  Qed.

  Lemma anonymous_exact U atoms root p cs : has_built_in_properties I -> element I -> anonymous_claims atoms root p = Some cs ->
    (forall x c, In c cs -> member U c x) <-> exists who what, forall a, In a atoms -> atom_holds I who what a.
  Proof.
    intros [Top _] x0. unfold anonymous_claims. destruct atoms as [|first later] eqn:Atoms.
    { intros [= <-]. split; [exists (guest U), (unknown U)|]; easy. }
    rewrite <- Atoms. clear Atoms first later. destruct traverse as [facts|] eqn:Facts; [|discriminate].
    destruct rolled_up as [tree|] eqn:Tree; [|discriminate]. intros [= <-]. apply traverse_in in Facts as [Out Back].
    assert (Fact : forall a f env who what, assertion_fact a = Some f -> (forall x, In x (arguments a) -> env (person x) = argument_of I who x) ->
      fact_holds (member U) (related I) env f <-> atom_holds I who what a).
    { intros [] f env who what [= <-] E; simpl in *; rewrite !E by auto; [apply lower_class_exact, Alias|reflexivity]. }
    split.
    - intros All. assert (exists x, member U tree x) as [x Holds].
      { destruct root as [k|a|]; [specialize (All x0)|specialize (All (person_meant U a~0))|specialize (All x0)]; specialize (All _ (or_introl eq_refl));
          [apply member_some in All as (? & ? & ?)|rewrite member_implies in All; simpl in All|apply member_some in All as (? & ? & ?)]; eauto. }
      destruct (match_of_rolled _ _ _ _ _ (concepts_lawful U) _ _ _ _ _ Tree Holds) as (env & [Who Facts] & _).
      exists (fun k => env k~1), (unknown U). intros a Ha. destruct (Out _ Ha) as (f & E & ?). apply (Fact _ _ env _ _ E); auto.
      intros [b|] ?; auto. apply (Who b~0), (in_map person _ (TheIndividual b)), in_flat_map. eauto.
    - intros (who & what & All) x ? [<-|[]]. pose (env v := match v with k~1 => who k | _ => person_meant U v end).
      destruct (rolled_of_match _ _ _ _ _ (concepts_lawful U) _ _ _ _ env Tree) as [_ Holds].
      + split; [intros [] _; easy|]. intros f (a & E & ?)%Back. apply (Fact _ _ env who what E); auto. intros []; reflexivity.
      + intros. apply member_some. simpl. eauto.
      + destruct root; [apply member_some|apply member_implies; intros ->|apply member_some]; simpl; eauto.
  Qed.
End Claims.
