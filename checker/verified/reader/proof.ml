(* The languages, lemmas and subsumptions of a certificate. *)

open Verified
open Fault
open Json

type t = {
  declared : Declared.t;
  languages : (language * language_rule) Vector.t;
  lemmas : lemma Vector.t;
  mutable stamp : int;
  subsumptions : (int * int, int) Hashtbl.t;  (** A lemma for each pair of literals, by their keys. *)
}

let create declared =
  { declared; languages = Vector.create (); lemmas = Vector.create (); stamp = 0;
    subsumptions = Hashtbl.create 16 }

let language proof json =
  let n = unsigned json in
  ignore (Vector.get "language" proof.languages n);
  Numbers.of_int n

let lemma proof json =
  let n = unsigned json in
  if n < 1 || n > proof.lemmas.length then wrong "there is no earlier lemma %d" n;
  n

let language_rule proof json =
  match variant json with
  | "axioms", Null -> Axioms
  | "mirror", l -> Mirror (language proof l)
  | "loop", l -> Looped (language proof l)
  | "substitute", json ->
      let all = fields [ "outer"; "inner" ] json in
      Substitute (field all "outer" (language proof), field all "inner" (list (language proof)))
  | kind, _ -> wrong "unknown rule `%s`" kind

let add_language proof json =
  let all = fields [ "id"; "automaton"; "program"; "by" ] json in
  Declared.next_id all (proof.languages.length + 1);
  let claim = (fst (field all "automaton" (Declared.automaton proof.declared)), field all "program" (Declared.symbol proof.declared)) in
  Vector.push proof.languages (claim, field all "by" (language_rule proof))

let term proof json =
  match Declared.literal proof.declared json with Is t -> t | No _ -> wrong "its rule needs a term that is not negated"

let case proof json =
  let all = fields [ "state"; "invariant"; "premises" ] json in
  { case_state = Numbers.of_int (field all "state" unsigned + 1);
    invariant = field all "invariant" (Declared.literal proof.declared);
    premises = field all "premises" (list (lemma proof)) }

(* Propagation stops at its first conflict, and reads no hint after it. So a hint that names no
   lemma is no fault yet, and gets the key of the lemma in hand, which is not proved. *)
let hints proof json =
  let proved = proof.lemmas.length in
  let packed =
    match json with
    | Hints packed -> packed
    | _ ->
        let packed = Packed.create () in
        List.iter (fun json -> Packed.push packed (unsigned json)) (items json);
        packed
  in
  let key n = if n < 1 || n > proved then proved + 1 else n in
  let rec unpack i rest = if i < 0 then rest else unpack (i - 1) (key (Packed.get packed i) :: rest) in
  fun () -> unpack (packed.length - 1) []

let pair_rule proof (kind, json) =
  let literal = Declared.literal proof.declared and lemma = lemma proof and term = term proof in
  match kind with
  | "swap" -> BySwap (lemma json)
  | "witness" -> ByWitness (literal json)
  | "cover" ->
      let all = fields [ "premise"; "whole"; "pieces" ] json in
      ByCover (field all "premise" lemma, field all "whole" term, field all "pieces" (list term))
  | "join" ->
      let all = fields [ "premise"; "first"; "second" ] json in
      ByJoin (field all "premise" lemma, field all "first" term, field all "second" term)
  | "equality" -> ByEquality (literal json)
  | "rigid" -> ByRigid (literal json)
  | "pick" -> ByPick (literal json)
  | "edge" ->
      let all = fields [ "language"; "letter" ] json in
      ByEdge (field all "language" (language proof), optional all "letter" (Declared.symbol proof.declared))
  | _ -> wrong "unknown rule `%s`" kind

let rule proof json =
  match variant json with
  | "assumption", Null -> ByAssumption
  | "propositional", json -> ByPropagation (hints proof json)
  | "definition", json ->
      let all = fields [ "term"; "branch" ] json in
      let t = field all "term" (term proof) in
      (match Store.node proof.declared.store t with TStep _ -> Declared.needs_version_2 proof.declared | _ -> ());
      ByDefinition (t, optional all "branch" (fun n -> Numbers.natural (unsigned n)))
  | "modal", json ->
      let all = fields [ "premise"; "diamond" ] json in
      ByModal (field all "premise" (lemma proof), field all "diamond" (term proof))
  | "induction", json ->
      let all = fields [ "term"; "cases" ] json in
      ByInduction (field all "term" (term proof), field all "cases" (list (case proof)))
  | "inclusion", json ->
      let all = fields [ "language"; "then" ] json in
      ByInclusion (field all "language" (language proof), field all "then" (Declared.literal proof.declared))
  | other ->
      let rule = pair_rule proof other in
      Declared.needs_version_2 proof.declared;
      rule

let add_lemma proof json =
  let all = fields [ "id"; "stamp"; "clause"; "by" ] json in
  Declared.next_id all (proof.lemmas.length + 1);
  let stamp = Option.value (optional all "stamp" unsigned) ~default:proof.stamp in
  if stamp < proof.stamp then wrong "its stamp is earlier than %d" proof.stamp;
  proof.stamp <- stamp;
  let lemma_clause = field all "clause" (list (Declared.literal proof.declared)) in
  let lemma_key = proof.lemmas.length + 1 in
  let lemma_rule = field all "by" (rule proof) in
  Vector.push proof.lemmas { lemma_key; lemma_clause; lemma_rule }

let add_subsumption proof json =
  let named = Vector.get "lemma" proof.lemmas (field (fields [ "lemma" ] json) "lemma" unsigned) in
  let is_atom l =
    match Store.node proof.declared.store (term_of l) with
    | TAtom (Proposition a | Nominal a) -> Numbers.to_int a <= proof.declared.problem_atoms
    | _ -> false
  in
  match implication named.lemma_clause with
  | Some (below, above) when List.for_all is_atom named.lemma_clause ->
      Hashtbl.replace proof.subsumptions (literal_key below, literal_key above) named.lemma_key
  | _ -> wrong "its clause is not one implication between atoms of the problem"

let conclusion proof = if proof.lemmas.length = 0 then None else Some proof.lemmas.length
