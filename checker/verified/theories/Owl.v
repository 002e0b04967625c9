(** * The specification for ontologies: the Direct Semantics of OWL 2

    The constructors have the names of the structural specification, and the tables are those of the
    W3C's "OWL 2 Web Ontology Language Direct Semantics (Second Edition)". Each kind of name has a
    name space of its own. A [symbol] is an object property or its inverse. *)

From Coq Require Import NArith List.
From Cpdl Require Import Spec.
Import ListNotations.

(** ** Syntax *)

(** owl:topObjectProperty and owl:topDataProperty, and the two bottom properties. *)
Definition top_property : name := 1%positive.
Definition bottom_property : name := 2%positive.

(** A [Datatype] is one of the datatype map, with or without facets. *)
Inductive data_range :=
| AnyLiteral | Datatype (d : name) | DefinedDatatype (t : name) | DataOneOf (ls : list name)
| DataIntersectionOf (rs : list data_range) | DataUnionOf (rs : list data_range) | DataComplementOf (r : data_range).

Inductive class_expression :=
| OwlThing | OwlNothing | NamedClass (c : name) | ObjectOneOf (members : list name)
| ObjectIntersectionOf (cs : list class_expression) | ObjectUnionOf (cs : list class_expression)
| ObjectComplementOf (c : class_expression)
| ObjectSomeValuesFrom (r : symbol) (c : class_expression) | ObjectAllValuesFrom (r : symbol) (c : class_expression)
| ObjectHasValue (r : symbol) (a : name) | ObjectHasSelf (r : symbol)
| ObjectMinCardinality (n : N) (r : symbol) (c : class_expression)
| ObjectMaxCardinality (n : N) (r : symbol) (c : class_expression)
| ObjectExactCardinality (n : N) (r : symbol) (c : class_expression)
| DataSomeValuesFrom (p : name) (r : data_range) | DataAllValuesFrom (p : name) (r : data_range) | DataHasValue (p l : name)
| DataMinCardinality (n : N) (p : name) (r : data_range)
| DataMaxCardinality (n : N) (p : name) (r : data_range)
| DataExactCardinality (n : N) (p : name) (r : data_range).

Inductive argument := TheIndividual (a : name) | IndividualVariable (k : name).

(** Each [v] is a variable for data values. *)
Inductive rule_atom :=
| ClassAtom (c : class_expression) (x : argument) | DataRangeAtom (r : data_range) (v : name)
| ObjectPropertyAtom (r : symbol) (x y : argument) | DataPropertyAtom (p : name) (x : argument) (v : name)
| SameIndividualAtom (x y : argument) | DifferentIndividualsAtom (x y : argument).

Inductive owl_axiom :=
| SubClassOf (c d : class_expression) | EquivalentClasses (cs : list class_expression)
| DisjointClasses (cs : list class_expression) | DisjointUnion (c : class_expression) (cs : list class_expression)
| SubObjectPropertyOf (chain : list symbol) (r : symbol)
| EquivalentObjectProperties (rs : list symbol) | DisjointObjectProperties (rs : list symbol)
| InverseObjectProperties (r s : symbol)
| ObjectPropertyDomain (r : symbol) (c : class_expression) | ObjectPropertyRange (r : symbol) (c : class_expression)
| FunctionalObjectProperty (r : symbol) | InverseFunctionalObjectProperty (r : symbol)
| ReflexiveObjectProperty (r : symbol) | IrreflexiveObjectProperty (r : symbol)
| SymmetricObjectProperty (r : symbol) | AsymmetricObjectProperty (r : symbol) | TransitiveObjectProperty (r : symbol)
| SubDataPropertyOf (p q : name) | EquivalentDataProperties (ps : list name) | DisjointDataProperties (ps : list name)
| DataPropertyDomain (p : name) (c : class_expression) | DataPropertyRange (p : name) (r : data_range)
| FunctionalDataProperty (p : name)
| DatatypeDefinition (t : name) (r : data_range)
| HasKey (c : class_expression) (rs : list symbol) (ps : list name)
| SameIndividual (members : list name) | DifferentIndividuals (members : list name)
| ClassAssertion (c : class_expression) (a : name)
| ObjectPropertyAssertion (r : symbol) (a b : name) | NegativeObjectPropertyAssertion (r : symbol) (a b : name)
| DataPropertyAssertion (p a l : name) | NegativeDataPropertyAssertion (p a l : name)
| DLSafeRule (body head : list rule_atom).

