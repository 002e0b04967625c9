(* Reads the axioms in an export of format 3. This file is trusted. *)

open Verified
open Numerals

type t = { ontology : ontology; question : owl_question; regions : value_regions }

let names = List.map name
let symbol = Export.symbol
let symbols = List.map symbol

(* An operand that may be left out is owl:Thing, or rdfs:Literal. *)
let optional find absent = function [] -> absent | [ one ] -> find one | _ -> failwith "too many operands"

let rec data_range range = function
  | [ "Literal" ] -> AnyLiteral
  | [ "Defined"; t ] -> DefinedDatatype (name t)
  | [ "Datatype"; d ] -> Datatype (name d)
  | [ "Datatype"; d; e ] -> DataIntersectionOf [ Datatype (name d); Datatype (name e) ]
  | "not" :: rest -> DataComplementOf (data_range range rest)
  | "DataOneOf" :: ls -> DataOneOf (names ls)
  | "DataIntersectionOf" :: rs -> DataIntersectionOf (List.map range rs)
  | "DataUnionOf" :: rs -> DataUnionOf (List.map range rs)
  | [ "DataComplementOf"; r ] -> DataComplementOf (range r)
  | _ -> failwith "not a data range"

let class_expression cls range = function
  | [ "Thing" ] -> OwlThing
  | [ "Nothing" ] -> OwlNothing
  | [ "Class"; c ] -> NamedClass (name c)
  | "ObjectOneOf" :: members -> ObjectOneOf (names members)
  | "ObjectIntersectionOf" :: cs -> ObjectIntersectionOf (List.map cls cs)
  | "ObjectUnionOf" :: cs -> ObjectUnionOf (List.map cls cs)
  | [ "ObjectComplementOf"; c ] -> ObjectComplementOf (cls c)
  | [ "ObjectSomeValuesFrom"; r; c ] -> ObjectSomeValuesFrom (symbol r, cls c)
  | [ "ObjectAllValuesFrom"; r; c ] -> ObjectAllValuesFrom (symbol r, cls c)
  | [ "ObjectHasValue"; r; a ] -> ObjectHasValue (symbol r, name a)
  | [ "ObjectHasSelf"; r ] -> ObjectHasSelf (symbol r)
  | "ObjectMinCardinality" :: n :: r :: c -> ObjectMinCardinality (natural n, symbol r, optional cls OwlThing c)
  | "ObjectMaxCardinality" :: n :: r :: c -> ObjectMaxCardinality (natural n, symbol r, optional cls OwlThing c)
  | "ObjectExactCardinality" :: n :: r :: c -> ObjectExactCardinality (natural n, symbol r, optional cls OwlThing c)
  | [ "DataSomeValuesFrom"; p; r ] -> DataSomeValuesFrom (name p, range r)
  | [ "DataAllValuesFrom"; p; r ] -> DataAllValuesFrom (name p, range r)
  | [ "DataHasValue"; p; l ] -> DataHasValue (name p, name l)
  | "DataMinCardinality" :: n :: p :: r -> DataMinCardinality (natural n, name p, optional range AnyLiteral r)
  | "DataMaxCardinality" :: n :: p :: r -> DataMaxCardinality (natural n, name p, optional range AnyLiteral r)
  | "DataExactCardinality" :: n :: p :: r -> DataExactCardinality (natural n, name p, optional range AnyLiteral r)
  | _ -> failwith "not a class expression"

let argument word = match symbol word with Forward a -> TheIndividual a | Backward k -> IndividualVariable k

(* The atoms up to an arrow or to the end, and the words that are left. *)
let rec atoms cls range words =
  let more atom rest = let later, left = atoms cls range rest in (atom :: later, left) in
  match words with
  | "Class" :: c :: x :: rest -> more (ClassAtom (cls c, argument x)) rest
  | "HasValue" :: p :: x :: l :: rest -> more (ClassAtom (DataHasValue (name p, name l), argument x)) rest
  | "DataRange" :: r :: v :: rest -> more (DataRangeAtom (range r, name v)) rest
  | "ObjectProperty" :: r :: x :: y :: rest -> more (ObjectPropertyAtom (symbol r, argument x, argument y)) rest
  | "DataProperty" :: p :: x :: v :: rest -> more (DataPropertyAtom (name p, argument x, name v)) rest
  | "Same" :: x :: y :: rest -> more (SameIndividualAtom (argument x, argument y)) rest
  | "Different" :: x :: y :: rest -> more (DifferentIndividualsAtom (argument x, argument y)) rest
  | left -> ([], left)

