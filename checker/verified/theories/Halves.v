(** * Many disjoint properties, kept apart by a new superproperty for each half

    As [keep_apart] in [formats/src/owl/problem/axioms.rs]. A model stays one if each new property is just the union of its half. *)

From Cpdl Require Import Listing Basics Lemmas Check Owl Concepts Statements Ontologies.

Inductive halving := OneProperty (s : symbol) | Halved (g : name) (l r : halving).

(** Hints: the halves of each axiom in turn, if it has any, and the properties under each new one. [true] stands for data properties. *)
Record halvings := { halves_of : list (option (halving * halving)); under_group : bool -> name -> option (list symbol) }.

Fixpoint properties_of (t : halving) : list symbol := match t with OneProperty s => [s] | Halved _ l r => properties_of l ++ properties_of r end.
Definition top_property_of (t : halving) : symbol := match t with OneProperty s => s | Halved g _ _ => Forward g end.

Definition apart_axiom (is_data : bool) (ss : list symbol) : owl_axiom := if is_data then DisjointDataProperties (map action_of ss) else DisjointObjectProperties ss.
Definition below_axiom (is_data : bool) (s : symbol) (g : name) : owl_axiom := if is_data then SubDataPropertyOf (action_of s) g else SubObjectPropertyOf [s] (Forward g).

Fixpoint halving_axioms (is_data : bool) (t : halving) : list owl_axiom :=
  match t with
  | OneProperty _ => []
  | Halved g l r =>
      apart_axiom is_data [top_property_of l; top_property_of r] :: below_axiom is_data (top_property_of l) g :: below_axiom is_data (top_property_of r) g ::
      halving_axioms is_data l ++ halving_axioms is_data r
  end.

Lemma symbol_detects : detects symbol_eqb.
Proof. intros s r. apply symbol_eqb_eq. Qed.