(** A conclusion's assertions about anonymous individuals are atoms, with a variable for each of those. *)
Record conclusion := { concluded : list owl_axiom; about_anonymous : list rule_atom }.

(** Each axiom must follow by itself. So where the premise has rules and no named individual, the part of the
    conclusion that has none either, and no variable, must follow though nothing is named. *)
Inductive owl_question :=
| IsConsistent
| HasInstance (c : class_expression)
| Follows (claimed : conclusion) (nameless : option conclusion).

(** An individual that is not among the named ones is anonymous. *)
Record ontology := { class_names : list name; individual_names : list name; owl_axioms : list owl_axiom }.

(** ** Data values *)

Record datatype_map := {
  data_value : Type;
  literal_value : name -> data_value;
  in_datatype : name -> data_value -> Prop;
  in_region : name -> data_value -> Prop
}.

(** One way to cut values into regions: each region with its size, each datatype with its regions, and each literal with its region.

    A keyword is a datatype such as that of the pattern [.*word.*]. A datatype may have just those values of its regions that have some keywords. *)
Record partition := {
  region_sizes : list (name * N);
  datatype_regions : list (name * list name);
  literal_regions : list (name * name);
  keywords : list name;
  keyword_implications : list (name * name);
  keyword_datatypes : list (name * list name * list name);
  literal_keywords : list (name * list bool)
}.

(** What is taken as given. A foreign datatype is outside the map. All that is known of it is that its literals are among its values. *)
Record value_regions := { partitions : list partition; foreign_datatypes : list (name * list name) }.

(** This size stands for itself and all greater ones. *)
Definition many : N := 18446744073709551615.

Definition at_most {A} (n : N) (P : A -> Prop) : Prop := ~ at_least (N.succ n) P.

Record cuts (P : partition) (D : datatype_map) : Prop := {
  has_enough : forall r n, In (r, n) (region_sizes P) -> at_least n (in_region D r);
  has_no_more : forall r n, In (r, n) (region_sizes P) -> (n < many)%N -> at_most n (in_region D r);
  regions_apart : forall r s v, In r (map fst (region_sizes P)) -> In s (map fst (region_sizes P)) -> in_region D r v -> in_region D s v -> r = s;
  datatypes_lie : forall d rs, In (d, rs) (datatype_regions P) -> forall v, in_datatype D d v <-> exists r, In r rs /\ in_region D r v;
  literals_lie : forall l r, In (l, r) (literal_regions P) -> in_region D r (literal_value D l);
  literals_differ : forall l k r s, In (l, r) (literal_regions P) -> In (k, s) (literal_regions P) ->
    literal_value D l = literal_value D k -> l = k;
  keywords_imply : forall j k, In (j, k) (keyword_implications P) -> forall v, in_datatype D j v -> in_datatype D k v;
  keyword_datatypes_lie : forall d ks rs, In (d, ks, rs) (keyword_datatypes P) ->
    forall v, in_datatype D d v <-> (forall k, In k ks -> in_datatype D k v) /\ exists r, In r rs /\ in_region D r v;
  (** In the regions of those datatypes, each combination of keywords that the implications allow has many values. *)
  keywords_combine : forall d ks rs r (has : name -> Prop), In (d, ks, rs) (keyword_datatypes P) -> In r rs -> In (r, many) (region_sizes P) ->
    (forall j k, In (j, k) (keyword_implications P) -> has j -> has k) ->
    at_least many (fun v => in_region D r v /\ forall k, In k (keywords P) -> has k <-> in_datatype D k v);
  literals_match : forall l signs k sign, In (l, signs) (literal_keywords P) -> In (k, sign) (combine (keywords P) signs) ->
    in_datatype D k (literal_value D l) <-> sign = true
}.

Record describes (G : value_regions) (D : datatype_map) : Prop := {
  all_cut : forall P, In P (partitions G) -> cuts P D;
  has_others : at_least many (fun v => forall r, ~ in_region D r v);
  foreign_literals_lie : forall d ls l, In (d, ls) (foreign_datatypes G) -> In l ls -> in_datatype D d (literal_value D l)
}.

(** ** Semantics *)

Record owl_interpretation (D : datatype_map) := {
  element : Type;
  individual_of : name -> element;
  class_of : name -> element -> Prop;
  object_property : name -> element -> element -> Prop;
  data_property : name -> element -> data_value D -> Prop;
  defined_datatype : name -> data_value D -> Prop;
  is_named : element -> Prop
}.
Arguments element {D}. Arguments individual_of {D}. Arguments class_of {D}. Arguments object_property {D}.
Arguments data_property {D}. Arguments defined_datatype {D}. Arguments is_named {D}.

(** Each member has the relation to each later one. *)
Fixpoint pairwise {A} (R : A -> A -> Prop) (xs : list A) : Prop :=
  match xs with [] => True | x :: later => (forall y, In y later -> R x y) /\ pairwise R later end.

Definition arguments (a : rule_atom) : list argument :=
  match a with
  | ClassAtom _ x | DataPropertyAtom _ x _ => [x]
  | DataRangeAtom _ _ => []
  | ObjectPropertyAtom _ x y | SameIndividualAtom x y | DifferentIndividualsAtom x y => [x; y]
  end.

Section Semantics.
  Context {D : datatype_map} (I : owl_interpretation D).
  Notation ind := (individual_of I).
  Notation has_value := (data_property I).

  (** Table 1 *)
  Definition related (r : symbol) (x y : element I) : Prop :=
    match r with Forward r => object_property I r x y | Backward r => object_property I r y x end.

  Fixpoint chained (rs : list symbol) (x y : element I) : Prop :=
    match rs with [] => x = y | r :: rs => exists z, related r x z /\ chained rs z y end.

  (** Table 3 *)
  Fixpoint in_range (r : data_range) (v : data_value D) : Prop :=
    match r with
    | AnyLiteral => True
    | Datatype d => in_datatype D d v
    | DefinedDatatype t => defined_datatype I t v
    | DataOneOf ls => exists l, In l ls /\ v = literal_value D l
    | DataIntersectionOf rs => fold_right and True (map (fun r => in_range r v) rs)
    | DataUnionOf rs => fold_right or False (map (fun r => in_range r v) rs)
    | DataComplementOf r => ~ in_range r v
    end.

  (** Table 4 *)
  Fixpoint in_class (c : class_expression) (x : element I) : Prop :=
    let others r c y := related r x y /\ in_class c y in
    let values p r v := has_value p x v /\ in_range r v in
    match c with
    | OwlThing => True
    | OwlNothing => False
    | NamedClass c => class_of I c x
    | ObjectOneOf members => exists a, In a members /\ x = ind a
    | ObjectIntersectionOf cs => fold_right and True (map (fun c => in_class c x) cs)
    | ObjectUnionOf cs => fold_right or False (map (fun c => in_class c x) cs)
    | ObjectComplementOf c => ~ in_class c x
    | ObjectSomeValuesFrom r c => exists y, others r c y
    | ObjectAllValuesFrom r c => forall y, related r x y -> in_class c y
    | ObjectHasValue r a => related r x (ind a)
    | ObjectHasSelf r => related r x x
    | ObjectMinCardinality n r c => at_least n (others r c)
    | ObjectMaxCardinality n r c => at_most n (others r c)
    | ObjectExactCardinality n r c => at_least n (others r c) /\ at_most n (others r c)
    | DataSomeValuesFrom p r => exists v, values p r v
    | DataAllValuesFrom p r => forall v, has_value p x v -> in_range r v
    | DataHasValue p l => has_value p x (literal_value D l)
    | DataMinCardinality n p r => at_least n (values p r)
    | DataMaxCardinality n p r => at_most n (values p r)
    | DataExactCardinality n p r => at_least n (values p r) /\ at_most n (values p r)
    end.

  Definition argument_of (who : name -> element I) (x : argument) : element I :=
    match x with TheIndividual a => ind a | IndividualVariable k => who k end.

  Definition atom_holds (who : name -> element I) (what : name -> data_value D) (a : rule_atom) : Prop :=
    let of := argument_of who in
    match a with
    | ClassAtom c x => in_class c (of x)
    | DataRangeAtom r v => in_range r (what v)
    | ObjectPropertyAtom r x y => related r (of x) (of y)
    | DataPropertyAtom p x v => has_value p (of x) (what v)
    | SameIndividualAtom x y => of x = of y
    | DifferentIndividualsAtom x y => of x <> of y
    end.

  Definition disjoint_classes (cs : list class_expression) : Prop :=
    pairwise (fun c d => forall x, ~ (in_class c x /\ in_class d x)) cs.

  (** Tables 5 to 10, and rules whose variables range over the named individuals. An empty head is false. *)
  Definition satisfies (a : owl_axiom) : Prop :=
    match a with
    | SubClassOf c d => forall x, in_class c x -> in_class d x
    | EquivalentClasses cs => forall c d, In c cs -> In d cs -> forall x, in_class c x -> in_class d x
    | DisjointClasses cs => disjoint_classes cs
    | DisjointUnion c cs => (forall x, in_class c x <-> in_class (ObjectUnionOf cs) x) /\ disjoint_classes cs
    | SubObjectPropertyOf chain r => forall x y, chained chain x y -> related r x y
    | EquivalentObjectProperties rs => forall r s, In r rs -> In s rs -> forall x y, related r x y -> related s x y
    | DisjointObjectProperties rs => pairwise (fun r s => forall x y, ~ (related r x y /\ related s x y)) rs
    | InverseObjectProperties r s => forall x y, related r x y <-> related s y x
    | ObjectPropertyDomain r c => forall x y, related r x y -> in_class c x
    | ObjectPropertyRange r c => forall x y, related r x y -> in_class c y
    | FunctionalObjectProperty r => forall x y z, related r x y -> related r x z -> y = z
    | InverseFunctionalObjectProperty r => forall x y z, related r y x -> related r z x -> y = z
    | ReflexiveObjectProperty r => forall x, related r x x
    | IrreflexiveObjectProperty r => forall x, ~ related r x x
    | SymmetricObjectProperty r => forall x y, related r x y -> related r y x
    | AsymmetricObjectProperty r => forall x y, related r x y -> ~ related r y x
    | TransitiveObjectProperty r => forall x y z, related r x y -> related r y z -> related r x z
    | SubDataPropertyOf p q => forall x v, has_value p x v -> has_value q x v
    | EquivalentDataProperties ps => forall p q, In p ps -> In q ps -> forall x v, has_value p x v -> has_value q x v
    | DisjointDataProperties ps => pairwise (fun p q => forall x v, ~ (has_value p x v /\ has_value q x v)) ps
    | DataPropertyDomain p c => forall x v, has_value p x v -> in_class c x
    | DataPropertyRange p r => forall x v, has_value p x v -> in_range r v
    | FunctionalDataProperty p => forall x v w, has_value p x v -> has_value p x w -> v = w
    | DatatypeDefinition t r => forall v, defined_datatype I t v <-> in_range r v
    | HasKey c rs ps => forall x y, is_named I x -> is_named I y -> in_class c x -> in_class c y ->
        (forall r, In r rs -> exists z, is_named I z /\ related r x z /\ related r y z) ->
        (forall p, In p ps -> exists v, has_value p x v /\ has_value p y v) -> x = y
    | SameIndividual members => forall a b, In a members -> In b members -> ind a = ind b
    | DifferentIndividuals members => pairwise (fun a b => ind a <> ind b) members
    | ClassAssertion c a => in_class c (ind a)
    | ObjectPropertyAssertion r a b => related r (ind a) (ind b)
    | NegativeObjectPropertyAssertion r a b => ~ related r (ind a) (ind b)
    | DataPropertyAssertion p a l => has_value p (ind a) (literal_value D l)
    | NegativeDataPropertyAssertion p a l => ~ has_value p (ind a) (literal_value D l)
    | DLSafeRule body head => forall who what,
        (forall k, In (IndividualVariable k) (flat_map arguments (body ++ head)) -> is_named I (who k)) ->
        (forall a, In a body -> atom_holds who what a) -> head <> [] /\ forall a, In a head -> atom_holds who what a
    end.

  (** Section 2.2 *)
  Definition has_built_in_properties : Prop :=
    (forall x y, object_property I top_property x y) /\ (forall x y, ~ object_property I bottom_property x y) /\
    (forall x v, has_value top_property x v) /\ (forall x v, ~ has_value bottom_property x v).

  Definition is_owl_model (O : ontology) : Prop :=
    has_built_in_properties /\ (forall a, In a (individual_names O) -> is_named I (ind a)) /\
    forall a, In a (owl_axioms O) -> satisfies a.

  Definition concludes (c : conclusion) : Prop :=
    (forall a, In a (concluded c) -> satisfies a) /\ exists who what, forall a, In a (about_anonymous c) -> atom_holds who what a.

  (** In a row, a proposition is a class and a nominal is an individual. *)
  Definition is_instance (a : atom) (x : element I) : Prop :=
    match a with Proposition c => class_of I c x | Nominal a => x = ind a end.
End Semantics.

(** ** Answers *)

Section Answers.
  Variables (D : datatype_map) (O : ontology).

  Definition possible (P : forall I : owl_interpretation D, element I -> Prop) : Prop :=
    exists I x, is_owl_model I O /\ P I x.

  Definition is_exact_row (r : row) : Prop :=
    match r with
    | (a, None) => ~ possible (fun I => is_instance I a)
    | (a, Some above) =>
        possible (fun I => is_instance I a) /\
        forall c, In c above <-> In c (class_names O) /\ forall I x, @is_owl_model D I O -> is_instance I a x -> class_of I c x
    end.

  Definition with_no_names : ontology := {| class_names := class_names O; individual_names := []; owl_axioms := owl_axioms O |}.

  Definition is_countermodel (I : owl_interpretation D) (claimed : conclusion) (nameless : option conclusion) : Prop :=
    is_owl_model I O /\ ~ concludes I claimed \/ exists c, nameless = Some c /\ is_owl_model I with_no_names /\ ~ concludes I c.

  Definition owl_claim (Q : owl_question) (a : answer) : Prop :=
    match Q, a with
    | IsConsistent, Sat => possible (fun _ _ => True)
    | IsConsistent, Unsat => ~ possible (fun _ _ => True)
    | HasInstance c, Sat => possible (fun I => in_class I c)
    | HasInstance c, Unsat => ~ possible (fun I => in_class I c)
    | Follows claimed nameless, Valid => forall I, ~ is_countermodel I claimed nameless
    | Follows claimed nameless, Invalid => exists I, is_countermodel I claimed nameless
    | IsConsistent, Hierarchy rows => map fst rows = map Proposition (class_names O) /\ Forall is_exact_row rows
    | IsConsistent, Realization rows class_rows =>
        map fst rows = map Nominal (individual_names O) /\ Forall is_exact_row (rows ++ class_rows) /\
        forall a above c, In (a, Some above) rows -> In c above -> In (Proposition c) (map fst class_rows)
    | _, _ => False
    end.

  (** The half of an answer that says what every model has. *)
  Definition is_sound_row (r : row) : Prop :=
    match r with
    | (a, None) => ~ possible (fun I => is_instance I a)
    | (a, Some above) => forall c I x, In c above -> @is_owl_model D I O -> is_instance I a x -> class_of I c x
    end.

  Definition owl_entailment (Q : owl_question) (a : answer) : Prop :=
    match a with
    | Unsat | Valid => owl_claim Q a
    | Hierarchy rows | Realization rows _ => Forall is_sound_row rows
    | Sat | Invalid => True
    end.

  (** The values of a foreign datatype might clash with a model of the translation. *)
  Definition owl_verdict (G : value_regions) : owl_question -> answer -> Prop :=
    match foreign_datatypes G with [] => owl_claim | _ => owl_entailment end.
End Answers.