let only_atoms cls range words = match atoms cls range words with all, [] -> all | _ -> failwith "not an atom"
let split count words = (List.filteri (fun i _ -> i < count) words, List.filteri (fun i _ -> i >= count) words)

let axiom cls range = function
  | [ "SubClassOf"; c; d ] -> SubClassOf (cls c, cls d)
  | "EquivalentClasses" :: cs -> EquivalentClasses (List.map cls cs)
  | "DisjointClasses" :: cs -> DisjointClasses (List.map cls cs)
  | "DisjointUnion" :: c :: cs -> DisjointUnion (cls c, List.map cls cs)
  | "SubObjectPropertyOf" :: (_ :: later as all) ->
      let chain, last = split (List.length later) all in
      SubObjectPropertyOf (symbols chain, symbol (List.hd last))
  | "EquivalentObjectProperties" :: rs -> EquivalentObjectProperties (symbols rs)
  | "DisjointObjectProperties" :: rs -> DisjointObjectProperties (symbols rs)
  | [ "InverseObjectProperties"; r; s ] -> InverseObjectProperties (symbol r, symbol s)
  | [ "ObjectPropertyDomain"; r; c ] -> ObjectPropertyDomain (symbol r, cls c)
  | [ "ObjectPropertyRange"; r; c ] -> ObjectPropertyRange (symbol r, cls c)
  | [ "FunctionalObjectProperty"; r ] -> FunctionalObjectProperty (symbol r)
  | [ "InverseFunctionalObjectProperty"; r ] -> InverseFunctionalObjectProperty (symbol r)
  | [ "ReflexiveObjectProperty"; r ] -> ReflexiveObjectProperty (symbol r)
  | [ "IrreflexiveObjectProperty"; r ] -> IrreflexiveObjectProperty (symbol r)
  | [ "SymmetricObjectProperty"; r ] -> SymmetricObjectProperty (symbol r)
  | [ "AsymmetricObjectProperty"; r ] -> AsymmetricObjectProperty (symbol r)
  | [ "TransitiveObjectProperty"; r ] -> TransitiveObjectProperty (symbol r)
  | [ "SubDataPropertyOf"; p; q ] -> SubDataPropertyOf (name p, name q)
  | "EquivalentDataProperties" :: ps -> EquivalentDataProperties (names ps)
  | "DisjointDataProperties" :: ps -> DisjointDataProperties (names ps)
  | [ "DataPropertyDomain"; p; c ] -> DataPropertyDomain (name p, cls c)
  | [ "DataPropertyRange"; p; r ] -> DataPropertyRange (name p, range r)
  | [ "FunctionalDataProperty"; p ] -> FunctionalDataProperty (name p)
  | [ "DatatypeDefinition"; left; right ] -> (
      (* RDF gives the two in any order. *)
      match (range left, range right) with
      | DefinedDatatype t, r | r, DefinedDatatype t -> DatatypeDefinition (t, r)
      | _ -> failwith "it defines nothing")
  | "HasKey" :: c :: count :: properties ->
      let objects, data = split (int_of_string count) properties in
      HasKey (cls c, symbols objects, names data)
  | "SameIndividual" :: members -> SameIndividual (names members)
  | "DifferentIndividuals" :: members -> DifferentIndividuals (names members)
  | [ "ClassAssertion"; c; a ] -> ClassAssertion (cls c, name a)
  | [ "ObjectPropertyAssertion"; r; a; b ] -> ObjectPropertyAssertion (symbol r, name a, name b)
  | [ "NegativeObjectPropertyAssertion"; r; a; b ] -> NegativeObjectPropertyAssertion (symbol r, name a, name b)
  | [ "DataPropertyAssertion"; p; a; l ] -> DataPropertyAssertion (name p, name a, name l)
  | [ "NegativeDataPropertyAssertion"; p; a; l ] -> NegativeDataPropertyAssertion (name p, name a, name l)
  | "DLSafeRule" :: words -> (
      match atoms cls range words with
      | body, "->" :: head -> DLSafeRule (body, only_atoms cls range head)
      | _ -> failwith "not a rule")
  | _ -> failwith "not an axiom"

