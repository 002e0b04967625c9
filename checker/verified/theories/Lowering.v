(** * Each axiom holds exactly if its constraints do

    As `formats/src/owl/problem/{expressions,axioms}.rs`, whose formulas have the same terms. *)

From Coq Require Import Arith.
From Cpdl Require Import Basics Terms Graded Rolling Owl Concepts.
Local Open Scope positive_scope.

Definition counted (n : N) (least : positive -> concept) : concept := match n with N0 => CAnd [] | Npos n => least n end.
Definition capped (n : N) (least : positive -> concept) : concept := CNot (least (N.succ_pos n)).
Definition cliteral (p l : name) : concept := CData 1 p~0 (VAtom OfLiteral l).

(** Concepts that all hold exactly if no two of [cs] do. Many are halved, and the unions of the halves kept apart. *)
Fixpoint exclude (fuel : nat) (cs : list concept) : list concept :=
  match fuel, (length cs <=? 32)%nat with
  | S fuel, false =>
      let half := Nat.div2 (length cs) in
      let l := firstn half cs in let r := skipn half cs in
      capart (cany l) (cany r) :: exclude fuel l ++ exclude fuel r
  | _, _ => map (fun p => capart (fst p) (snd p)) (pairs_of cs)
  end.

Definition all_apart : list concept -> list concept := exclude 64.

Definition all_equal (cs : list concept) : list concept := match cs with [] => [] | c :: later => map (ciff c) later end.

Fixpoint numbered {A} (n : name) (xs : list A) : list (name * A) :=
  match xs with [] => [] | x :: xs => (n, x) :: numbered (Pos.succ n) xs end.

Definition key_body (c : class_expression) (rs : list symbol) (ps : list name) : list rule_atom :=
  let x := IndividualVariable 1 in let y := IndividualVariable 2 in
  ClassAtom c x :: ClassAtom c y ::
  flat_map (fun e => let z := IndividualVariable (fst e) in [ObjectPropertyAtom (snd e) x z; ObjectPropertyAtom (snd e) y z]) (numbered 3 rs) ++
  flat_map (fun e => [DataPropertyAtom (snd e) x (fst e); DataPropertyAtom (snd e) y (fst e)]) (numbered 1 ps).

Definition key_head : list rule_atom := [SameIndividualAtom (IndividualVariable 1) (IndividualVariable 2)].

