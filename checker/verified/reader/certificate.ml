(* Turns the records of a certificate into what the checker takes. *)

open Verified
open Fault

(* The symbols and automata of the problem's terms, which are all that the store has at first. *)
let asked (store : Store.t) =
  let symbols = Hashtbl.create 16 in
  for t = 1 to store.nodes.length do
    Option.iter (fun q -> List.iter (fun s -> Hashtbl.replace symbols (Numbers.to_int (symbol_key s)) s) (Plan.symbols q)) (Plan.question store (Store.node store t))
  done;
  ( List.of_seq (Hashtbl.to_seq_values symbols),
    List.init store.tables.length (fun a -> Numbers.of_int (a + 1)) )

let add_relation (declared : Declared.t) generated json =
  let all = Json.fields [ "program"; "automaton" ] json in
  let a = Json.field all "program" (Declared.action declared) in
  let table = Store.automaton declared.store (fst (Json.field all "automaton" (Declared.automaton declared))) in
  if not (is_plain table) then wrong "its automaton has a test other than true";
  if mem generated a then wrong "the program has a relation already";
  put generated a table

let programs_in_use models =
  let add used (Forward a | Backward a) = if mem used a then used else put used a () in
  List.fold_left (fun used model -> List.fold_left add used (Worlds.symbols model)) Empty models

let read listing names (lines : Lines.t) =
  let says = lines.header.says in
  if Option.is_some lines.header.strategy then raise (Rejected "the strategy: this kind of question has no game");
  let declared = at (fun () -> "the header") (fun () -> Declared.create listing names lines.header) in
  let asked_symbols, asked_automata = asked declared.store in
  let proof = Proof.create declared in
  let has_rows = says = SaysHierarchy || says = SaysRealization in
  let model = ref (Worlds.create ()) and earlier = ref [] and generated = ref Empty and has_ended = ref false in
  let accept json =
    if !has_ended then wrong "it follows the end record";
    match Json.variant json with
    | "term", json -> Declared.add_term declared json
    | "automaton", json -> Declared.add_automaton declared json
    | "language", json -> Proof.add_language proof json
    | "lemma", json -> Proof.add_lemma proof json
    | "subsumption", json -> Proof.add_subsumption proof json
    | "world", json -> Worlds.add_world !model declared json
    | "folded", json -> Worlds.add_folded !model declared json
    | "relation", json -> generated := add_relation declared !generated json
    | "model", Fields [] ->
        Declared.needs_version_2 declared;
        if not has_rows then wrong "this answer has one model at most";
        earlier := !model :: !earlier;
        model := Worlds.create ()
    | "end", Fields [] -> has_ended := true
    | kind, _ -> wrong "unknown or malformed record `%s`" kind
  in
  Lines.iter accept lines;
  if not !has_ended then raise (Rejected "the certificate: it is cut off");
  let is_needed (model : Worlds.t) = model.size > 0 && says <> SaysUnsat && says <> SaysValid in
  let models = List.filter is_needed (List.rev (!model :: !earlier)) in
  (* A row is about the term of its atom, whether or not anything else is. *)
  let declare atom a = ignore (Store.add declared.store (TAtom (atom a))) in
  if has_rows then List.iter (declare (fun p -> Proposition p)) listing.listed_classes;
  if says = SaysRealization then List.iter (declare (fun o -> Nominal o)) listing.listed_individuals;
  let in_use = programs_in_use models in
  { says;
    its_vocabulary = Store.vocabulary declared.store;
    its_languages = Vector.to_list proof.languages;
    its_lemmas = Vector.to_list proof.lemmas;
    its_conclusion = Proof.conclusion proof;
    its_subsumptions = List.of_seq (Hashtbl.to_seq_values proof.subsumptions);
    its_relations = { generated = !generated; in_use; asked_symbols; asked_automata };
    its_models = at (fun () -> "the model") (fun () -> List.map (Worlds.finish declared) models) }