(* Each run of regions is given by its first and its last. *)
let rec runs = function
  | [] -> []
  | first :: last :: rest ->
      let first = int_of_string first in
      List.init (int_of_string last - first + 1) (fun i -> positive (first + i)) @ runs rest
  | _ -> failwith "not a run"

let uncut =
  { region_sizes = []; datatype_regions = []; literal_regions = []; keywords = []; keyword_implications = []; keyword_datatypes = [];
    literal_keywords = [] }

(* Each list has the latest first. *)
let cut p words =
  match (words, p.datatype_regions) with
  | [ "region"; r; size ], _ -> { p with region_sizes = (name r, natural size) :: p.region_sizes }
  | "datatype" :: d :: words, earlier -> { p with datatype_regions = (name d, runs words) :: earlier }
  | "having" :: ks, (d, rs) :: earlier -> { p with datatype_regions = earlier; keyword_datatypes = ((d, names ks), rs) :: p.keyword_datatypes }
  | [ "literal"; l; r ], _ -> { p with literal_regions = (name l, name r) :: p.literal_regions }
  | "keywords" :: ks, _ when p.keywords = [] -> { p with keywords = names ks }
  | [ "narrower"; j; k ], _ -> { p with keyword_implications = (name j, name k) :: p.keyword_implications }
  | "matches" :: l :: signs, _ -> { p with literal_keywords = (name l, List.map (fun sign -> int_of_string sign > 0) signs) :: p.literal_keywords }
  | _ -> failwith "not a line of an export"

let in_order p = { p with region_sizes = List.rev p.region_sizes }

let read (export : Export.t) =
  let classes = Hashtbl.create 1024 and ranges = Hashtbl.create 16 in
  let cls = Hashtbl.find classes and range = Hashtbl.find ranges in
  let named = ref [] and axioms = ref [] and conclusions = ref [] and question = ref IsConsistent in
  let partitions = ref [] and current = ref [] and foreign = ref [] in
  let push all one = all := one :: !all in
  let conclusion words =
    let concluded = List.rev !conclusions in
    conclusions := [];
    { concluded; about_anonymous = only_atoms cls range words }
  in
  let add words =
    match (words, !question, !current) with
    | "named" :: members, _, _ -> named := names members
    | "expression" :: n :: words, _, _ -> Hashtbl.replace classes n (class_expression cls range words)
    | "range" :: n :: words, _, _ -> Hashtbl.replace ranges n (data_range range words)
    | "axiom" :: words, _, _ -> push axioms (axiom cls range words)
    | "conclusion" :: words, _, _ -> push conclusions (axiom cls range words)
    | "follows" :: words, IsConsistent, _ -> question := Follows (conclusion words, None)
    | "nameless" :: words, Follows (claimed, None), _ -> question := Follows (claimed, Some (conclusion words))
    | [ "instance"; c ], IsConsistent, _ -> question := HasInstance (cls c)
    | "foreign" :: d :: ls, _, _ -> push foreign (name d, names ls)
    | "hint" :: _, _, _ -> ()
    | [ "partition" ], _, _ -> current := [ ref uncut ]; partitions := !current @ !partitions
    | "common" :: numbers, _, _ -> current := List.map (fun n -> List.nth (List.rev !partitions) (int_of_string n - 1)) numbers
    | _, _, _ :: _ -> List.iter (fun p -> p := cut !p words) !current
    | _ -> failwith "not a line of an export"
  in
  List.iter (fun (number, words) -> try add words with Failure _ | Invalid_argument _ | Not_found -> raise (Export.Malformed number)) export.axioms;
  if !conclusions <> [] then raise (Export.Malformed (fst (List.hd (List.rev export.axioms))));
  (* Only a hierarchy and a realization speak of the classes. *)
  let class_names = if !question = IsConsistent then export.listing.listed_classes else [] in
  { ontology = { class_names; individual_names = !named; owl_axioms = List.rev !axioms }; question = !question;
    regions = { partitions = List.rev_map (fun p -> in_order !p) !partitions; foreign_datatypes = List.rev !foreign } }