Section Halves.
  Variable K : halvings.

  Definition is_old (is_data : bool) (p : name) : bool := if under_group K is_data p then false else true.
  Definition is_old_symbol (s : symbol) : bool := is_old false (action_of s).

  Fixpoint is_old_class (c : class_expression) : bool :=
    match c with
    | ObjectIntersectionOf cs | ObjectUnionOf cs => forallb is_old_class cs
    | ObjectComplementOf c => is_old_class c
    | ObjectSomeValuesFrom r c | ObjectAllValuesFrom r c | ObjectMinCardinality _ r c | ObjectMaxCardinality _ r c | ObjectExactCardinality _ r c =>
        is_old_symbol r && is_old_class c
    | ObjectHasValue r _ | ObjectHasSelf r => is_old_symbol r
    | DataSomeValuesFrom p _ | DataAllValuesFrom p _ | DataHasValue p _ | DataMinCardinality _ p _ | DataMaxCardinality _ p _ | DataExactCardinality _ p _ => is_old true p
    | _ => true
    end.

  Definition is_old_atom (a : rule_atom) : bool :=
    match a with ClassAtom c _ => is_old_class c | ObjectPropertyAtom r _ _ => is_old_symbol r | DataPropertyAtom p _ _ => is_old true p | _ => true end.

  (** The class expressions, object properties, data properties and atoms of an axiom. *)
  Definition axiom_parts (a : owl_axiom) : list class_expression * list symbol * list name * list rule_atom :=
    match a with
    | SubClassOf c d => ([c; d], [], [], [])
    | EquivalentClasses cs | DisjointClasses cs => (cs, [], [], [])
    | DisjointUnion c cs => (c :: ObjectUnionOf cs :: cs, [], [], [])
    | SubObjectPropertyOf chain r => ([], r :: chain, [], [])
    | EquivalentObjectProperties rs | DisjointObjectProperties rs => ([], rs, [], [])
    | InverseObjectProperties r s => ([], [r; s], [], [])
    | ObjectPropertyDomain r c | ObjectPropertyRange r c => ([c], [r], [], [])
    | FunctionalObjectProperty r | InverseFunctionalObjectProperty r | ReflexiveObjectProperty r | IrreflexiveObjectProperty r | SymmetricObjectProperty r
    | AsymmetricObjectProperty r | TransitiveObjectProperty r | ObjectPropertyAssertion r _ _ | NegativeObjectPropertyAssertion r _ _ => ([], [r], [], [])
    | SubDataPropertyOf p q => ([], [], [p; q], [])
    | EquivalentDataProperties ps | DisjointDataProperties ps => ([], [], ps, [])
    | DataPropertyDomain p c => ([c], [], [p], [])
    | DataPropertyRange p _ | FunctionalDataProperty p | DataPropertyAssertion p _ _ | NegativeDataPropertyAssertion p _ _ => ([], [], [p], [])
    | HasKey c rs ps => ([c], rs, ps, [])
    | ClassAssertion c _ => ([c], [], [], [])
    | DLSafeRule body head => ([], [], [], body ++ head)
    | _ => ([], [], [], [])
    end.

  Definition is_old_axiom (a : owl_axiom) : bool :=
    let '(cs, rs, ps, atoms) := axiom_parts a in forallb is_old_class cs && forallb is_old_symbol rs && forallb (is_old true) ps && forallb is_old_atom atoms.

  Definition is_old_conclusion (c : conclusion) : bool := forallb is_old_axiom (concluded c) && forallb is_old_atom (about_anonymous c).

  Definition is_old_question (Q : owl_question) : bool :=
    match Q with
    | IsConsistent => true
    | HasInstance c => is_old_class c
    | Follows claimed nameless => is_old_conclusion claimed && match nameless with Some c => is_old_conclusion c | None => true end
    end.

  Fixpoint are_groups (is_data : bool) (t : halving) : bool :=
    match t with
    | OneProperty s => is_old is_data (action_of s)
    | Halved g l r => (given ss <- under_group K is_data g; list_eqb symbol_eqb ss (properties_of t)) && are_groups is_data l && are_groups is_data r
    end.

  Definition split_axiom (a : owl_axiom) (l r : halving) : option (list owl_axiom) :=
    do (is_data, ss) <- match a with DisjointObjectProperties rs => Some (false, rs) | DisjointDataProperties ps => Some (true, map Forward ps) | _ => None end;
    require list_eqb symbol_eqb ss (properties_of l ++ properties_of r) && are_groups is_data l && are_groups is_data r;
    Some (apart_axiom is_data [top_property_of l; top_property_of r] :: halving_axioms is_data l ++ halving_axioms is_data r).

  Fixpoint split_axioms (axioms : list owl_axiom) (halves : list (option (halving * halving))) : option (list owl_axiom) :=
    match axioms, halves with
    | a :: axioms, h :: halves => do own <- match h with Some (l, r) => split_axiom a l r | None => Some [a] end; do rest <- split_axioms axioms halves; Some (own ++ rest)
    | _, _ => Some axioms
    end.

  Definition halved_ontology (O : ontology) (Q : owl_question) : option ontology :=
    if halves_of K then Some O else
    require forallb is_old_axiom (owl_axioms O) && is_old_question Q && forallb (fun p => is_old false p && is_old true p) [top_property; bottom_property];
    do axioms <- split_axioms (owl_axioms O) (halves_of K); Some {| class_names := class_names O; individual_names := individual_names O; owl_axioms := axioms |}.

  Context {D : datatype_map}.
  Implicit Type I : owl_interpretation D.

  (** An edge of either kind. *)
  Definition has_edge I (is_data : bool) (s : symbol) : element I -> (if is_data then data_value D else element I) -> Prop :=
    match is_data with true => data_property I (action_of s) | false => related I s end.

  Definition some_edge I is_data ss x y : Prop := exists s, In s ss /\ has_edge I is_data s x y.
  Definition edges_apart I is_data : list symbol -> Prop := pairwise (fun r s => forall x y, ~ (has_edge I is_data r x y /\ has_edge I is_data s x y)).

  Lemma apart_means I is_data ss : satisfies I (apart_axiom is_data ss) <-> edges_apart I is_data ss.
  Proof. destruct is_data; [apply pairwise_map|reflexivity]. Qed.

  Lemma two_apart I is_data r s : satisfies I (apart_axiom is_data [r; s]) <-> forall x y, ~ (has_edge I is_data r x y /\ has_edge I is_data s x y).
  Proof. rewrite apart_means. unfold edges_apart. simpl. split; [intros [All _]; auto|repeat split; try easy; intros ? [<-|[]]; auto]. Qed.

  Lemma below_means I is_data s g : satisfies I (below_axiom is_data s g) <-> forall x y, has_edge I is_data s x y -> has_edge I is_data (Forward g) x y.
  Proof. destruct is_data; [reflexivity|]. cbn. split; [eauto|]. intros ? x y (? & ? & <-). auto. Qed.

  Lemma halves_apart I is_data a b : edges_apart I is_data (a ++ b) <->
    edges_apart I is_data a /\ edges_apart I is_data b /\ forall x y, ~ (some_edge I is_data a x y /\ some_edge I is_data b x y).
  Proof.
    unfold edges_apart, some_edge. rewrite pairwise_app. do 2 apply and_iff_compat_l.
    split; [intros All x y [(r & R & ?) (s & S & ?)]; apply (All r s R S x y); auto|intros All r s ? ? x y []; apply (All x y); split; eauto].
  Qed.

  Lemma halving_met I is_data t : Forall (satisfies I) (halving_axioms is_data t) ->
    edges_apart I is_data (properties_of t) /\ forall x y, some_edge I is_data (properties_of t) x y -> has_edge I is_data (top_property_of t) x y.
  Proof.
    induction t as [s|g l L r R]; [split; [easy|intros x y (? & [<-|[]] & ?); auto]|]. cbn [halving_axioms properties_of].
    rewrite !Forall_cons_iff, Forall_app, two_apart, !below_means, halves_apart. intros (Apart & ? & ? & []%L & []%R).
    split; [repeat split; auto; intros x y []; apply (Apart x y); auto|]. intros x y (s & [|]%in_app_iff & ?); unfold some_edge in *; eauto.
  Qed.

  Definition with_groups I : owl_interpretation D :=
    {| element := element I; individual_of := individual_of I; class_of := class_of I; defined_datatype := defined_datatype I; is_named := is_named I;
       object_property p := match under_group K false p with Some ss => some_edge I false ss | None => object_property I p end;
       data_property p := match under_group K true p with Some ss => some_edge I true ss | None => data_property I p end |}.

  Section Extended.
    Variable I : owl_interpretation D.
    Notation J := (with_groups I).

    Lemma same_data p : is_old true p = true -> data_property J p = data_property I p.
    Proof. unfold is_old. cbn. destruct under_group; easy. Qed.

    Lemma same_related s : is_old_symbol s = true -> related J s = related I s.
    Proof. unfold is_old_symbol, is_old, related. destruct s; cbn; destruct under_group; easy. Qed.

    Lemma same_class : forall c, is_old_class c = true -> in_class J c = in_class I c.
    Proof.
      fix IH 1. intros [| |?|?|cs|cs|c|r c|r c|r a|r|n r c|n r c|n r c|p r|p r|p l|n p r|n p r|n p r]; cbn [is_old_class]; intros Old; try reflexivity.
      1, 2: assert (E : (fun x => map (fun c => in_class J c x) cs) = fun x => map (fun c => in_class I c x) cs)
              by (induction cs as [|c cs Later]; [auto|apply andb_prop in Old as [C Rest%Later]; cbn [map]; rewrite (IH c C); exact (f_equal (fun f x => in_class I c x :: f x) Rest)]).
      1: exact (f_equal (fun f x => fold_right and True (f x)) E).
      1: exact (f_equal (fun f x => fold_right or False (f x)) E).
      all: match goal with |- ?f = ?g => change ((fun x => f x) = fun x => g x) end; cbn [in_class]; try apply andb_prop in Old as [R Old];
        rewrite ?(same_related r R), ?(same_related r Old), ?(same_data p Old), ?(IH c Old); reflexivity.
    Qed.

    Lemma same_atom who what a : is_old_atom a = true -> atom_holds J who what a <-> atom_holds I who what a.
    Proof. destruct a; cbn [is_old_atom atom_holds]; intros Old; rewrite ?(same_class _ Old), ?(same_related _ Old), ?(same_data _ Old); reflexivity. Qed.

    Lemma pairwise_alike {A} (R S : A -> A -> Prop) xs : (forall x y, In x xs -> In y xs -> R x y -> S x y) -> pairwise R xs -> pairwise S xs.
    Proof. induction xs; simpl; intuition. Qed.

    Lemma same_axiom a : is_old_axiom a = true -> satisfies J a <-> satisfies I a.
    Proof.
      unfold is_old_axiom. destruct (axiom_parts a) as [[[cs rs] ps] atoms] eqn:Parts. intros [[[C R]%andb_prop P]%andb_prop A]%andb_prop.
      pose proof (fun c Has => same_class c (forallb_in C Has)) as Classes. pose proof (fun r Has => same_related r (forallb_in R Has)) as Objects.
      pose proof (fun p Has => same_data p (forallb_in P Has)) as Data. pose proof (fun who what a Has => same_atom who what a (forallb_in A Has)) as Atoms. clear C R P A.
      assert (Disjoint : forall ds, incl ds cs -> disjoint_classes J ds <-> disjoint_classes I ds) by (split; apply pairwise_alike; intros ? ? ? ?; rewrite !Classes; auto).
      assert (Chain : forall chain, incl chain rs -> chained J chain = chained I chain).
      { induction chain as [|r chain IH]; auto. intros [Own Rest%IH]%incl_cons_inv. change ((fun x y => chained J (r :: chain) x y) = fun x y => chained I (r :: chain) x y). cbn [chained]. rewrite Rest, Objects; auto. }
      destruct a; injection Parts as <- <- <- <-; cbn [satisfies]; rewrite ?Classes, ?Objects, ?Data, ?Chain, ?Disjoint by (simpl; auto with datatypes); try reflexivity.
      all: try (split; apply pairwise_alike; intros ? ? ? ?; rewrite ?Objects, ?Data; solve [auto]).
      1-3: split; intros All u v U V; generalize (All u v U V); rewrite ?Classes, ?Objects, ?Data by auto; auto.
      - split; intros All x y ? ? ? ? Rs Ps; apply All; auto; intros u U; first [generalize (Rs u U)|generalize (Ps u U)]; rewrite ?Objects, ?Data by auto; auto.
      - split; intros All who what ? Body; destruct (All who what) as [? Head]; auto; try split; auto; intros a ?; apply Atoms; auto using in_or_app.
    Qed.

    Lemma same_edges is_data s : is_old is_data (action_of s) = true -> has_edge J is_data s = has_edge I is_data s.
    Proof. destruct is_data; [apply same_data|apply same_related]. Qed.

    Lemma top_is_union is_data t : are_groups is_data t = true -> forall x y, has_edge J is_data (top_property_of t) x y <-> some_edge I is_data (properties_of t) x y.
    Proof.
      destruct t as [s|g l r]; cbn [are_groups top_property_of]; intros Groups x y.
      - rewrite same_edges by auto. split; [exists s; simpl; auto|intros (? & [<-|[]] & ?); auto].
      - destruct under_group eqn:E; [|discriminate]. apply andb_prop in Groups as [[<-%(list_detects _ symbol_detects) _]%andb_prop _]. destruct is_data; cbn; rewrite E; reflexivity.
    Qed.

    Lemma tops_apart is_data l r : are_groups is_data l = true -> are_groups is_data r = true -> edges_apart I is_data (properties_of l ++ properties_of r) ->
      satisfies J (apart_axiom is_data [top_property_of l; top_property_of r]).
    Proof. intros L R (_ & _ & Apart)%halves_apart. apply two_apart. intros x y. rewrite !top_is_union by auto. apply Apart. Qed.

    Lemma halving_holds is_data t : are_groups is_data t = true -> edges_apart I is_data (properties_of t) -> Forall (satisfies J) (halving_axioms is_data t).
    Proof.
      induction t as [|g l L r R]; [constructor|]. intros Groups Apart. pose proof (top_is_union _ _ Groups) as Top. apply andb_prop in Groups as [[_ Left]%andb_prop Right].
      cbn [halving_axioms]. rewrite !Forall_cons_iff, Forall_app, !below_means. split; [apply tops_apart; auto|]. apply halves_apart in Apart as (? & ? & _).
      repeat split; auto; intros x y (s & ? & ?)%top_is_union; auto; apply Top; exists s; simpl; auto using in_or_app.
    Qed.
  End Extended.

  Lemma split_means I a l r own : split_axiom a l r = Some own -> (Forall (satisfies I) own -> satisfies I a) /\ (satisfies I a -> Forall (satisfies (with_groups I)) own).
  Proof.
    unfold split_axiom. destruct (match a with DisjointObjectProperties _ => _ | _ => _ end) as [[is_data ss]|] eqn:Kind; [|discriminate].
    replace a with (apart_axiom is_data ss) by (destruct a; try discriminate; injection Kind as <- <-; cbn; rewrite ?map_map, ?map_id; auto).
    destruct andb eqn:Ok; intros [= <-]. apply andb_prop in Ok as [[->%(list_detects _ symbol_detects) L]%andb_prop R]. rewrite !Forall_cons_iff, !Forall_app, (apart_means I _ (_ ++ _)). split.
    - rewrite two_apart, halves_apart. intros (Apart & []%halving_met & []%halving_met). repeat split; auto. intros x y []. apply (Apart x y). auto.
    - intros Apart. split; [apply tops_apart; auto|]. apply halves_apart in Apart as (? & ? & _). auto using halving_holds.
  Qed.

  Lemma splits_mean I axioms : forall halves all, split_axioms axioms halves = Some all -> forallb is_old_axiom axioms = true ->
    (Forall (satisfies I) all -> Forall (satisfies I) axioms) /\ (Forall (satisfies I) axioms -> Forall (satisfies (with_groups I)) all).
  Proof.
    induction axioms as [|a axioms IH]; intros [|h halves] all E Old; try (injection E as <-; split; auto).
    { rewrite !Forall_forall. intros All b Has. apply same_axiom; auto. apply (forallb_in Old Has). }
    apply andb_prop in Old as [Own%(same_axiom I) Old]. cbn [split_axioms] in E. destruct h as [[l r]|]; [destruct split_axiom eqn:Split; [apply (split_means I) in Split|discriminate]|];
      (destruct split_axioms eqn:Rest; [injection E as <-|discriminate]); specialize (IH _ _ Rest Old); rewrite ?Forall_app, !Forall_cons_iff; tauto.
  Qed.

  Lemma same_conclusion I c : is_old_conclusion c = true -> ~ concludes I c -> ~ concludes (with_groups I) c.
  Proof.
    intros [Axioms Atoms]%andb_prop Fails [Holds (who & what & Match)]. apply Fails. split; [intros b Has; apply (same_axiom I _ (forallb_in Axioms Has)); auto|].
    exists who, what. intros b Has. apply (same_atom I _ _ _ (forallb_in Atoms Has)). auto.
  Qed.

  Theorem halving_keeps O Q O' G a : halved_ontology O Q = Some O' -> owl_verdict D O' G Q a -> owl_verdict D O G Q a.
  Proof.
    unfold halved_ontology. destruct (halves_of K) as [|h halves]; [intros [= <-]; auto|]. destruct andb eqn:Ok; [|discriminate]. destruct split_axioms as [all|] eqn:Split; intros [= E].
    apply andb_prop in Ok as [[Old Asked]%andb_prop BuiltIn]. cbn [forallb] in BuiltIn. rewrite !andb_true_iff in BuiltIn. destruct BuiltIn as ([T T'] & [B B'] & _).
    assert (Named : forall names I, let with_axioms := Build_ontology (class_names O) names in
      (is_owl_model I (with_axioms all) -> is_owl_model I (with_axioms (owl_axioms O))) /\ (is_owl_model I (with_axioms (owl_axioms O)) -> is_owl_model (with_groups I) (with_axioms all))).
    { intros names I. destruct (splits_mean I _ _ _ Split Old) as [Back Forth]. unfold is_owl_model. cbn [owl_axioms individual_names]. rewrite <- !Forall_forall.
      split; intros (Own & ? & ?); (split; [|auto]); auto. unfold has_built_in_properties. rewrite !same_data by auto.
      change (object_property (with_groups I) ?p) with (fun x y => related (with_groups I) (Forward p) x y). rewrite !same_related by auto. exact Own. }
    assert (Models : forall I, (is_owl_model I O' -> is_owl_model I O) /\ (is_owl_model I O -> is_owl_model (with_groups I) O')) by (subst O'; apply (Named (individual_names O))).
    assert (Unnamed : forall I, (is_owl_model I (with_no_names O') -> is_owl_model I (with_no_names O)) /\
      (is_owl_model I (with_no_names O) -> is_owl_model (with_groups I) (with_no_names O'))) by (subst O'; apply (Named [])).
    clear Named. assert (Possible : forall P : forall I, element I -> Prop, (forall I x, P I x -> P (with_groups I) x) -> (possible D O' P <-> possible D O P)).
    { intros P Keeps. split; intros (I & x & Model%Models & ?); [exists I, x|exists (with_groups I), x]; auto. }
    assert (Implies : forall b c, (forall I x, is_owl_model I O' -> is_instance I b x -> class_of I c x) <-> forall I x, is_owl_model I O -> is_instance I b x -> class_of I c x).
    { split; intros All I x Model%Models; [apply (All (with_groups I))|apply All]; auto. }
    assert (Names : class_names O' = class_names O /\ individual_names O' = individual_names O) by (subst O'; auto). clear E.
    assert (Exact : forall rows, Forall (is_exact_row D O') rows -> Forall (is_exact_row D O) rows).
    { apply Forall_impl. intros [b [above|]]; cbn [is_exact_row]; rewrite Possible by auto; auto. rewrite (proj1 Names). setoid_rewrite Implies. auto. }
    assert (Sound : forall rows, Forall (is_sound_row D O') rows -> Forall (is_sound_row D O) rows).
    { apply Forall_impl. intros [b [above|]]; cbn [is_sound_row]; [|rewrite Possible; auto]. intros All c I x ?. apply Implies. eauto. }
    assert (Claim : owl_claim D O' Q a -> owl_claim D O Q a).
    { destruct Q as [|c|claimed nameless]; cbn [is_old_question] in Asked.
      - destruct Names as [C N], a; cbn [owl_claim]; rewrite ?Possible, ?C, ?N by auto; intuition.
      - destruct a; cbn [owl_claim]; rewrite ?Possible by (intros I x; rewrite same_class; auto); auto.
      - apply andb_prop in Asked as [Claimed Nameless]. destruct a; cbn [owl_claim]; auto; unfold is_countermodel.
        + intros None I [[?%Models ?]|(c & -> & ?%Unnamed & ?)]; apply (None (with_groups I)); eauto 7 using same_conclusion.
        + intros (I & [[?%Models ?]|(c & ? & ?%Unnamed & ?)]); eauto 6. }
    unfold owl_verdict. destruct foreign_datatypes; auto. destruct a; cbn [owl_entailment]; auto.
  Qed.
End Halves.

Definition check_ontology O Q G K H C : option (outcome answer) := do O' <- halved_ontology K O Q; check_axioms O' Q G H C.

Theorem check_ontology_sound : forall O Q G K H C a,
  check_ontology O Q G K H C = Some (Passed a) -> forall D, describes G D -> owl_verdict D O G Q a.
Proof.
  intros O Q G K H C a. unfold check_ontology. destruct halved_ontology eqn:Halves; [|discriminate]. intros Passes D Given.
  eapply halving_keeps, check_axioms_sound; eauto.
Qed.
