(* Reads what `cpdl-check --export` prints in format 1, and the frame of format 3. This file is trusted. *)

open Verified
open Numerals

exception Malformed of int

type t = {
  listing : listing;
  names : (string * int * string) list;  (** The keyword, number and text of each name. *)
  notes : string list;
  axioms : (int * string list) list;  (** For an ontology: the number and the words of each of its own lines. *)
  uncovered : string option;  (** What an ontology has that keeps its export to the formulas. *)
}

type forms = {
  whole : t;
  part : t option;  (** What a certificate of version 1 is about. *)
  plain : (string * t option) option;  (** The atom that marks a compact translation, and the plain one. *)
}

let symbol word =
  let n = int_of_string word in
  if n < 0 then Backward (positive (-n)) else Forward (positive n)

let formula = function
  | [ "true" ] -> FTop
  | [ "false" ] -> FBottom
  | [ "proposition"; p ] -> FAtom (Proposition (name p))
  | [ "nominal"; o ] -> FAtom (Nominal (name o))
  | [ "not"; f ] -> FNot (name f)
  | "and" :: fs -> FAnd (List.map name fs)
  | "or" :: fs -> FOr (List.map name fs)
  | [ "implies"; f; g ] -> FImplies (name f, name g)
  | [ "iff"; f; g ] -> FIff (name f, name g)
  | [ "box"; p; f ] -> FBox (name p, name f)
  | [ "diamond"; p; f ] -> FDiamond (name p, name f)
  | [ "atleast"; n; s; f ] -> FAtLeast (natural n, symbol s, name f)
  | [ "loop"; a ] -> FLoop (name a)
  | [ "overlap"; s; r ] -> FOverlap (symbol s, symbol r)
  | _ -> failwith "not a formula"

let rec diagram d = function
  | [] -> { initial = List.rev d.initial; final = List.rev d.final; arrows = List.rev d.arrows }
  | "start" :: q :: rest -> diagram { d with initial = name q :: d.initial } rest
  | "accept" :: q :: rest -> diagram { d with final = name q :: d.final } rest
  | "arrow" :: p :: s :: q :: rest ->
      diagram { d with arrows = ((name p, symbol s), name q) :: d.arrows } rest
  | _ -> failwith "not an automaton"

let program = function
  | [ "action"; a ] -> PAction (name a)
  | [ "converse"; p ] -> PConverse (name p)
  | [ "sequence"; p; q ] -> PSequence (name p, name q)
  | [ "choice"; p; q ] -> PChoice (name p, name q)
  | [ "star"; p ] -> PStar (name p)
  | [ "test"; f ] -> PTest (name f)
  | "automaton" :: n :: rest -> PDiagram (positive (int_of_string n + 1), diagram { initial = []; final = []; arrows = [] } rest)
  | _ -> failwith "not a program"

let text words =
  let written = String.concat " " words in
  if String.contains written '\\' || String.contains written '"' then Scanf.unescaped written else written

(* The lines are added last to first, which leaves each list in order. *)
let add e number words =
  let l = e.listing in
  let listed listing = { e with listing } in
  let named kind n rest listing = { e with listing; names = (kind, int_of_string n, text rest) :: e.names } in
  match words with
  | "formula" :: n :: f -> listed { l with definitions = Formula (name n, formula f) :: l.definitions }
  | "program" :: n :: p -> listed { l with definitions = Program (name n, program p) :: l.definitions }
  | [ "global"; f ] -> listed { l with listed_globals = name f :: l.listed_globals }
  | [ "local"; f ] -> listed { l with listed_locals = name f :: l.listed_locals }
  | [ "prove"; f ] when l.listed_conjecture = None -> listed { l with listed_conjecture = Some (name f) }
  | [ "inclusion"; p; s ] -> listed { l with listed_inclusions = (name p, symbol s) :: l.listed_inclusions }
  | "class" :: n :: rest -> named "class" n rest { l with listed_classes = name n :: l.listed_classes }
  | (("nominal" | "individual") as kind) :: n :: rest ->
      named kind n rest { l with listed_individuals = name n :: l.listed_individuals }
  | (("auxiliary" | "action") as kind) :: n :: rest -> named kind n rest l
  | "note" :: rest -> { e with notes = text rest :: e.notes }
  | "uncovered" :: rest -> { e with uncovered = Some (text rest) }
  | ("named" | "expression" | "range" | "axiom" | "conclusion" | "follows" | "nameless" | "instance" | "partition" | "common" | "region"
    | "datatype" | "having" | "literal" | "keywords" | "narrower" | "matches" | "foreign" | "hint") :: _ ->
      { e with axioms = (number, words) :: e.axioms }
  | _ -> failwith "not a line of an export"

let nothing =
  { listing =
      { definitions = []; listed_globals = []; listed_locals = []; listed_conjecture = None;
        listed_inclusions = []; listed_classes = []; listed_individuals = [] };
    names = []; notes = []; axioms = []; uncovered = None }

let read contents =
  let has_axioms = String.starts_with ~prefix:"cpdl-export 3\n" contents in
  let step forms number line =
    let e = forms.whole in
    match String.split_on_char ' ' line with
    | [ "part" ] when forms.part = None -> { forms with whole = nothing; part = Some e }
    | "plain" :: mark when has_axioms && forms.plain = None ->
        { forms with whole = nothing; plain = Some (text mark, if e == nothing then None else Some e) }
    | words ->
        let e = add e number words in
        if e.axioms <> [] && not (has_axioms && e.listing.definitions = []) then failwith "axioms among formulas";
        { forms with whole = e }
  in
  (* The line that ends at [last], and those before it. *)
  let rec back forms number last =
    let first = match String.rindex_from_opt contents (last - 1) '\n' with Some before -> before + 1 | None -> 0 in
    match String.sub contents first (last - first) with
    | "cpdl-export 1" | "cpdl-export 3" when first = 0 -> forms
    | _ when first = 0 -> raise (Malformed 1)
    | line -> back (try step forms number line with Failure _ | Scanf.Scan_failure _ -> raise (Malformed number)) (number - 1) (first - 1)
  in
  let lines = String.fold_left (fun count c -> if c = '\n' then count + 1 else count) 0 contents in
  if not (String.ends_with ~suffix:"\nend\n" contents) then raise (Malformed (lines + 1));
  back { whole = nothing; part = None; plain = None } (lines - 1) (String.length contents - 5)