Section Lower.
  (** The region of each datatype that needs no atom but the region's. *)
  Variable alias : name -> option name.

  Fixpoint lower_range (r : data_range) : value_test :=
    match r with
    | AnyLiteral => VAnd []
    | Datatype d => match alias d with Some r => VAtom OfRegion r | None => VAtom OfDatatype d end
    | DefinedDatatype t => VAtom OfDefinition t
    | DataOneOf ls => vany (map (VAtom OfLiteral) ls)
    | DataIntersectionOf rs => vall (map lower_range rs)
    | DataUnionOf rs => vany (map lower_range rs)
    | DataComplementOf r => vnot (lower_range r)
    end.

  Fixpoint lower_class (c : class_expression) : concept :=
    let others r c := let c := lower_class c in fun n => CLeast n r c in
    let values p r := let t := lower_range r in fun n => CData n p~0 t in
    match c with
    | OwlThing => CAnd []
    | OwlNothing => CNot (CAnd [])
    | NamedClass c => CClass c~0
    | ObjectOneOf members => cany (map (fun a => COne a~0) members)
    | ObjectIntersectionOf cs => CAnd (map lower_class cs)
    | ObjectUnionOf cs => cany (map lower_class cs)
    | ObjectComplementOf c => CNot (lower_class c)
    | ObjectSomeValuesFrom r c => CLeast 1 r (lower_class c)
    | ObjectAllValuesFrom r c => CNot (CLeast 1 r (CNot (lower_class c)))
    | ObjectHasValue r a => CLeast 1 r (COne a~0)
    | ObjectHasSelf r => CLoop (action_of r)
    | ObjectMinCardinality n r c => counted n (others r c)
    | ObjectMaxCardinality n r c => capped n (others r c)
    | ObjectExactCardinality n r c => let least := others r c in CAnd [counted n least; capped n least]
    | DataSomeValuesFrom p r => CData 1 p~0 (lower_range r)
    | DataAllValuesFrom p r => CNot (CData 1 p~0 (vnot (lower_range r)))
    | DataHasValue p l => cliteral p l
    | DataMinCardinality n p r => counted n (values p r)
    | DataMaxCardinality n p r => capped n (values p r)
    | DataExactCardinality n p r => let least := values p r in CAnd [counted n least; capped n least]
    end.

  Definition lower_axiom (a : owl_axiom) : list owl_constraint :=
    let always c := [Throughout (lower_class c)] in
    let implied c d := [Throughout (cimplies (lower_class c) (lower_class d))] in
    let about a c := [Throughout (cimplies (COne a~0) (lower_class c))] in
    let disjoint cs := map Throughout (all_apart (map lower_class cs)) in
    match a with
    | SubClassOf c d => implied c d
    | EquivalentClasses cs => map Throughout (all_equal (map lower_class cs))
    | DisjointClasses cs => disjoint cs
    | DisjointUnion c cs => Throughout (ciff (lower_class c) (lower_class (ObjectUnionOf cs))) :: disjoint cs
    | SubObjectPropertyOf chain r => if symbol_eqb r (Forward top_property) then [] else [Included chain r]
    | EquivalentObjectProperties rs => map (fun p => Included [fst p] (snd p)) (round rs)
    | DisjointObjectProperties rs => map (fun p => Throughout (CNot (COverlap (fst p) (snd p)))) (pairs_of rs)
    | InverseObjectProperties r s => [Included [flip r] s; Included [flip s] r]
    | ObjectPropertyDomain r c => implied (ObjectSomeValuesFrom r OwlThing) c
    | ObjectPropertyRange r c => always (ObjectAllValuesFrom r c)
    | FunctionalObjectProperty r => always (ObjectMaxCardinality 1 r OwlThing)
    | InverseFunctionalObjectProperty r => always (ObjectMaxCardinality 1 (flip r) OwlThing)
    | ReflexiveObjectProperty r => [Included [] r]
    | IrreflexiveObjectProperty r => always (ObjectComplementOf (ObjectHasSelf r))
    | SymmetricObjectProperty r => [Included [flip r] r]
    | AsymmetricObjectProperty r => [Throughout (CNot (COverlap r (flip r)))]
    | TransitiveObjectProperty r => [Included [r; r] r]
    | SubDataPropertyOf p q => if Pos.eqb q top_property then [] else [DataIncluded p q]
    | EquivalentDataProperties ps => map (fun p => DataIncluded (fst p) (snd p)) (round ps)
    | DisjointDataProperties ps => map (fun p => Throughout (CNot (CShares (fst p)~0 (snd p)~0))) (pairs_of ps)
    | DataPropertyDomain p c => implied (DataSomeValuesFrom p AnyLiteral) c
    | DataPropertyRange p r => always (DataAllValuesFrom p r)
    | FunctionalDataProperty p => always (DataMaxCardinality 1 p AnyLiteral)
    | DatatypeDefinition t r => [Defines t (lower_range r)]
    | HasKey c rs ps => [Rule (key_body c rs ps) key_head]
    | SameIndividual members => map Throughout (all_equal (map (fun a => COne a~0) members))
    | DifferentIndividuals members => [AllDiffer members]
    | ClassAssertion c a => about a c
    | ObjectPropertyAssertion r a b => about a (ObjectHasValue r b)
    | NegativeObjectPropertyAssertion r a b => about a (ObjectComplementOf (ObjectHasValue r b))
    | DataPropertyAssertion p a l => about a (DataHasValue p l)
    | NegativeDataPropertyAssertion p a l => about a (ObjectComplementOf (DataHasValue p l))
    | DLSafeRule body head => [Rule body head]
    end.

  Context {D : datatype_map} {I : owl_interpretation D} (U : unknowns I).
  Hypothesis Alias : forall d r, alias d = Some r -> forall v, in_datatype D d v <-> in_region D r v.

  Lemma some_in_map {A B} (f : A -> B) (P : B -> Prop) xs : (exists y, In y (map f xs) /\ P y) <-> exists x, In x xs /\ P (f x).
  Proof. rewrite <- !Exists_exists. apply Exists_map. Qed.

  Lemma lower_range_exact v : forall r, passes (I := I) (lower_range r) v <-> in_range I r v.
  Proof.
    unfold passes. fix IH 1. intros [|d|t|ls|rs|rs|r]; cbn [lower_range in_range]; try reflexivity.
    - destruct (alias d) eqn:E; [symmetry; apply Alias, E|reflexivity].
    - rewrite evaluated_any, some_in_map. reflexivity.
    - rewrite evaluated_all, <- all_mapped. induction rs; simpl; [|rewrite IH, IHrs]; reflexivity.
    - rewrite evaluated_any, <- any_mapped. induction rs; simpl; [|rewrite IH, IHrs]; reflexivity.
    - rewrite evaluated_not, IH. reflexivity.
  Qed.

  Lemma counts_mean {A} (P : A -> Prop) least n x : (forall n, member U (least n) x <-> at_least (Npos n) P) ->
    (member U (counted n least) x <-> at_least n P) /\ (member U (capped n least) x <-> at_most n P).
  Proof.
    intros E. split; [destruct n; [simpl; split; auto using at_least_0|apply E]|].
    unfold capped, at_most. rewrite member_not, E, N.succ_pos_spec. reflexivity.
  Qed.

  Lemma member_literal p l x : member U (cliteral p l) x <-> data_property I p x (literal_value D l).
  Proof. unfold cliteral. rewrite member_value. unfold passes. simpl. split; [intros (? & ? & <-)|]; eauto. Qed.

  Lemma lower_class_exact : forall c x, member U (lower_class c) x <-> in_class I c x.
  Proof.
    assert (Values : forall p r x n, member U (CData n p~0 (lower_range r)) x <-> at_least (Npos n) (fun v => data_property I p x v /\ in_range I r v)).
    { intros. apply at_least_iff. intros v. rewrite lower_range_exact. reflexivity. }
    assert (Others : forall r c x, (forall y, member U (lower_class c) y <-> in_class I c y) ->
      forall n, member U (CLeast n r (lower_class c)) x <-> at_least (Npos n) (fun y => related I r x y /\ in_class I c y)).
    { intros r c x E n. apply at_least_iff. intros y. rewrite E. reflexivity. }
    assert (Both : forall c d x, member U (CAnd [c; d]) x <-> member U c x /\ member U d x) by (simpl; tauto).
    fix IH 1. intros [| |c|members|cs|cs|c|r c|r c|r a|r|n r c|n r c|n r c|p r|p r|p l|n p r|n p r|n p r] x; cbn [lower_class in_class];
      try (destruct (counts_mean _ _ n x (Others r c x (IH c))); rewrite ?Both; tauto);
      try (destruct (counts_mean _ _ n x (Values p r x)); rewrite ?Both; tauto); try (simpl; tauto).
    - rewrite member_any, some_in_map. reflexivity.
    - simpl. induction cs; simpl; [|rewrite IH, IHcs]; reflexivity.
    - rewrite member_any, <- (any_mapped (fun c => member U c x)). induction cs; simpl; [|rewrite IH, IHcs]; reflexivity.
    - rewrite member_not, IH. reflexivity.
    - rewrite (Others r c x (IH c)). apply at_least_1.
    - rewrite member_not, member_some. simpl. split; [intros N y ?; apply IH, NNPP; eauto|intros All (y & ?%All%IH & ?); auto].
    - rewrite member_some. simpl. split; [intros (? & ? & <-)|]; eauto.
    - destruct r; reflexivity.
    - rewrite Values. apply at_least_1.
    - rewrite member_not, member_value. setoid_rewrite (lower_range_exact _ (DataComplementOf r)). simpl.
      split; [intros N v ?; apply NNPP; eauto|intros All (v & ? & ?); auto].
    - apply member_literal.
  Qed.

  Lemma all_apart_exact cs x : (forall c, In c (all_apart cs) -> member U c x) <-> pairwise (fun c d => ~ (member U c x /\ member U d x)) cs.
  Proof.
    assert (Pairs : forall cs, (forall c, In c (map (fun p => capart (fst p) (snd p)) (pairs_of cs)) -> member U c x) <->
      pairwise (fun c d => ~ (member U c x /\ member U d x)) cs).
    { intros. rewrite all_in_map, pairwise_pairs. setoid_rewrite member_apart. reflexivity. }
    unfold all_apart. generalize 64%nat as fuel. intros fuel. revert cs. induction fuel as [|fuel IH]; intros cs; [apply Pairs|].
    cbn [exclude]. destruct Nat.leb; [apply Pairs|]. set (half := Nat.div2 _).
    replace (pairwise _ cs) with (pairwise (fun c d => ~ (member U c x /\ member U d x)) (firstn half cs ++ skipn half cs)) by now rewrite firstn_skipn.
    rewrite <- Forall_forall, Forall_cons_iff, Forall_app, !Forall_forall, !IH, pairwise_app, member_apart, !member_any.
    generalize (firstn half cs) (skipn half cs). clear. intros l r. split; [intros (N & ? & ?)|intros (? & ? & N)]; repeat split; auto.
    - intros c d ? ? []. apply N. split; eauto.
    - intros [(c & ? & ?) (d & ? & ?)]. apply (N c d); auto.
  Qed.

  Lemma all_equal_exact cs x : (forall c, In c (all_equal cs) -> member U c x) <-> forall c d, In c cs -> In d cs -> member U c x -> member U d x.
  Proof.
    destruct cs as [|first later]; [simpl; tauto|]. unfold all_equal. rewrite all_in_map. setoid_rewrite member_iff. simpl. split.
    - intros All c d [<-|?%All] [<-|?%All]; tauto.
    - intros All c ?. split; apply All; auto.
  Qed.

  Lemma at_most_one {A} (P : A -> Prop) : at_most 1 P <-> forall y z, P y -> P z -> y = z.
  Proof.
    split.
    - intros N y z ? ?. apply NNPP. intros ?. apply N. exists [y; z]. repeat constructor; simpl; intuition congruence.
    - intros One ([|y [|z]] & Differ & ? & All); try discriminate. apply NoDup_cons_iff in Differ as [[] _]. left. apply One; apply All; simpl; auto.
  Qed.

  Lemma numbered_from {A} (xs : list A) : forall n e, In e (numbered n xs) -> n <= fst e /\ In (snd e) xs.
  Proof. induction xs; simpl; [tauto|]. intros n e [<-|[]%IHxs]; simpl; split; auto; lia. Qed.

  Lemma numbered_choice {A B} (P : A -> B -> Prop) (b : B) xs : forall n,
    (forall x, In x xs -> exists y, P x y) <-> exists f, forall e, In e (numbered n xs) -> P (snd e) (f (fst e)).
  Proof.
    induction xs as [|x xs IH]; intros n; simpl; [split; [exists (fun _ => b)|]; tauto|]. split.
    - intros All. destruct (All x) as [y ?], (proj1 (IH (Pos.succ n))) as [f Later]; auto.
      exists (fun k => if Pos.eqb k n then y else f k). intros e [<-|He]; simpl; [rewrite Pos.eqb_refl; auto|].
      destruct (numbered_from _ _ _ He), (Pos.eqb_spec (fst e) n); [lia|auto].
    - intros [f All] z [<-|Hz]; [exists (f n); apply (All (n, x)); auto|]. revert z Hz. apply (IH (Pos.succ n)). eauto.
  Qed.

  Lemma key_body_holds c rs ps who what : (forall a, In a (key_body c rs ps) -> atom_holds I who what a) <->
    in_class I c (who 1) /\ in_class I c (who 2) /\
    (forall e, In e (numbered 3 rs) -> related I (snd e) (who 1) (who (fst e)) /\ related I (snd e) (who 2) (who (fst e))) /\
    (forall e, In e (numbered 1 ps) -> data_property I (snd e) (who 1) (what (fst e)) /\ data_property I (snd e) (who 2) (what (fst e))).
  Proof.
    unfold key_body. rewrite <- Forall_forall, !Forall_cons_iff, Forall_app, !Forall_flat_map, !Forall_forall.
    assert (Two : forall (P : rule_atom -> Prop) a b, Forall P [a; b] <-> P a /\ P b) by (intros; rewrite !Forall_cons_iff, Forall_nil_iff; tauto).
    setoid_rewrite Two. reflexivity.
  Qed.

  Lemma key_variables c rs ps k : In (IndividualVariable k) (flat_map arguments (key_body c rs ps ++ key_head)) <->
    k = 1 \/ k = 2 \/ exists r, In (k, r) (numbered 3 rs).
  Proof.
    unfold key_body, key_head. rewrite in_flat_map. simpl. setoid_rewrite in_app_iff. setoid_rewrite in_app_iff. setoid_rewrite in_flat_map. simpl. split.
    - intros (a & [<-|[<-|[[([] & ? & [<-|[<-|[]]])|(? & ? & [<-|[<-|[]]])]|[<-|[]]]]] & Has); simpl in Has;
        repeat destruct Has as [[= <-]|Has]; try destruct Has; eauto.
    - intros [->|[->|[r ?]]]; eexists; (split; [|shelve]); [left|right; left|right; right; left; left; exists (k, r); split; [|left]]; eauto.
      Unshelve. all: simpl; auto.
  Qed.

  Lemma key_as_rule c rs ps : satisfies I (DLSafeRule (key_body c rs ps) key_head) <-> satisfies I (HasKey c rs ps).
  Proof.
    cbn [satisfies]. setoid_rewrite key_body_holds. setoid_rewrite key_variables. split.
    - intros Rule x y ? ? ? ? [z Objects]%(numbered_choice _ x _ 3) [what ?]%(numbered_choice _ (literal_value D 1) _ 1).
      set (who k := match k with 1 => x | 2 => y | _ => z k end).
      assert (Who : forall e, In e (numbered 3 rs) -> who (fst e) = z (fst e)).
      { intros [k r] [? _]%numbered_from. simpl in *. destruct k as [|[]|]; auto; lia. }
      destruct (Rule who what) as [_ Same]; [| |apply (Same _ (or_introl eq_refl))].
      + intros k [->|[->|[r He]]]; auto. apply Who in He as E. apply Objects in He. simpl in *. rewrite E. tauto.
      + do 3 (split; auto). intros e He. rewrite (Who _ He). apply Objects, He.
    - intros Key who what Named (? & ? & Objects & Values). split; [discriminate|]. intros a [<-|[]]. simpl. apply Key; auto.
      + apply (numbered_choice _ (who 1) _ 3). exists who. intros [k r] ?. split; [apply Named|]; eauto.
      + apply (numbered_choice _ (what 1) _ 1). eauto.
  Qed.

  Hypothesis BuiltIn : has_built_in_properties I.

  Theorem lower_axiom_exact a : (forall k, In k (lower_axiom a) -> meets U k) <-> satisfies I a.
  Proof.
    assert (Each : forall cs, (forall k, In k (map Throughout cs) -> meets U k) <-> forall x c, In c cs -> member U c x).
    { intros. rewrite all_in_map. simpl. split; auto. }
    assert (Disjoint : forall cs, (forall k, In k (map Throughout (all_apart (map lower_class cs))) -> meets U k) <-> disjoint_classes I cs).
    { intros. rewrite Each. setoid_rewrite all_apart_exact. rewrite pairwise_forall, pairwise_map. apply pairwise_iff.
      setoid_rewrite lower_class_exact. reflexivity. }
    assert (Cons : forall k ks, (forall j, In j (k :: ks) -> meets U j) <-> meets U k /\ forall j, In j ks -> meets U j).
    { intros. simpl. intuition (subst; auto). }
    assert (One : forall k, (forall j, In j [k] -> meets U j) <-> meets U k) by (intros; rewrite Cons; simpl; tauto).
    assert (Step : forall r s, meets U (Included [r] s) <-> forall x y, related I r x y -> related I s x y).
    { intros. simpl. split; [eauto|intros All x y (? & ? & <-); auto]. }
    destruct a; cbn [lower_axiom]; rewrite ?One, ?Step; try apply Disjoint; try apply key_as_rule; try reflexivity;
      try (cbn [meets]; try setoid_rewrite member_implies; try setoid_rewrite lower_class_exact); cbn [satisfies].
    - reflexivity.
    - rewrite Each. setoid_rewrite all_equal_exact. split.
      + intros All c d ? ? x ?%lower_class_exact. apply lower_class_exact. eauto using in_map.
      + intros All x ? ? (c & <- & ?)%in_map_iff (d & <- & ?)%in_map_iff. rewrite !lower_class_exact. eauto.
    - rewrite Cons, Disjoint. cbn [meets]. setoid_rewrite member_iff. setoid_rewrite lower_class_exact. reflexivity.
    - destruct symbol_eqb eqn:Top; [|apply One]. apply symbol_eqb_eq in Top as ->. split; [intros; apply BuiltIn|easy].
    - rewrite all_in_map. setoid_rewrite Step. apply (round_relates (fun r s => forall x y, related I r x y -> related I s x y)); auto.
    - rewrite all_in_map, pairwise_pairs. simpl. clear. firstorder.
    - rewrite Cons, One, !Step. setoid_rewrite related_flip. clear. firstorder.
    - simpl. clear. firstorder.
    - reflexivity.
    - cbn [in_class]. setoid_rewrite at_most_one. clear. firstorder.
    - cbn [in_class]. setoid_rewrite at_most_one. setoid_rewrite related_flip. clear. firstorder.
    - simpl. split; [auto|intros ? x y <-; auto].
    - reflexivity.
    - setoid_rewrite related_flip. split; auto.
    - simpl. setoid_rewrite related_flip. clear. firstorder.
    - simpl. split; [eauto 7|intros All x y (? & ? & ? & ? & <-); eauto].
    - destruct (Pos.eqb_spec q top_property) as [->|]; [|apply One]. split; [intros; apply BuiltIn|easy].
    - rewrite all_in_map. apply (round_relates (fun p q => forall x v, data_property I p x v -> data_property I q x v)); auto.
    - rewrite all_in_map, pairwise_pairs. simpl. clear. firstorder.
    - simpl. clear. firstorder.
    - reflexivity.
    - cbn [in_class]. setoid_rewrite at_most_one. simpl. clear. firstorder.
    - setoid_rewrite lower_range_exact. reflexivity.
    - rewrite Each. setoid_rewrite all_equal_exact. split.
      + intros All a b ?%(in_map (fun a => COne a~0)) ?%(in_map (fun a => COne a~0)). apply (All _ (COne a~0) (COne b~0)); easy.
      + intros All x ? ? (a & <- & ?)%in_map_iff (b & <- & ?)%in_map_iff ->. simpl. auto.
    - simpl. split; [auto|intros ? ? ->; auto].
    - simpl. split; [auto|intros ? ? ->; auto].
    - simpl. split; [auto|intros ? ? ->; auto].
    - simpl. split; [auto|intros ? ? ->; auto].
    - simpl. split; [auto|intros ? ? ->; auto].
  Qed.
End Lower.
